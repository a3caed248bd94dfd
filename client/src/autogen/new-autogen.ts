import * as vscode from "vscode";
import { NEW_AUTOGEN } from "../../../server/src/protocol/autogen";
import type { NewAutogen, Source, Style, Upstream } from "../../../server/src/protocol/autogen";
import { KITS } from "../../../server/src/protocol/maintenance";
import { parsePackage, parseUpstream, proposedName } from "../../../server/src/protocol/shared";
import { askForKit, chooseRepository, placeIn, type Place } from "../choose-overlay";
import type { ClientContext } from "../client-context";
import { askText, askToPick, visibleFile } from "../prompts";
import { tickStep } from "../walkthrough";

const PROMPT = { title: "New Autogen", ignoreFocusOut: true };
const GITHUB_QUESTION = "The project on GitHub: user/repo, or its URL";

const SOURCES: readonly (vscode.QuickPickItem & { source: Source; question: string })[] = [
  { source: "github-releases", label: "GitHub releases", question: GITHUB_QUESTION },
  { source: "github-tags", label: "GitHub tags", question: GITHUB_QUESTION },
  { source: "pypi", label: "PyPI", question: "The name of the project on PyPI" },
  {
    source: "listing",
    label: "Directory listing",
    question: "The URL of the page that links to name-version.tar.gz",
  },
];

const STYLES: readonly (vscode.QuickPickItem & { style: Style })[] = [
  { style: "yaml", label: "YAML", description: "newest release, through a shared generator" },
  { style: "python", label: "Python", description: "newest release" },
  { style: "python-majors", label: "Python", description: "newest release of every major version" },
];

/** `clicked` comes from the Explorer's menu. `answers` takes the place of the prompts. */
export async function newAutogen(context: ClientContext, clicked?: vscode.Uri, answers?: NewAutogen): Promise<void> {
  const near = clicked ?? visibleFile();
  const overlay = await chooseRepository(context, near);
  const request = answers ?? (await ask(placeIn(overlay, near), clicked !== undefined));
  const kits = await context.client.sendRequest(KITS, {
    uri: near?.toString() ?? overlay.uri,
    package: request.package,
  });
  const isKitGiven = (clicked ?? answers) !== undefined && kits.some(({ root }) => root === overlay.root);
  const uri = kits.length === 0 || isKitGiven ? overlay.uri : (await askForKit(kits)).toString();
  const plan = await context.client.sendRequest(NEW_AUTOGEN, { ...request, uri });
  if (await context.previewAndApply(plan)) tickStep("autogens");
}

async function ask(place: Place, isClicked: boolean): Promise<NewAutogen> {
  const { source, question } = await askToPick(SOURCES, { ...PROMPT, placeHolder: "Where new versions appear" });
  const { style } = await askToPick(STYLES, { ...PROMPT, placeHolder: "How the autogen is written" });
  const upstream = await askFor({ prompt: question }, (text) => parseUpstream(source, text));
  const proposal = proposePackage(parseUpstream(source, upstream) as Upstream, place, isClicked);
  return {
    source,
    style,
    upstream,
    package: await askFor({ prompt: "The package: category/name", ...proposal }, parsePackage),
  };
}

function askFor(options: vscode.InputBoxOptions, parse: (text: string) => object | string): Promise<string> {
  return askText({ ...PROMPT, ...options }, (text) => {
    const answer = parse(text);
    return typeof answer === "string" ? answer : undefined;
  });
}

/** A file that merely is open counts only if it is of that package. What is guessed is selected, to be typed over. */
function proposePackage(upstream: Upstream, place: Place, isClicked: boolean): vscode.InputBoxOptions {
  const name = proposedName(upstream) || (place.name ?? "");
  const known = isClicked || place.name === name ? place.category : undefined;
  const category = known ?? (upstream.source === "pypi" ? "dev-python" : "app-misc");
  const value = `${category}/${name}`;
  return { value, valueSelection: known ? [category.length + 1, value.length] : [0, category.length] };
}

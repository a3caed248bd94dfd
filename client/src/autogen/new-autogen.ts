import * as vscode from "vscode";
import { parsePackage, parseUpstream } from "../../../server/src/generate/autogen/scaffold/answers";
import type { NewAutogen, Source, Style } from "../../../server/src/generate/autogen/scaffold/model";
import { UserError } from "../../../server/src/host/errors";
import { NEW_AUTOGEN } from "../../../server/src/lsp/autogen-protocol";
import type { ClientContext } from "../client-context";
import { answerOf, askText } from "../prompts";

const { window, workspace } = vscode;
const PROMPT = { title: "New Autogen", ignoreFocusOut: true };
const GITHUB_QUESTION = "The project on GitHub: user/repo, or its address";

const SOURCES: readonly (vscode.QuickPickItem & { source: Source; question: string })[] = [
  { source: "github-releases", label: "GitHub releases", question: GITHUB_QUESTION },
  { source: "github-tags", label: "GitHub tags", question: GITHUB_QUESTION },
  { source: "pypi", label: "PyPI", question: "The name of the project on PyPI" },
  {
    source: "listing",
    label: "Directory listing",
    question: "The address of the page that links to name-version.tar.gz",
  },
];

const STYLES: readonly (vscode.QuickPickItem & { style: Style })[] = [
  { style: "yaml", label: "YAML", description: "newest release, through a shared generator" },
  { style: "python", label: "Python", description: "newest release" },
  { style: "python-majors", label: "Python", description: "newest release of every major version" },
];

/** `answers` takes the place of the prompts. The explorer passes its selection there, which is a list. */
export async function newAutogen(
  context: ClientContext,
  near: vscode.Uri | undefined,
  answers: unknown,
): Promise<void> {
  const uri = near ?? (await chooseFolder());
  const request = answers && !Array.isArray(answers) ? (answers as NewAutogen) : await ask(uri);
  await context.previewAndApply(await context.client.sendRequest(NEW_AUTOGEN, { ...request, uri: uri.toString() }));
}

async function chooseFolder(): Promise<vscode.Uri> {
  const [only, ...others] = workspace.workspaceFolders ?? [];
  if (!only) throw new UserError("Open the repository for the autogen first.");
  return (others.length === 0 ? only : await answerOf(window.showWorkspaceFolderPick())).uri;
}

async function ask(near: vscode.Uri): Promise<NewAutogen> {
  const { source, question } = await answerOf(
    window.showQuickPick(SOURCES, { ...PROMPT, placeHolder: "Where new versions appear" }),
  );
  const { style } = await answerOf(
    window.showQuickPick(STYLES, { ...PROMPT, placeHolder: "How the autogen is written" }),
  );
  const upstream = await askFor(question, "", (text) => parseUpstream(source, text));
  const suggestion = packageOf(near) ?? suggestedPackage(source, upstream);
  return { source, style, upstream, package: await askFor("The package: category/name", suggestion, parsePackage) };
}

function askFor(prompt: string, value: string, parse: (text: string) => object | string): Promise<string> {
  return askText({ ...PROMPT, prompt, value }, (text) => {
    const answer = parse(text);
    return typeof answer === "string" ? answer : undefined;
  });
}

/** Of one of a package's own files. */
function packageOf({ path }: vscode.Uri): string | undefined {
  return /([^/]+\/[^/]+)\/(?:[^/]+\.ebuild|autogen\.(?:py|yaml)|templates\/[^/]+\.tmpl)$/.exec(path)?.[1];
}

function suggestedPackage(source: Source, text: string): string {
  const upstream = parseUpstream(source, text);
  if (typeof upstream === "string" || upstream.source === "listing") return "";
  const name = (upstream.source === "pypi" ? upstream.project : upstream.repo).toLowerCase().replaceAll(".", "-");
  return `${upstream.source === "pypi" ? "dev-python" : "app-misc"}/${name}`;
}

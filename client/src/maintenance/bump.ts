import * as vscode from "vscode";
import { BUMP_CHOICES, BUMP_VERSION, BUMP_VERSIONS, NEWER_VERSIONS } from "../../../server/src/protocol/maintenance";
import type { BumpChoices, BumpOptions } from "../../../server/src/protocol/maintenance";
import { countOf, NAME_PROBLEMS, sortedBy } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import { askToPick, pickOrType, requireFile } from "../prompts";

/** An ebuild or a package, by its path on disk. Without a version it goes to its newest release. */
export interface WantedBump {
  readonly path: string;
  readonly version?: string | undefined;
}

type Answers = BumpOptions & { readonly version: string };

/** Takes a file, perhaps with the answers; a list of bumps, perhaps with options; or the Explorer's selection. */
export function bumpVersion(
  context: ClientContext,
  target?: vscode.Uri | WantedBump[],
  given?: Answers | BumpOptions | vscode.Uri[],
): Promise<void> {
  if (Array.isArray(target)) return bumpMany(context, target, Array.isArray(given) ? {} : given);
  if (Array.isArray(given) && given.length > 1) {
    return bumpMany(
      context,
      given.map(({ fsPath }) => ({ path: fsPath })),
    );
  }
  return bumpOne(context, target, given && "version" in given ? given : undefined);
}

async function bumpMany(context: ClientContext, wanted: readonly WantedBump[], options?: BumpOptions): Promise<void> {
  const bumps = wanted.map(({ path, version }) => ({ uri: vscode.Uri.file(path).toString(), version }));
  await context.requestPlan(`Bumping ${countOf(bumps.length, "package")}`, BUMP_VERSIONS, { ...options, bumps });
}

async function bumpOne(context: ClientContext, target?: vscode.Uri, given?: Answers): Promise<void> {
  const file = requireFile(target, "Open the ebuild that the new version is to start from.");
  const choices = await context.client.sendRequest(BUMP_CHOICES, { uri: file.toString() });
  const answers = given ?? (await ask(context, choices));
  await context.requestPlan(`Bumping to ${answers.version}`, BUMP_VERSION, { ...answers, uri: choices.uri });
}

async function upstreamItems({ client }: ClientContext, uri: string): Promise<vscode.QuickPickItem[]> {
  // The plan will say so if the index cannot be reached, and a version can still be typed.
  const newer = await client.sendRequest(NEWER_VERSIONS, { uri }).catch(() => []);
  return sortedBy(newer, ({ isPreRelease, doubt }) => isPreRelease || !!doubt).map(
    ({ pv, isPreRelease, source, doubt }) => ({
      label: pv,
      description: `${isPreRelease ? "pre-release " : ""}from ${source}`,
      detail: doubt,
    }),
  );
}

async function ask(context: ClientContext, choices: BumpChoices): Promise<Answers> {
  const title = `Bump ${choices.cpv}`;
  const version = await pickOrType({
    title,
    placeholder: "Type the new version, or choose one",
    items: [{ label: choices.nextRevision, description: "the next revision" }],
    lateItems: upstreamItems(context, choices.uri),
    typedDescription: "the new version",
    problemOf: NAME_PROBLEMS.version,
  });
  const keywords = choices.hasStableKeywords ? ", with testing keywords" : "";
  const ways: (vscode.QuickPickItem & BumpOptions)[] = [
    { label: "Copy", description: `add ${version} beside ${choices.version}${keywords}` },
    { label: "Rename", description: `replace ${choices.version}${keywords}`, renames: true },
  ];
  if (choices.hasStableKeywords) {
    ways.push({
      label: "Rename and keep stable",
      description: "for a change that needs no testing",
      renames: true,
      keepsKeywords: true,
    });
  }
  const { renames, keepsKeywords } = await askToPick(ways, { title });
  return { version, renames, keepsKeywords };
}

import * as vscode from "vscode";
import type { BumpOptions } from "../../../server/src/generate/maintenance/bump";
import { NAME_PROBLEMS } from "../../../server/src/generate/maintenance/input";
import { BUMP_CHOICES, BUMP_VERSION, type BumpChoices } from "../../../server/src/lsp/maintenance/protocol";
import type { ClientContext } from "../client-context";
import { answerOf, pickOrType, requireFile } from "./prompts";

export async function bumpVersion(
  context: ClientContext,
  target?: vscode.Uri,
  given?: BumpOptions & { readonly version: string },
): Promise<void> {
  const file = requireFile(target, "Open the ebuild that the new version is to start from.");
  const choices = await context.client.sendRequest(BUMP_CHOICES, { uri: file.toString() });
  const answers = given ?? (await ask(choices));
  const title = `Bumping to ${answers.version}`;
  await context.previewAndApply(
    await context.requestWithProgress(title, BUMP_VERSION, { ...answers, uri: choices.uri }),
  );
}

async function ask(choices: BumpChoices): Promise<BumpOptions & { version: string }> {
  const title = `Bump ${choices.cpv}`;
  const version = await pickOrType({
    title,
    placeholder: "Type the new version, or choose one",
    items: [{ label: choices.nextRevision, description: "the next revision" }],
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
  const { renames, keepsKeywords } = await answerOf(vscode.window.showQuickPick(ways, { title }));
  return { version, renames, keepsKeywords };
}

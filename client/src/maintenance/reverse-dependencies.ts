import * as vscode from "vscode";
import { REVERSE_DEPENDENCIES } from "../../../server/src/protocol/maintenance";
import {
  countOf,
  dependenciesText,
  identityFromPath,
  parseAtom,
  parseQuery,
  qualifiedNameOf,
  unknownDependenciesText,
} from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import { withoutLinks } from "../requests";
import { askText, askToPick, currentFile, openAt } from "../prompts";

const { window } = vscode;

export async function showReverseDependencies(context: ClientContext, given?: unknown): Promise<void> {
  const options = { title: "Show Reverse Dependencies", prompt: "A package, or an atom with a version or slot." };
  const atom =
    typeof given === "string"
      ? given
      : await askText({ ...options, value: packageAtCursor() }, (text) => parseQuery(text).problem?.message);
  const params = { uri: currentFile()?.toString(), atom };
  const { dependents, unknownCount } = await context.requestWithProgress(
    `Searching for ${atom}`,
    REVERSE_DEPENDENCIES,
    params,
  );
  const doubt = unknownCount > 0 ? unknownDependenciesText(unknownCount) : "";
  if (dependents.length === 0)
    return void window.showInformationMessage(withoutLinks(`Nothing depends on ${atom}. ${doubt}`));
  const items = dependents.map((dependent) => ({
    label: dependent.cpv,
    description: `::${dependent.repository}`,
    detail: dependenciesText(dependent),
    dependent,
  }));
  const title = `${countOf(items.length, "ebuild depends", "ebuilds depend")} on ${atom}`;
  const { dependent } = await askToPick(items, {
    title,
    placeHolder: doubt,
    matchOnDescription: true,
    matchOnDetail: true,
  });
  const { path, dependencies } = dependent;
  const written = parseAtom(dependencies[0]?.atom ?? "").atom;
  await openAt(path, written ? qualifiedNameOf(written) : atom);
}

/** That of the atom under the cursor, else the ebuild's own. */
function packageAtCursor(): string {
  const { document, selection } = window.activeTextEditor ?? {};
  if (!document || !selection) return "";
  const word = document.getWordRangeAtPosition(selection.active, /[^\s"']+/);
  const text = word ? document.getText(word).replace(/(-\$|[:[]).*/, "") : "";
  const found =
    parseAtom(text).atom ?? parseAtom(text.replace(/^[!<>=~]+/, "")).atom ?? identityFromPath(document.uri.path);
  return found ? qualifiedNameOf(found) : "";
}

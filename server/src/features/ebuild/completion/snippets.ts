import { CompletionItemKind } from "vscode-languageserver-types";
import EBUILDS from "../../../../../snippets/ebuild.json";
import ECLASS from "../../../../../snippets/eclass.json";
import PHASES from "../../../../../snippets/phases.json";
import { lineAt } from "../../../base/positions";
import { LATEST_EAPI } from "../../../pms/eapi";
import { snippetsIn } from "../../snippets";
import type { Cursor, Suggestion } from "./suggestion";

/** For a line of the global scope. A snippet needs the line to itself, and a skeleton the whole file. */
export function suggestSnippets({ analysis, offset, token }: Cursor): Suggestion[] {
  const { source, kind, syntax, eapi = LATEST_EAPI } = analysis;
  const line = lineAt(source.text, offset);
  if (source.text.slice(line.pos, line.end).trim() !== token) return [];
  const isEmpty = source.text.trim() === token;
  const missingPhases = eapi.phases.filter((phase) => !syntax.recovered.functions.some(({ name }) => name === phase));
  const phases = snippetsIn(PHASES, source.path).filter(({ label }) =>
    missingPhases.some((phase) => label.endsWith(phase)),
  );
  const snippets =
    kind === "eclass" ? snippetsIn(ECLASS, source.path) : [...snippetsIn(EBUILDS, source.path), ...phases];
  return snippets
    .filter(({ label, isWholeFile }) => (isWholeFile ? isEmpty : label.startsWith(token)))
    .map(({ isWholeFile, ...snippet }) => ({
      ...snippet,
      kind: CompletionItemKind.Snippet,
      rank: isWholeFile ? "first" : "unlikely",
    }));
}

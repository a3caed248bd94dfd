import { CompletionItemKind } from "vscode-languageserver-types";
import { escapeDoubleQuoted, quoteWord } from "../../../shell/quoting";
import { filesDirectoryOf, pathsUnderFiles } from "../files-directory";
import type { Cursor, Offer, Suggestion } from "./suggestion";

/** The entries of the folder that a path under `${FILESDIR}` has reached. */
export function offerFiles({ analysis, site, offset }: Cursor, line: string): Offer | undefined {
  const [, folder = "", typed] = /\$\{?FILESDIR\}?"?\/((?:[^\s"/]*\/)*)"?([^\s"/]*)$/.exec(line) ?? [];
  if (typed === undefined || site.quoting === "literal") return undefined;
  const directory =
    folder === "" ? filesDirectoryOf(analysis) : pathsUnderFiles(analysis, `"\${FILESDIR}/${folder}"`, offset)[0];
  if (directory === undefined) return undefined;
  const quote = site.quoting === "double" ? escapeDoubleQuoted : quoteWord;
  const used = analysis.source.text;
  const suggestions = analysis.workspace.list(directory).map(({ name, kind }): Suggestion => {
    // Once `${P` is typed, the same file is offered in that spelling.
    const [variable, prefix] = spellingsOf(analysis).find(
      ([candidate, value]) => typed.startsWith(candidate) && name.startsWith(value),
    ) ?? ["", ""];
    const slash = kind === "directory" ? "/" : "";
    const rest = name.slice(prefix.length);
    return {
      label: variable + rest + slash,
      kind: slash ? CompletionItemKind.Folder : CompletionItemKind.File,
      rank: used.includes(name.replace(/^.*?\d-/, "")) ? "possible" : "usual",
      text: variable + (rest && quote(rest)) + slash,
      continues: slash !== "",
    };
  });
  return { typed, suggestions, isFiltered: true };
}

function spellingsOf({ evaluation }: Cursor["analysis"]): [written: string, value: string][] {
  return ["P", "PN", "PF", "PV"].flatMap((name): [string, string][] => {
    const value = evaluation.variable(name);
    return value?.isKnown ? [[`\${${name}}`, value.text]] : [];
  });
}

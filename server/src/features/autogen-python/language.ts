import { CompletionItemKind, InsertTextFormat, InsertTextMode } from "vscode-languageserver-types";
import type { CompletionItem, CompletionList, Hover, MarkupContent } from "vscode-languageserver-types";
import { lineAt, rangeOf } from "../../base/positions";
import type { Span } from "../../base/source-file";
import type { CompletionRequest, CursorRequest, Language } from "../language";
import { codeBlock, markdown } from "../markdown";
import { HUB_NAMES, type HubName } from "./hub-names";
import { SNIPPETS } from "./snippets";

const AUTOGEN_PATH = /\/(autogen|generator|generators\/[^/]+)\.py$/;
const QUOTE_OR_COMMENT = /#.*|"""|'''|["']|\\[^]/g;

const ITEM_KINDS: Readonly<Record<HubName["kind"], CompletionItemKind>> = {
  module: CompletionItemKind.Module,
  class: CompletionItemKind.Class,
  function: CompletionItemKind.Function,
  coroutine: CompletionItemKind.Function,
  value: CompletionItemKind.Variable,
};

export const autogenPythonLanguage: Language = {
  // Other projects have a generator.py too.
  handles: ({ workspace, source: { path, text } }) =>
    AUTOGEN_PATH.test(path) && (/\bgenerate\(\s*hub\b/.test(text) || workspace.repositoryOf(path) !== undefined),
  completion,
  hover,
};

interface DottedName extends Span {
  /** What stands before the word on its line, up to the dotted name. */
  readonly lead: string;
  /** The names before the word, such as `hub` and `pkgtools`. */
  readonly owners: readonly string[];
}

/** The word at the cursor, unless that is in a string or a comment. */
function dottedNameAt(text: string, offset: number): DottedName | undefined {
  if (!isCode(text.slice(0, offset))) return undefined;
  const line = lineAt(text, offset);
  let start = offset;
  while (start > line.pos && /[\w.]/.test(text.charAt(start - 1))) start--;
  const owners = text.slice(start, offset).split(".");
  const pos = offset - (owners.pop()?.length ?? 0);
  const end = offset + text.slice(offset, line.end).search(/\W|$/);
  return { pos, end, owners, lead: text.slice(line.pos, start) };
}

function isCode(before: string): boolean {
  const tokens = new RegExp(QUOTE_OR_COMMENT);
  let quote = "";
  let quoteLineEnd = 0;
  for (let found = tokens.exec(before); found; found = tokens.exec(before)) {
    const [token] = found;
    // A string that was left open ends with its line.
    if (quote.length === 1 && found.index > quoteLineEnd) quote = "";
    if (token.startsWith("#")) {
      if (quote) tokens.lastIndex = found.index + 1;
      else if (tokens.lastIndex === before.length) return false;
    } else if (quote && token.startsWith(quote)) {
      tokens.lastIndex = found.index + quote.length;
      quote = "";
    } else if (!quote && !token.startsWith("\\")) {
      quote = token;
      if (found.index >= quoteLineEnd) quoteLineEnd = lineAt(before, found.index).end;
    }
  }
  return quote === "" || (quote.length === 1 && quoteLineEnd < before.length);
}

function completion({ source, offset, triggerCharacter }: CompletionRequest): CompletionList | undefined {
  const name = dottedNameAt(source.text, offset);
  if (!name) return undefined;
  const range = rangeOf(source, name);
  const [root, ...parents] = name.owners;
  if (root === undefined && triggerCharacter === undefined && name.lead.trim() === "") {
    const typed = source.text.slice(name.pos, offset);
    const isAlone = source.text.slice(name.end, lineAt(source.text, offset).end).trim() === "";
    // A definition stands at the margin, and the statements within it.
    const fitting = SNIPPETS.filter(
      ({ label, lines }) =>
        isAlone && label.startsWith(typed) && lines[0]?.startsWith("async def") === (name.lead === ""),
    );
    const items = fitting.map(({ label, detail, lines }): CompletionItem => ({
      label,
      detail,
      kind: CompletionItemKind.Snippet,
      insertTextFormat: InsertTextFormat.Snippet,
      insertTextMode: InsertTextMode.adjustIndentation,
      textEdit: { range, newText: lines.join("\n") },
    }));
    return { isIncomplete: false, items };
  }
  if (root !== "hub") return undefined;

  const prefix = parents.map((parent) => `${parent}.`).join("");
  const items = [...HUB_NAMES].flatMap(([path, member]): CompletionItem[] => {
    const label = path.slice(prefix.length);
    if (!path.startsWith(prefix)) return [];
    // Names further down follow those at hand, so that `hub.get_page` finds its whole path.
    const depth = label.split(".").length;
    if (depth > 1 && member.kind === "module") return [];
    const textEdit = { range, newText: label };
    const documentation = describe(path, member);
    return [{ label, kind: ITEM_KINDS[member.kind], sortText: `${depth}${label}`, documentation, textEdit }];
  });
  return { isIncomplete: false, items };
}

function hover({ source, offset }: CursorRequest): Hover | undefined {
  const name = dottedNameAt(source.text, offset);
  if (name?.owners[0] !== "hub") return undefined;
  const path = [...name.owners.slice(1), source.text.slice(name.pos, name.end)].join(".");
  const member = HUB_NAMES.get(path);
  return member && { contents: describe(path, member), range: rangeOf(source, name) };
}

function describe(path: string, { kind, parameters, help }: HubName): MarkupContent {
  const call = `${kind === "coroutine" ? "await " : ""}hub.${path}${parameters === undefined ? "" : `(${parameters})`}`;
  return markdown(codeBlock(call, "python"), help);
}

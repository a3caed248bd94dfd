import {
  CompletionItemTag,
  InsertTextFormat,
  type CompletionItem,
  type CompletionList,
  type Range,
} from "vscode-languageserver-types";
import type { Analysis } from "../../../analysis/model";
import { memoize } from "../../../base/lazy";
import { lineAt, rangeOf, textEditsOf } from "../../../base/positions";
import type { SourceFile } from "../../../base/source-file";
import { isSpecVariable } from "../../../pms/dependency-spec";
import { ASK_AGAIN } from "../../snippets";
import { cursorSite } from "../cursor-site";
import { fits } from "../name-search";
import { PLACEHOLDER } from "../unfinished-text";
import { tokensOf } from "../word-tokens";
import { offerCommands } from "./commands";
import { offerDependencies } from "./dependencies";
import { offerDocTags } from "./doc-tags";
import { offerEclasses } from "./eclasses";
import { offerFiles } from "./files";
import { offerOwnFlags } from "./flags";
import { offerExportedPhases } from "./phases";
import { RANKS, type Cursor, type Offer, type Suggestion } from "./suggestion";
import { namesIn, usageCounter } from "./usage-counts";
import { isSingleLineChoice, offerFirstArgument, offerValues } from "./values";
import { offerVariables } from "./variables";

const MAX_LOOK_BACK = 400;
/** A name that the file has already is this many times as likely to come again. */
const OWN_FILE_WEIGHT = 4;

export function complete(analysis: Analysis, offset: number, trigger: string | undefined): CompletionList | undefined {
  const offer = offerAt(cursorAt(analysis, offset), trigger);
  // A word spans lines when an unclosed `${` has swallowed them.
  if (!offer || offset - offer.typed.length < lineAt(analysis.source.text, offset).pos) return undefined;
  return listOf(analysis, offset, offer);
}

type Document = Pick<Analysis, "workspace" | "repository" | "source">;

export function listOf(analysis: Document, offset: number, offer: Offer): CompletionList {
  const range = rangeOf(analysis.source, { pos: offset - offer.typed.length, end: offset });
  const items = ordered(analysis, offer).map((suggestion, index) => itemOf(suggestion, index, range, analysis.source));
  return { isIncomplete: offer.isFiltered ?? false, items };
}

const namesOfFile = memoize(({ text }: SourceFile) => new Set(namesIn(text)));

function ordered(
  { workspace, repository, source }: Document,
  { suggestions, typed, isFiltered, isOrderedByUse, waitsForCount = false }: Offer,
): Suggestion[] {
  const countOf = usageCounter(workspace, repository, waitsForCount);
  const inFile = isOrderedByUse && !waitsForCount ? namesOfFile(source) : undefined;
  const usesOf = (name: string) => (countOf(name) + 1) * (inFile?.has(name) ? OWN_FILE_WEIGHT : 1);
  const unique = new Map<string, { suggestion: Suggestion; rank: number; uses: number }>();
  for (const suggestion of suggestions) {
    const { label, detail, extraEdits } = suggestion;
    const key = extraEdits ? `${label} ${detail}` : label;
    if (unique.has(key) || (isFiltered && !fits(typed, label))) continue;
    unique.set(key, { suggestion, rank: RANKS.indexOf(suggestion.rank), uses: isOrderedByUse ? usesOf(label) : 0 });
  }
  return [...unique.values()]
    .sort((left, right) => left.rank - right.rank || right.uses - left.uses)
    .map(({ suggestion }) => suggestion);
}

function itemOf(suggestion: Suggestion, index: number, range: Range, source: SourceFile): CompletionItem {
  const { label, kind, detail, text, snippet, topic, extraEdits } = suggestion;
  const item: CompletionItem = { label, kind, sortText: String(index).padStart(5, "0") };
  item.textEdit = { range, newText: snippet ?? text ?? label };
  if (detail) item.labelDetails = { description: detail };
  if (topic) item.data = topic;
  if (snippet) item.insertTextFormat = InsertTextFormat.Snippet;
  if (suggestion.isDeprecated) item.tags = [CompletionItemTag.Deprecated];
  if (suggestion.continues) item.command = ASK_AGAIN;
  if (extraEdits) item.additionalTextEdits = textEditsOf(source, extraEdits);
  return item;
}

function cursorAt(analysis: Analysis, offset: number): Cursor {
  const { text } = analysis.source;
  const site = cursorSite(analysis, offset);
  const tokens = site.word ? tokensOf(site.word).map((token) => token.text) : [];
  const token = tokens.pop()?.slice(0, -PLACEHOLDER.length) ?? "";
  const restOfLine = text.slice(offset, lineAt(text, offset).end);
  return { analysis, offset, site, token, earlierTokens: tokens, restOfLine };
}

/** Enter accepts a suggestion, so a list must not open by itself where a new line is the likelier next key. */
function isWelcome({ site: { role }, token }: Cursor, trigger: string | undefined): boolean {
  if (trigger === undefined) return true;
  if (trigger === '"')
    return role.kind === "value" && isSingleLineChoice(role.variable) && !isSpecVariable(role.variable);
  return token !== "" && (role.kind !== "command" || trigger === "-");
}

function offerAt(cursor: Cursor, trigger: string | undefined): Offer | undefined {
  const { site, offset, analysis } = cursor;
  const line = analysis.source.text.slice(
    Math.max(lineAt(analysis.source.text, offset).pos, offset - MAX_LOOK_BACK),
    offset,
  );
  if (site.isComment) return analysis.kind === "eclass" ? offerDocTags(line) : undefined;

  const [, backslash, brace, name] = /(\\?)\$(\{[#!]?)?([A-Za-z_]\w*|)$/.exec(line) ?? [];
  if (name !== undefined) {
    const expands = site.role.kind === "dependencies" || !(backslash || site.quoting === "literal");
    return expands ? offerVariables(cursor, name, brace ? "braced" : "bare") : undefined;
  }
  const files = offerFiles(cursor, line);
  if (files) return files;
  const followsClosedText = site.quoting === "none" && /["')}]$/.test(line);
  if (followsClosedText || !isWelcome(cursor, trigger)) return undefined;

  switch (site.role.kind) {
    case "command":
      return offerCommands(cursor);
    case "eclass":
      return offerEclasses(cursor);
    case "phase":
      return offerExportedPhases(cursor);
    case "flag":
      return offerOwnFlags(cursor);
    case "dependencies":
      return offerDependencies(cursor, site.role.isSingle);
    case "value":
      return offerValues(cursor, site.role.variable);
    case "variable-name":
      return /^\w*$/.test(cursor.token) ? offerVariables(cursor, cursor.token, "name") : undefined;
    case "argument":
      return site.role.index === 0 && site.role.call.name ? offerFirstArgument(cursor, site.role.call.name) : undefined;
    case "function-name":
    case "other":
      return undefined;
  }
}

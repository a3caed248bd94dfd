import type { Analysis } from "../analysis/model";
import type { SpanEdit } from "../base/source-file";
import { archOf, compareKeywords } from "../pms/keywords";
import { addWordToVariable, replace } from "./edits";

/** For each architecture, its new keyword, or undefined for none. */
export type KeywordChanges = ReadonlyMap<string, string | undefined>;

/** A new keyword goes to its place in the usual order, and the others stay as they are. */
export function changedKeywords(keywords: readonly string[], changes: KeywordChanges): string[] {
  const result = keywords.flatMap((old) => (changes.has(archOf(old)) ? (changes.get(archOf(old)) ?? []) : old));
  for (const keyword of changes.values()) {
    if (keyword === undefined || result.includes(keyword)) continue;
    const next = result.findIndex((other) => compareKeywords(other, keyword) > 0);
    result.splice(next < 0 ? result.length : next, 0, keyword);
  }
  return [...new Set(result)];
}

/** Undefined where KEYWORDS is computed or comes from an eclass, so that there is no sure way. */
export function keywordEdits({ syntax, evaluation }: Analysis, changes: KeywordChanges): SpanEdit[] | undefined {
  const value = evaluation.metadata.KEYWORDS;
  if (!evaluation.isComplete || !value.isKnown) return undefined;
  const old = value.words.map(({ text }) => text);
  const text = changedKeywords(old, changes).join(" ");
  if (text === old.join(" ")) return [];
  const [first, last] = [value.words[0], value.words.at(-1)];
  const { span, isVerbatim } = value.originOf({ pos: first?.pos ?? 0, end: last?.end ?? 0 });
  if (!first) {
    const edit = addWordToVariable(syntax, "KEYWORDS", text);
    return edit && [edit];
  }
  if (!span || !isVerbatim) return undefined;
  const isQuoted = /["'\s]/.test(syntax.text[span.pos - 1] ?? "");
  return [replace(span, isQuoted ? text : `"${text}"`)];
}

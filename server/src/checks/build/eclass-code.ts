import { outlineOf } from "../../analysis/eclass-outline";
import type { Analysis } from "../../analysis/model";
import { getOrCompute, memoize } from "../../base/lazy";
import type { Eclass } from "../../repository/eclass";

/** The words of a text, both whole and split at hyphens. */
export function wordsIn(text: string): string[] {
  return [...(text.match(/\w[\w+.@-]*/g) ?? []), ...(text.match(/\w+/g) ?? [])];
}

const knownWords = memoize<Eclass, Map<string, ReadonlySet<string> | undefined>>(() => new Map());

/** The words in the body of an inherited function; undefined if no eclass writes one of that name. */
export function wordsOfFunction({ workspace, evaluation }: Analysis, name: string): ReadonlySet<string> | undefined {
  const path = evaluation.definesFunction(name) ? evaluation.functions().get(name)?.path : undefined;
  const eclass = path === undefined ? undefined : evaluation.eclasses.find((each) => each.path === path);
  if (!eclass) return undefined;
  return getOrCompute(knownWords(eclass), name, () => {
    const body = outlineOf(workspace, eclass).functions.findLast((written) => written.name === name);
    return body && new Set(wordsIn(eclass.source.text.slice(body.pos, body.end).replace(/^[ \t]*#.*/gm, "")));
  });
}

/** The words of an inherited function, and of all that it may call. */
export function wordsReachedFrom(analysis: Analysis, name: string): Set<string> {
  const words = new Set([name]);
  for (const word of words) for (const next of wordsOfFunction(analysis, word) ?? []) words.add(next);
  return words;
}

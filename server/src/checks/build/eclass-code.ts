import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import type { Eclass } from "../../repository/eclass";

/** The words of a text, both whole and split at hyphens. */
export function wordsIn(text: string): string[] {
  return [...(text.match(/\w[\w+.@-]*/g) ?? []), ...(text.match(/\w+/g) ?? [])];
}

const wordsByFunction = memoize(({ syntax }: Eclass) => {
  const textOf = ({ pos, end }: { pos: number; end: number }) =>
    syntax.text.slice(pos, end).replace(/^[ \t]*#.*/gm, "");
  return new Map(syntax.functions.map(({ name, node }) => [name, new Set(wordsIn(textOf(node.body)))]));
});

/** The words in the body of an inherited function; undefined if no eclass writes one of that name. */
export function wordsOfFunction({ evaluation }: Analysis, name: string): ReadonlySet<string> | undefined {
  const path = evaluation.definesFunction(name) ? evaluation.functions().get(name)?.path : undefined;
  const eclass = path === undefined ? undefined : evaluation.eclasses.find((each) => each.path === path);
  return eclass && wordsByFunction(eclass).get(name);
}

/** The words of an inherited function, and of all that it may call. */
export function wordsReachedFrom(analysis: Analysis, name: string): Set<string> {
  const words = new Set([name]);
  for (const word of words) for (const next of wordsOfFunction(analysis, word) ?? []) words.add(next);
  return words;
}

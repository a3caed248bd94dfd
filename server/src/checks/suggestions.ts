import { distance } from "fastest-levenshtein";
import type { Span } from "../base/source-file";
import type { Fix } from "./rule";

/** The candidate that `name` is most likely a typo for. By default a longer name may be further off. */
export function closestName(
  name: string,
  candidates: Iterable<string>,
  maxTypos = name.length < 3 ? 0 : name.length < 8 ? 1 : 2,
): string | undefined {
  let closest: string | undefined;
  let fewestTypos = maxTypos + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= fewestTypos) continue;
    const typos = typosBetween(name.toLowerCase(), candidate.toLowerCase());
    if (typos < fewestTypos) [closest, fewestTypos] = [candidate, typos];
  }
  return closest;
}

/** A sentence to append to a message; empty without a suggestion. */
export function didYouMean(suggestion: string | undefined): string {
  return suggestion === undefined ? "" : ` Did you mean \`${suggestion}\`?`;
}

/** Never safe, as it is a guess. */
export function changeTo(span: Span | undefined, suggestion: string | undefined): Fix[] {
  if (!span || suggestion === undefined) return [];
  const edit = { pos: span.pos, end: span.end, text: suggestion };
  return [{ title: `Change to \`${suggestion}\``, isSafe: false, edits: [edit] }];
}

// Two swapped neighbours are one typo of the fingers, though Levenshtein counts two.
function typosBetween(left: string, right: string): number {
  const typos = distance(left, right);
  if (typos !== 2 || left.length !== right.length) return typos;
  let index = 0;
  while (left[index] === right[index]) index++;
  const isSwap = left[index] === right[index + 1] && left[index + 1] === right[index];
  return isSwap && left.slice(index + 2) === right.slice(index + 2) ? 1 : typos;
}

import { distance } from "fastest-levenshtein";
import type { Span } from "../host/source-file";
import type { Fix } from "./rule";

/** The candidate that `name` is most likely a slip for. By default a longer name may be further off. */
export function closestName(
  name: string,
  candidates: Iterable<string>,
  maxSlips = name.length < 3 ? 0 : name.length < 8 ? 1 : 2,
): string | undefined {
  let closest: string | undefined;
  let fewestSlips = maxSlips + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= fewestSlips) continue;
    const slips = slipsBetween(name.toLowerCase(), candidate.toLowerCase());
    if (slips < fewestSlips) [closest, fewestSlips] = [candidate, slips];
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

// Two swapped neighbours are one slip of the fingers, though Levenshtein counts two.
function slipsBetween(left: string, right: string): number {
  const slips = distance(left, right);
  if (slips !== 2 || left.length !== right.length) return slips;
  let index = 0;
  while (left[index] === right[index]) index++;
  return left[index] === right[index + 1] && left[index + 1] === right[index] ? 1 : slips;
}

import { distance } from "fastest-levenshtein";
import type { Span } from "../base/source-file";
import { replace } from "../changes/edits";
import type { Finding, Fix } from "./rule";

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

/** A guess is never safe. */
export function changeTo(span: Span | undefined, suggestion: string | undefined, isSafe = false): Fix[] {
  if (!span || suggestion === undefined) return [];
  return [{ title: `Change to \`${suggestion}\``, isSafe, edits: [replace(span, suggestion)] }];
}

/** A finding on what may be a typo for `meant`. Where nothing is meant, the message ends in `advice`. */
export function typoFinding(span: Span | undefined, message: string, meant: string | undefined, advice = ""): Finding {
  return { span, message: message + (didYouMean(meant) || advice), fixes: () => changeTo(span, meant) };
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

import { diffChars } from "diff";

/** The share of their characters that two texts must have in common, in order. */
const MIN_SHARE = 0.75;

/** Comparing takes quadratic time, and no one-line description is this long. */
const MAX_LENGTH = 2000;

export function isSimilarText(left: string, right: string): boolean {
  const maxEditLength = Math.floor((left.length + right.length) * (1 - MIN_SHARE));
  if (left.length > MAX_LENGTH || Math.abs(left.length - right.length) > maxEditLength) return false;
  return diffChars(left, right, { maxEditLength }) !== undefined;
}

/** A summary that lists things is cut down to its gist beyond this, so that the prefix still fits on the line. */
const MAX_LISTING_LENGTH = 50;

export function orShorter(listing: string, gist: string): string {
  return listing.length <= MAX_LISTING_LENGTH ? listing : gist;
}

/** What only `words` has, sorted. */
export function without(words: readonly string[], others: readonly string[]): string[] {
  return [...new Set(words)].filter((word) => !others.includes(word)).sort();
}

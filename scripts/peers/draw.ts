import { createHash } from "node:crypto";

/** The same for the same seed and name, whatever else is drawn. */
export function rankOf(seed: string, name: string): string {
  return createHash("sha256").update(`${seed} ${name}`).digest("hex");
}

export function shuffled<Item>(items: readonly Item[], seed: string, nameOf: (item: Item) => string): Item[] {
  return items
    .map((item) => ({ item, rank: rankOf(seed, nameOf(item)) }))
    .sort((left, right) => (left.rank < right.rank ? -1 : 1))
    .map(({ item }) => item);
}

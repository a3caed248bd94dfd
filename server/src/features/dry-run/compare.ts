import { groupBy } from "../../base/lists";
import type { Changeable } from "./model";

export interface Compared<Item> extends Changeable {
  readonly item: Item;
  /** Its counterpart in the earlier list. */
  readonly before?: Item | undefined;
}

/**
 * The items of `after`, with those that only `before` has where they used to be. Items are paired by the first of
 * `keys` that they share, in order. Unlike a diff this takes linear time, and calls a moved item unchanged.
 */
export function compare<Item>(
  before: readonly Item[],
  after: readonly Item[],
  ...keys: readonly ((item: Item) => string)[]
): Compared<Item>[] {
  const earlier = before.map((item): { item: Item; index?: number } => ({ item }));
  const counterparts = new Map<number, Item>();
  for (const keyOf of keys) {
    const unpaired = earlier.filter(({ index }) => index === undefined);
    const candidates = groupBy(unpaired.toReversed(), ({ item }) => keyOf(item));
    for (const [index, item] of after.entries()) {
      const match = counterparts.has(index) ? undefined : candidates.get(keyOf(item))?.pop();
      if (!match) continue;
      match.index = index;
      counterparts.set(index, match.item);
    }
  }
  let place = 0;
  const gone = earlier.flatMap(({ item, index }) => {
    if (index === undefined) return [{ item, place }];
    place = index + 1;
    return [];
  });
  const goneByPlace = groupBy(gone, (entry) => entry.place);
  const removedAt = (index: number): Compared<Item>[] =>
    (goneByPlace.get(index) ?? []).map(({ item }) => ({ item, change: "removed" }));
  return [
    ...after.flatMap((item, index): Compared<Item>[] => [
      ...removedAt(index),
      counterparts.has(index) ? { item, before: counterparts.get(index) } : { item, change: "added" },
    ]),
    ...removedAt(after.length),
  ];
}

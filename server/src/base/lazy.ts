/** Computes on the first call and remembers. */
export function lazy<Result>(compute: () => Result): () => Result {
  let holder: { readonly result: Result } | undefined;
  return () => (holder ??= { result: compute() }).result;
}

/** What a constructor returns becomes `this`, which lets `Memos` give any object a private field. */
const ExistingObject = function (object: object) {
  return object;
} as unknown as new (object: object) => object;

/** A WeakMap would do, but it keeps every syntax tree alive until a full collection, at twice the collector's time. */
class Memos extends ExistingObject {
  readonly #results = new Map<unknown, unknown>();

  static of(key: object): Map<unknown, unknown> {
    return (#results in key ? key : new Memos(key)).#results;
  }
}

/** Remembers a result for as long as its key object lives, even if the returned function does not. */
export function memoize<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const slot = Symbol();
  return (key) => {
    const results = Memos.of(key);
    const known = results.get(slot);
    if (known !== undefined || results.has(slot)) return known as Result;
    const result = compute(key);
    results.set(slot, result);
    return result;
  };
}

/** The same for a result that holds only until its owner, such as a workspace, reaches another generation. */
export function memoizePerGeneration<Owner extends { readonly generation: number }, Key extends object, Result>(
  compute: (owner: Owner, key: Key) => Result,
): (owner: Owner, key: Key) => Result {
  const slotOf = memoize<Key, { generation?: number; result?: Result }>(() => ({}));
  return (owner, key) => {
    const [slot, { generation }] = [slotOf(key), owner];
    if (slot.generation !== generation) Object.assign(slot, { generation, result: compute(owner, key) });
    return slot.result as Result;
  };
}

export function getOrCompute<Key, Result>(known: Map<Key, Result>, key: Key, compute: () => Result): Result {
  let result = known.get(key);
  if (result === undefined) known.set(key, (result = compute()));
  return result;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The first item of each key. */
export function uniqueBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[] {
  return Array.from(groupBy(items, keyOf).values(), ([first]) => first);
}

/** A copy with the lowest rank first, and `false` before `true`. Items of one rank keep their order. */
export function sortedBy<Item>(items: readonly Item[], rankOf: (item: Item) => number | boolean): Item[] {
  return items.toSorted((left, right) => Number(rankOf(left)) - Number(rankOf(right)));
}

/** How many items at the start pass `test`, where no later one does. It bisects. */
export function countLeading<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

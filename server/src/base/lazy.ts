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

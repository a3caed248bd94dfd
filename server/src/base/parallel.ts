/**
 * `work` on every item, `limit` at a time, with the results in the items' order. The first failure aborts the signal that
 * `work` is given, and is thrown when all have ended, so that each has cleaned up after itself.
 */
export async function mapInParallel<Item, Result>(
  items: readonly Item[],
  { limit, signal: outer }: { readonly limit: number; readonly signal?: AbortSignal | undefined },
  work: (item: Item, signal: AbortSignal) => Promise<Result>,
): Promise<Result[]> {
  const failed = new AbortController();
  const signal = outer ? AbortSignal.any([outer, failed.signal]) : failed.signal;
  const results: Result[] = [];
  const queue = items.entries();
  async function takeTurns(): Promise<void> {
    for (const [index, item] of queue) {
      signal.throwIfAborted();
      results[index] = await work(item, signal);
    }
  }
  await Promise.all(Array.from({ length: limit }, () => takeTurns().catch((error) => failed.abort(error))));
  signal.throwIfAborted();
  return results;
}

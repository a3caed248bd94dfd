import { memoize } from "../../../base/lazy";
import { readSource } from "../../../base/source-file";
import { splitNameAndVersion } from "../../../pms/names";
import { giveWay, TURN_MS } from "../../../repository/indexing";
import type { Repository } from "../../../repository/repository";
import type { Workspace } from "../../../repository/workspace";

/** Of each repository. More would hardly change the order. */
const MAX_PACKAGES_SAMPLED = 1000;
/** The sample is read in passes over the whole repository, so that the first is a fair sample by itself. */
const PACKAGES_IN_A_PASS = 80;
const NAME = /(?<![\w/.-])[A-Za-z][\w+.-]*(?:\/[\w+.-]+)?/g;
/** As in `python3_{11..14}`. */
const VERSION_RANGE = /\b([a-z][\w-]*)\{(\d\d?)\.\.(\d\d?)\}(t?)/g;

type Counts = ReadonlyMap<string, number>;

interface Tally {
  /** Undefined until every package of the sample is read. */
  counts: Counts | undefined;
  /** Of the first pass, which is finished now if need be. */
  earlyCounts(): Counts;
}

const talliesByRoot = memoize<Workspace, Map<string, Tally>>(() => new Map());

/**
 * How many packages of the repository and its masters use a name. The first call starts the count in the background,
 * and until it is done every name has none, unless the caller `waits` for the count of a small sample.
 */
export function usageCounter(
  workspace: Workspace,
  repository: Repository | undefined,
  waits: boolean,
): (name: string) => number {
  const known = talliesByRoot(workspace);
  const tables = (repository?.lineage ?? []).map((member) => {
    const tally = known.get(member.root) ?? startTally(workspace, member);
    known.set(member.root, tally);
    return tally.counts ?? (waits ? tally.earlyCounts() : undefined);
  });
  return (name) => tables.reduce((sum, table) => sum + (table?.get(name) ?? 0), 0);
}

/** The names in the code of an ebuild. An atom gives its `category/name` and its `category/`. */
export function namesIn(text: string): string[] {
  const code = text
    .replace(/^[ \t]*#.*/gm, "")
    .replace(VERSION_RANGE, (_, stem: string, first: string, last: string, suffix: string) =>
      Array.from(
        { length: Number(last) - Number(first) + 1 },
        (_, step) => stem + (Number(first) + step) + suffix,
      ).join(" "),
    );
  return (code.match(NAME) ?? []).flatMap((word) =>
    word.includes("/") ? [splitNameAndVersion(word)?.name ?? word, word.slice(0, word.indexOf("/") + 1)] : word,
  );
}

function startTally(workspace: Workspace, repository: Repository): Tally {
  const steps = countNames(workspace, repository);
  let early: Counts | undefined;
  const tally: Tally = {
    counts: undefined,
    earlyCounts() {
      while (!early) step();
      return early;
    },
  };
  function step(): void {
    const { done, value } = steps.next();
    early ??= value;
    if (done) tally.counts ??= value;
  }
  void (async () => {
    while (!tally.counts) {
      await giveWay();
      for (const end = performance.now() + TURN_MS; !tally.counts && performance.now() < end;) step();
    }
  })();
  return tally;
}

/** Pauses after each folder or file, and gives the counts so far after the first pass. */
function* countNames({ host }: Workspace, { own }: Repository): Generator<Counts | undefined, Counts> {
  const packages: { category: string; name: string }[] = [];
  for (const category of own.categories()) {
    for (const name of own.packagesIn(category)) packages.push({ category, name });
    yield;
  }
  const stride = Math.ceil(packages.length / MAX_PACKAGES_SAMPLED);
  const sample = packages.filter((_, index) => index % stride === 0);
  const passes = Math.ceil(sample.length / PACKAGES_IN_A_PASS);
  const counts = new Map<string, number>();
  for (let pass = 0; pass < passes; pass++) {
    for (const { category, name } of sample.filter((_, index) => index % passes === pass)) {
      const path = own.ebuildsOf(category, name).at(-1)?.path;
      const text = (path && readSource(host.files, path)?.text) ?? "";
      for (const word of new Set(namesIn(text))) counts.set(word, (counts.get(word) ?? 0) + 1);
      yield;
    }
    if (pass === 0) yield repeatedIn(counts);
  }
  return repeatedIn(counts);
}

// A name is copied, as a slice would keep its whole file alive.
function repeatedIn(counts: Counts): Counts {
  return new Map(
    [...counts].filter(([, count]) => count > 1).map(([name, count]) => [Buffer.from(name).toString(), count]),
  );
}

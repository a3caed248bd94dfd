import { memoize } from "../../../host/lazy";
import { readSource } from "../../../host/source-file";
import { splitNameAndVersion } from "../../../pms/names";
import { forEachInTurns } from "../../../repository/indexing";
import type { Repository } from "../../../repository/repository";
import type { Workspace } from "../../../repository/workspace";

/** Of each repository. More would hardly change the order. */
const MAX_PACKAGES_SAMPLED = 1000;
const NAME = /(?<![\w/.-])[A-Za-z][\w+.-]*(?:\/[\w+.-]+)?/g;

const countsByRoot = memoize<Workspace, Map<string, ReadonlyMap<string, number>>>(() => new Map());

/**
 * How many packages of the repository and its masters use a name. The first call starts the count in the background,
 * and until it is done every name has none.
 */
export function usageCounter(workspace: Workspace, repository: Repository | undefined): (name: string) => number {
  const known = countsByRoot(workspace);
  const tables = (repository?.lineage ?? []).map((member) => {
    if (!known.has(member.root)) {
      known.set(member.root, new Map());
      void countNames(workspace, member).then((counts) => known.set(member.root, counts));
    }
    return known.get(member.root);
  });
  return (name) => tables.reduce((sum, table) => sum + (table?.get(name) ?? 0), 0);
}

async function countNames({ host }: Workspace, { own }: Repository): Promise<Map<string, number>> {
  const job = { progress: () => undefined };
  const packages: { category: string; name: string }[] = [];
  await forEachInTurns(own.categories(), "", job, (category) => {
    for (const name of own.packagesIn(category)) packages.push({ category, name });
  });
  const stride = Math.ceil(packages.length / MAX_PACKAGES_SAMPLED);
  const counts = new Map<string, number>();
  await forEachInTurns(
    packages.filter((_, index) => index % stride === 0),
    "",
    job,
    ({ category, name }) => {
      const path = own.ebuildsOf(category, name).at(-1)?.path;
      const code = (path && readSource(host.files, path)?.text.replace(/^[ \t]*#.*/gm, "")) ?? "";
      const names = (code.match(NAME) ?? []).map(
        (word) => (word.includes("/") && splitNameAndVersion(word)?.name) || word,
      );
      for (const word of new Set(names)) counts.set(word, (counts.get(word) ?? 0) + 1);
    },
  );
  // A name is copied, as a slice would keep its whole file alive.
  return new Map(
    [...counts].filter(([, count]) => count > 1).map(([name, count]) => [Buffer.from(name).toString(), count]),
  );
}

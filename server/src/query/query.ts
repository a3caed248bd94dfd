import { metadataTask } from "../analysis/metadata";
import { UserError } from "../base/errors";
import type { AtomQuery, UseDependency } from "../pms/atom";
import { matchesAtom, matchesPackage, matchesVersion } from "../pms/atom-matching";
import { qualifiedNameOf } from "../pms/identity";
import { withoutDefault } from "../pms/names";
import { compareVersions } from "../pms/version";
import type { EbuildFile, PackageName } from "../repository/catalog";
import { forEachInTurns } from "../repository/indexing";
import { wordsOf } from "../repository/line-files";
import type { Repository } from "../repository/repository";
import { readEach, type Search } from "./search";

/** These repeat the names of other packages, so emerge passes over them when a name is ambiguous. */
const SHADOW_CATEGORIES = ["acct-group", "acct-user", "virtual"];

/** The packages that `accepts` takes, sorted. A folder may hold no ebuild. */
export async function packagesWhere(
  { repositories, job }: Search,
  accepts: (name: PackageName, repository: Repository) => boolean,
): Promise<PackageName[]> {
  const found = new Map<string, PackageName>();
  const folders = repositories.flatMap((repository) =>
    repository.own.categories().map((category) => ({ repository, category })),
  );
  await forEachInTurns(folders, "Searching", job, ({ repository, category }) => {
    for (const name of repository.own.packagesIn(category)) {
      if (accepts({ category, name }, repository)) found.set(`${category}/${name}`, { category, name });
    }
  });
  return [...found.keys()].sort().flatMap((key) => found.get(key) ?? []);
}

/** The packages that an atom means. Refuses a bare name that several have. */
export async function packagesMeantBy(search: Search, atom: AtomQuery): Promise<PackageName[]> {
  const isExact = !atom.name.includes("*");
  const packages = await packagesWhere(
    search,
    (each, repository) =>
      matchesPackage(atom, each) &&
      isFrom(atom, repository) &&
      (!isExact || repository.own.ebuildsOf(each.category, each.name).length > 0),
  );
  if (atom.category !== undefined || !isExact || packages.length < 2) return packages;
  const real = packages.filter(({ category }) => !SHADOW_CATEGORIES.includes(category));
  if (real.length === 1) return real;
  throw new UserError(`The name ${atom.name} is ambiguous. Use one of: ${packages.map(qualifiedNameOf).join(", ")}.`);
}

/** By package, then lowest version first. */
export async function ebuildsMatching(
  search: Search,
  atom: AtomQuery,
  packages: readonly PackageName[],
): Promise<EbuildFile[]> {
  const sources = search.repositories.filter((repository) => isFrom(atom, repository)).reverse();
  const ebuilds: EbuildFile[] = [];
  await forEachInTurns(packages, "Searching", search.job, ({ category, name }) => {
    const versions = sources.flatMap(({ own }) => own.ebuildsOf(category, name));
    const wanted = versions.filter(({ version }) => matchesVersion(atom, version));
    ebuilds.push(...wanted.sort((left, right) => compareVersions(left.version, right.version)));
  });
  if (atom.slot === undefined && atom.useDependencies.length === 0) return ebuilds;
  const matching: EbuildFile[] = [];
  for await (const [ebuild, metadata] of readEach(search, metadataTask, ebuilds)) {
    const flags = wordsOf(metadata?.values.IUSE).map(withoutDefault);
    const canMeet = ({ flag, prefix, default: assumed }: UseDependency) =>
      flags.includes(flag) || assumed === (prefix === "-" ? "-" : "+");
    const slot = metadata?.values.SLOT ?? "";
    if (matchesAtom(atom, { ...ebuild, slot }) && atom.useDependencies.every(canMeet)) matching.push(ebuild);
  }
  return matching;
}

function isFrom(atom: AtomQuery, { names }: Repository): boolean {
  return atom.repository === undefined || names.includes(atom.repository);
}

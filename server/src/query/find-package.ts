import { UserError } from "../base/errors";
import { groupBy } from "../base/lists";
import { qualifiedNameOf } from "../pms/identity";
import type { EbuildFile, PackageName } from "../repository/catalog";
import { readQuery } from "./read-query";
import { ebuildsMatching, packagesMeantBy, packagesWhere } from "./query";
import { describeEbuilds, type QueryMatch } from "./query-matches";
import type { Search } from "./search";

/** Each has to be evaluated while the user types. */
const MAX_SHOWN_EBUILDS = 30;
const MAX_SHOWN_PACKAGES = 200;

/** What to offer for text that is still being typed. */
export interface FoundPackages {
  /** Highest version first. */
  readonly matches: readonly QueryMatch[];
  /** Other packages that the text may mean, as `category/name`, likeliest first. */
  readonly packages: readonly string[];
  /** How many more ebuilds and packages there are. */
  readonly omitted: number;
  /** Why the text is no atom, or an ambiguous one. */
  readonly problem?: string | undefined;
}

export async function findPackages(search: Search, text: string): Promise<FoundPackages> {
  const { ebuilds, problem } = await ebuildsOrProblem(search, text);
  const meant = [...new Set(ebuilds.map(qualifiedNameOf))];
  const showsVersions = meant.length === 1 || ebuilds.length <= MAX_SHOWN_EBUILDS;
  const shown = showsVersions ? ebuilds.slice(-MAX_SHOWN_EBUILDS).reverse() : [];
  const matches: QueryMatch[] = [];
  for await (const match of describeEbuilds(search, shown)) matches.push(match);
  const packages = showsVersions ? (await namesHolding(search, text)).filter((name) => !meant.includes(name)) : meant;
  const omitted =
    (showsVersions ? ebuilds.length - shown.length : 0) + Math.max(0, packages.length - MAX_SHOWN_PACKAGES);
  const offered = packages.slice(0, MAX_SHOWN_PACKAGES).filter((name) => hasEbuilds(search, name));
  return { matches, packages: offered, omitted, problem };
}

async function ebuildsOrProblem(search: Search, text: string): Promise<{ ebuilds: EbuildFile[]; problem?: string }> {
  try {
    const atom = readQuery(text);
    return { ebuilds: await ebuildsMatching(search, atom, await packagesMeantBy(search, atom)) };
  } catch (error) {
    if (error instanceof UserError) return { ebuilds: [], problem: error.message };
    throw error;
  }
}

async function namesHolding(search: Search, text: string): Promise<string[]> {
  const part = text.trim().toLowerCase();
  const holds = (name: PackageName) =>
    (part.includes("/") ? qualifiedNameOf(name) : name.name).toLowerCase().includes(part);
  const ranks = groupBy(await packagesWhere(search, holds), ({ name }) =>
    name.toLowerCase() === part ? "same" : name.toLowerCase().startsWith(part) ? "start" : "inside",
  );
  return (["same", "start", "inside"] as const).flatMap((rank) => ranks.get(rank) ?? []).map(qualifiedNameOf);
}

function hasEbuilds({ repositories }: Search, qualifiedName: string): boolean {
  const [category = "", name = ""] = qualifiedName.split("/");
  return repositories.some(({ own }) => own.ebuildsOf(category, name).length > 0);
}

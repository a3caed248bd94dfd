import { groupBy, sortedBy } from "../../../base/lists";
import { qualifiedNameOf } from "../../../pms/identity";
import { indented } from "../../drafting/layout";
import {
  compareUpstreamVersions,
  compatibleLimit,
  gentooVersionOf,
  satisfies,
  upstreamVersionOf,
  type Clause,
} from "../python/versions";
import type { Link } from "./links";

/** An atom's operator and version. Both are empty for any version. */
export interface Bound {
  readonly operator: string;
  readonly version: string;
}

export function boundsOf({ need, versions }: Pick<Link, "need" | "versions">): Bound[] {
  const known = versions.map(({ base }) => ({ base, upstream: upstreamVersionOf(base) }));
  const bound = (operator: string, wanted: string): Bound => {
    // 1.0 and 1.0.0 are one version upstream and two here, and a revision is newer than its version.
    const same = known.findLast(({ upstream }) => compareUpstreamVersions(upstream, wanted) === 0);
    const revision = operator === "<=" || operator === ">" ? "-r9999" : "";
    return { operator, version: `${same?.base ?? gentooVersionOf(wanted) ?? "0"}${revision}` };
  };
  const prefix = (operator: string, wanted: string): Bound => ({
    operator,
    version: `${gentooVersionOf(wanted.slice(0, -".*".length))}*`,
  });
  const clauses = withoutPastExclusions(
    need.clauses,
    known.map(({ upstream }) => upstream),
  );
  const range = clauses.filter((clause) => !isExclusion(clause));
  const bounds = range.flatMap(({ operator, version }): Bound[] => {
    if (operator === "~=") return [bound(">=", version), bound("<", compatibleLimit(version))];
    if (!operator.startsWith("==")) return [bound(operator, version)];
    return [version.endsWith(".*") ? prefix("=", version) : bound("~", version)];
  });
  const blockers = clauses
    .filter((clause) => isExclusion(clause) && reaches(range, clause))
    .map(({ version }) => (version.endsWith(".*") ? prefix("!=", version) : bound("!~", version)));
  const lowerFirst = sortedBy(bounds, ({ operator }) => operator.startsWith("<"));
  return [...(bounds.length > 0 ? lowerFirst : [{ operator: "", version: "" }]), ...blockers];
}

function isExclusion({ operator }: Clause): boolean {
  return operator === "!=";
}

/** Whether `range` allows anything of what `exclusion` takes away. */
function reaches(range: readonly Clause[], exclusion: Clause): boolean {
  return ["0", "999999"].some((last) => satisfies(exclusion.version.replace("*", last), range));
}

/** An exclusion below every packaged version would block what does not exist, so it becomes the lower bound. */
function withoutPastExclusions(clauses: readonly Clause[], packaged: readonly string[]): readonly Clause[] {
  const range = clauses.filter((clause) => !isExclusion(clause));
  const [floor] = clauses
    .filter((clause) => isExclusion(clause) && reaches(range, clause))
    .map(({ version }) =>
      version.endsWith(".*")
        ? { operator: ">=", version: compatibleLimit(version.replace("*", "0")) }
        : { operator: ">", version },
    )
    .filter((clause) => packaged.length > 0 && packaged.every((version) => satisfies(version, [clause])))
    .sort((left, right) => compareUpstreamVersions(right.version, left.version));
  return floor ? [floor, ...clauses.filter(({ operator }) => !operator.startsWith(">"))] : clauses;
}

function atomsOf(link: Link): string[] {
  const use = [...link.flags, ...(link.hasTargets ? ["${PYTHON_USEDEP}"] : [])].join(",");
  return boundsOf(link).map(({ operator, version }) => {
    const suffix = use && !operator.startsWith("!") ? `[${use}]` : "";
    return `${operator}${qualifiedNameOf(link)}${version && `-${version}`}${suffix}`;
  });
}

/** An atom for any version says nothing beside one with a bound. */
function withoutImplied(atoms: readonly string[]): string[] {
  const unbounded = new Set(
    atoms.filter((atom) => /^[<>=~]/.test(atom)).map((atom) => atom.replace(/^[<>=~]+|-\d[^-[]*(-r\d+)?(?=\[|$)/g, "")),
  );
  return atoms.filter((atom) => !unbounded.has(atom));
}

/** The Pythons, of the ebuild's, that a link is limited to; empty when it applies to all. */
export function limitedPythons({ need }: Link, pythons: readonly string[]): string[] {
  const own = pythons.filter((python) => need.pythons.includes(python));
  return own.length === pythons.length ? [] : own;
}

/** The lines of a dependency variable: plain atoms, then those of some Pythons, then those of each USE condition. */
export function dependencyLines(
  links: readonly Link[],
  pythons: readonly string[],
  patternOf: (python: string) => string,
  depth = 0,
): string[] {
  const sorted = links.toSorted((left, right) => qualifiedNameOf(left).localeCompare(qualifiedNameOf(right), "en"));
  const byCondition = groupBy(sorted, ({ need }) => need.conditions[depth] ?? "");
  const byPythons = groupBy(byCondition.get("") ?? [], (link) =>
    limitedPythons(link, pythons).map(patternOf).join(" "),
  );
  const inOrder = <Value>(groups: Map<string, Value>): [string, Value][] =>
    [...groups].sort(([left], [right]) => (left < right ? -1 : 1));
  return [
    ...inOrder(byPythons).flatMap(([patterns, members]) => {
      const atoms = withoutImplied([...new Set(members.flatMap(atomsOf))]);
      return patterns ? ["$(python_gen_cond_dep '", ...indented(atoms), `' ${patterns})`] : atoms;
    }),
    ...inOrder(byCondition).flatMap(([condition, members]) =>
      condition ? [`${condition}? (`, ...indented(dependencyLines(members, pythons, patternOf, depth + 1)), ")"] : [],
    ),
  ];
}

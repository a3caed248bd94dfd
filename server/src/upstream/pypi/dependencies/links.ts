import { matchesVersion } from "../../../pms/atom-matching";
import { qualifiedNameOf } from "../../../pms/identity";
import { isLive, type Version } from "../../../pms/version";
import type { EbuildFile, PackageName } from "../../../repository/catalog";
import { entryOf } from "../../drafting/project-list";
import type { Context } from "../context";
import type { Draft } from "../ebuild/draft";
import type { Need } from "../ebuild/needs";
import { normalizeName } from "../python/names";
import type { Exclusion } from "../python/tests/selection";
import { satisfies, upstreamVersionOf } from "../python/versions";
import { pythonsIn } from "../tree/eclass-support";
import { PYTHON_CATEGORY, type Home } from "../tree/package-tree";

/** A need and the package that answers it. */
export interface Link extends PackageName {
  readonly need: Need;
  /** Those that exist or are being generated, whether they fit or not. */
  readonly versions: readonly Version[];
  /** Set when the package is generated too. */
  readonly draft?: Draft;
  /** Those that an existing package supports; undefined when that is not known or does not apply. */
  readonly pythons?: readonly string[];
  /** Those of them that it also supports without the GIL. */
  readonly freeThreaded?: readonly string[];
  /** The USE flags that stand for the need's extras. */
  readonly flags: readonly string[];
  /** False for a program that is not built for each Python. */
  readonly hasTargets: boolean;
  readonly doubts: readonly string[];
  /** The tests do without it, so it may not cost a Python. */
  readonly isOptional?: boolean;
  /** Worth knowing, but nothing that the ebuild could mend. */
  readonly remark?: string;
}

/** An ebuild with its dependencies looked up. */
export interface LinkedDraft extends Draft {
  readonly links: readonly Link[];
  /** Test files that are left out, as a package that they need is missing. */
  readonly ignoredTests: readonly Exclusion[];
  /** The markers of tests that are left out for that reason. */
  readonly ignoredMarkers: readonly string[];
}

/** Older versions rarely support more Pythons, and each costs an evaluation. */
const EXAMINED_VERSIONS = 3;

export function homeFor({ tree, config }: Context, project: string): Home {
  const entry = entryOf(config, project);
  return tree.homeOf(project, { category: entry?.category, name: entry?.pn });
}

export function fits({ base }: Version, { clauses }: Need): boolean {
  return satisfies(upstreamVersionOf(base), clauses);
}

/** Undefined when no existing ebuild fits. */
export function linkToTree({ tree, repository }: Context, need: Need, home: Home): Link | undefined {
  const released = home.ebuilds.filter(({ version }) => !isLive(version));
  const candidates = released.length > 0 ? released : home.ebuilds;
  const fitting = candidates.filter(({ version }) => fits(version, need));
  const pythonsOf = (ebuild: EbuildFile): string[] => pythonsIn(tree.flagsOf(ebuild) ?? [], "python_targets_");
  const coverage = (ebuild: EbuildFile): number =>
    pythonsOf(ebuild).filter((python) => need.pythons.includes(python)).length;
  const newest = fitting.slice(-EXAMINED_VERSIONS).reverse();
  const best =
    newest.find((ebuild) => coverage(ebuild) === need.pythons.length) ??
    newest.sort((left, right) => coverage(right) - coverage(left))[0];
  if (!best) return undefined;
  const iuse = tree.flagsOf(best);
  const hasTargets = iuse?.some((flag) => flag.startsWith("python_targets_")) ?? true;
  const isSingle = iuse?.some((flag) => flag.startsWith("python_single_target_"));
  const flags = need.extras.flatMap((extra) => iuse?.find((flag) => normalizeName(flag) === extra) ?? []);
  // Such a package is a library of the system, whose Python bindings are optional.
  const bindings = hasTargets && home.category !== PYTHON_CATEGORY && iuse?.includes("python") ? ["python"] : [];
  const qualified = qualifiedNameOf(home);
  const isDeprecated = repository
    .deprecatedPackages()
    .get(qualified)
    ?.some(({ atom }) => matchesVersion(atom, best.version));
  const doubts = [
    ...(isSingle && need.role === "runtime"
      ? [`${qualified} is built for one Python; if it is imported, set DISTUTILS_SINGLE_IMPL`]
      : []),
    ...(home.otherProject
      ? [`check that ${qualified}, which is the project ${home.otherProject}, can stand for ${need.name}`]
      : []),
    ...extraDoubts(need, home, flags),
  ];
  const pythons = iuse && hasTargets && !isSingle ? pythonsOf(best) : undefined;
  return {
    ...nameOf(home),
    need,
    versions: candidates.map(({ version }) => version),
    pythons,
    flags: [...new Set([...flags, ...bindings])],
    freeThreaded: pythonsIn(iuse ?? [], "python_targets_", "t"),
    hasTargets: hasTargets && !isSingle,
    doubts,
    remark: isDeprecated && !need.isImplied ? `${qualified} is deprecated` : undefined,
  };
}

export function linkToDraft(need: Need, draft: Draft): Link {
  const flags = need.extras.filter((extra) => draft.extras.includes(extra));
  const doubts = extraDoubts(need, draft, flags);
  return {
    ...nameOf(draft),
    need,
    versions: [draft.version],
    draft,
    flags,
    hasTargets: true,
    doubts,
  };
}

/** `reason` is undefined when the package may well exist in a master that was not found. */
export function linkToNothing(need: Need, home: Home, reason: string | undefined): Link {
  const isReported = reason && (!need.isImplied || home.ebuilds.length > 0);
  const doubts = [...(isReported ? [reason] : []), ...extraDoubts(need, home, [])];
  const versions = home.ebuilds.map(({ version }) => version);
  return { ...nameOf(home), need, versions, flags: [], hasTargets: true, doubts };
}

function nameOf({ category, name }: PackageName): PackageName {
  return { category, name };
}

export function extrasWithoutFlag({ need, flags }: Pick<Link, "need" | "flags">): string[] {
  return need.extras.filter((extra) => !flags.map(normalizeName).includes(extra));
}

function extraDoubts(need: Need, provider: PackageName, flags: readonly string[]): string[] {
  const lacking = extrasWithoutFlag({ need, flags });
  if (lacking.length === 0) return [];
  return [`add what ${need.name}[${lacking.join(",")}] needs; ${qualifiedNameOf(provider)} has no USE flag for it`];
}

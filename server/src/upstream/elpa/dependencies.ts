import { reasonOf } from "../../base/errors";
import { qualifiedNameOf } from "../../pms/identity";
import { compareVersions, type Version } from "../../pms/version";
import { UnusableProject } from "../drafting/due";
import { quoted } from "../drafting/notes";
import { withConfig } from "../drafting/project-list";
import { listedReleases, type ListedRelease } from "./archive/archives";
import { isElpaName } from "./archive/known-archives";
import type { Sources } from "./archive/sources";
import { archivesFor, dependencyArchivesFor, type Context } from "./context";
import { firstEmacsWith } from "./emacs/builtins";
import type { Requirement } from "./emacs/description";
import { compareVersionLists, joinVersion, pvOf, withoutFinalZeros, type VersionList } from "./emacs/versions";
import { homeOf, versionsAt, type Home } from "./homes";
import { undeclaredPackagesOf } from "./undeclared";

/** NEED_EMACS is raised this far to spare a dependency. Beyond it, a package from the archive shuts out fewer users. */
const COMMON_EMACS: VersionList = [28, 2];

export interface Dependency {
  readonly requirement: Requirement;
  readonly home: Home;
  /** Undefined where any version will do. */
  readonly bound: Version | undefined;
  /** Where no repository has a version that fits: the archive's release, or why there is none. */
  readonly lack?: { readonly release?: ListedRelease; readonly cause?: string };
}

export interface Needs {
  /** Empty where the eclass's default is enough. */
  readonly emacs: VersionList;
  /** The built-in package for which `emacs` is later than upstream says. */
  readonly raisedFor: Requirement | undefined;
  readonly dependencies: readonly Dependency[];
  /** Requirements that no atom can name. */
  readonly problems: readonly string[];
  /** The packages that some of its files load without that. */
  readonly undeclared: readonly string[];
}

export function atomOf({ home, bound }: Dependency): string {
  return bound ? `>=${qualifiedNameOf(home)}-${bound.base}` : qualifiedNameOf(home);
}

export function requirementText({ name, least }: Requirement): string {
  return withoutFinalZeros(least).length > 0 ? `${name} ${joinVersion(least)}` : name;
}

export async function needsOf(context: Context, release: Sources): Promise<Needs> {
  const strictest = new Map<string, Requirement>();
  const problems: string[] = [];
  for (const each of release.requirements.toSorted((left, right) => compareVersionLists(left.least, right.least))) {
    if (!isElpaName(each.name)) problems.push(`upstream requires ${quoted(each.name)}, which no package can be named`);
    else if (each.name !== release.name) strictest.set(each.name, each);
  }
  const usual = context.eclass().least;
  const stated = strictest.get("emacs")?.least ?? [];
  strictest.delete("emacs");
  let emacs = compareVersionLists(stated, usual) > 0 ? stated : usual;
  let raisedFor: Requirement | undefined;
  const isInEmacs = (first: VersionList | undefined) => first !== undefined && compareVersionLists(first, emacs) <= 0;
  const dependencies: Dependency[] = [];
  for (const requirement of strictest.values()) {
    const first = firstEmacsWith(requirement);
    if (isInEmacs(first)) continue;
    const isCommon = first !== undefined && compareVersionLists(first, COMMON_EMACS) <= 0;
    const dependency = isCommon ? undefined : await dependencyOn(context, release, requirement);
    if (first && (!dependency || dependency.lack?.cause)) [emacs, raisedFor] = [first, requirement];
    else if (dependency) dependencies.push(dependency);
  }
  const nameOf = ({ home }: Dependency) => qualifiedNameOf(home);
  return {
    emacs: emacs === usual ? [] : emacs,
    raisedFor,
    dependencies: dependencies
      .filter(({ requirement }) => !isInEmacs(firstEmacsWith(requirement)))
      .sort((left, right) => (nameOf(left) < nameOf(right) ? -1 : 1)),
    problems,
    undeclared: await undeclaredPackagesOf(context, release),
  };
}

async function dependencyOn(
  context: Context,
  { archive }: ListedRelease,
  requirement: Requirement,
): Promise<Dependency> {
  const { name, least } = requirement;
  const wanted = withConfig(context.config, { name });
  const at = (home: Home, planned?: Version): Dependency => {
    const neighbours = planned ? [planned] : versionsAt(home);
    return { requirement, home, bound: withoutFinalZeros(least).length > 0 ? boundOf(least, neighbours) : undefined };
  };
  const isMet = ({ home, bound }: Dependency) =>
    versionsAt(home).some((version) => !bound || compareVersions(version, bound) >= 0);
  const byName = at(homeOf(context, wanted));
  if (isMet(byName)) return byName;
  const archives = wanted.archive ? archivesFor(context, wanted) : dependencyArchivesFor(context, archive);
  try {
    const [release] = await listedReleases(context, archives, name, withoutFinalZeros(least));
    const home = homeOf(context, wanted, release.url);
    return isMet(at(home)) ? at(home) : { ...at(home, pvOf(release.version, versionsAt(home))), lack: { release } };
  } catch (error) {
    return { ...byName, lack: { cause: reasonOf(error, UnusableProject) } };
  }
}

/** As upstream writes it, unless that would shut out a version that Emacs accepts, as 1.0.0 would 1.0. */
function boundOf(least: VersionList, neighbours: readonly Version[]): Version | undefined {
  const [written, alike] = [pvOf(least), pvOf(least, neighbours)];
  return written && alike && compareVersions(alike, written) < 0 ? alike : written;
}

import { analyseFile } from "../../analysis/analyse";
import { UserError } from "../../base/errors";
import { groupBy } from "../../base/lazy";
import { parentOf } from "../../base/paths";
import { identityFromPath } from "../../pms/identity";
import { compareVersions, isLive, parseVersion } from "../../pms/version";
import type { Workspace } from "../../repository/workspace";
import { withFollowUps, type Job, type Plan } from "../../changes/plan";
import { openContext } from "./context";
import { plainLine } from "./ebuild/notes";
import { buildSystemOf } from "./python/build-system";
import { isProjectName, normalizeName } from "./python/names";
import { extrasNamedIn } from "./python/requirements";
import { nameIn } from "./python/test-suite";
import { gentooVersionOf, isPreRelease } from "./python/versions";
import { pypiIdsIn } from "./tree/package-tree";
import { chooseRelease, knownReleases } from "./index/choose-release";
import { releaseSources, type Sources } from "./index/sources";

export interface NewerVersion {
  /** As upstream spells it. */
  readonly version: string;
  readonly pv: string;
  readonly isPreRelease: boolean;
}

/** The project that an ebuild fetches through pypi.eclass, or that its metadata.xml names. Asks no server. */
export function pypiProjectOf(workspace: Workspace, ebuildPath: string): string | undefined {
  const evaluation = analyseFile(workspace, ebuildPath)?.evaluation;
  const named = evaluation?.eclasses.some(({ name }) => name === "pypi")
    ? evaluation.variable("PYPI_PN")?.text
    : undefined;
  return named && isProjectName(named) ? normalizeName(named) : pypiIdsIn(workspace, parentOf(ebuildPath))[0];
}

/** Newest first, without yanked ones. Empty for a package that is not from PyPI. */
export async function newerPypiVersions(workspace: Workspace, ebuildPath: string, job: Job): Promise<NewerVersion[]> {
  const project = pypiProjectOf(workspace, ebuildPath);
  const current = identityFromPath(ebuildPath)?.version;
  if (!project || !current) return [];
  const { index } = openContext(workspace, { overlay: ebuildPath }, job);
  return (await knownReleases(index, project)).flatMap(({ version, yanked }) => {
    const pv = parseVersion(gentooVersionOf(version) ?? "");
    const isNewer = pv && yanked === undefined && compareVersions(pv, current) > 0;
    return isNewer ? [{ version, pv: pv.base, isPreRelease: isPreRelease(version) }] : [];
  });
}

/** A bump's plan with what upstream changed among its warnings. An index that fails does not stop the bump. */
export async function withRequirementChanges(
  workspace: Workspace,
  plan: Plan,
  ebuildPath: string,
  newVersion: string,
  job: Job,
): Promise<Plan> {
  const pv = parseVersion(newVersion)?.base;
  if (!pv || isLive({ base: pv }) || pv === identityFromPath(ebuildPath)?.version.base) return plan;
  const changes = await pypiRequirementChanges(workspace, ebuildPath, pv, job).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    return [`Upstream's requirements were not compared. ${error.message}`];
  });
  const path = plan.open ?? ebuildPath;
  return withFollowUps(
    plan,
    changes.map((message) => ({ message, path })),
  );
}

/** A sentence for each difference in what upstream requires, from the ebuild's version to `newPv`. */
export async function pypiRequirementChanges(
  workspace: Workspace,
  ebuildPath: string,
  newPv: string,
  job: Job,
): Promise<string[]> {
  const project = pypiProjectOf(workspace, ebuildPath);
  const current = identityFromPath(ebuildPath)?.version.base;
  if (!project || !current) return [];
  const context = openContext(workspace, { overlay: ebuildPath }, job);
  const releases = await knownReleases(context.index, project);
  const factsAt = async (pv: string): Promise<Facts> =>
    factsOf(await releaseSources(context, chooseRelease(project, releases, pv)));
  const [before, after] = [await factsAt(current), await factsAt(newPv)];
  if (!before.areRequirementsKnown || !after.areRequirementsKnown)
    return [`${project} computes its requirements when it is built; compare them by hand.`];
  return [...new Set([...after.values.keys(), ...before.values.keys()])].flatMap((subject) => {
    const [old, current] = [before.values.get(subject), after.values.get(subject)];
    if (old === current) return [];
    if (old === undefined) return `Upstream added ${subject}: ${current}`;
    return current === undefined
      ? `Upstream dropped ${subject}: ${old}`
      : `Upstream changed ${subject} from ${old} to ${current}`;
  });
}

interface Facts {
  readonly areRequirementsKnown: boolean;
  /** By subject, such as "the requirement six". */
  readonly values: ReadonlyMap<string, string | undefined>;
}

function factsOf({ project, wheelNames }: Sources): Facts {
  const { requirements, requiresPython } = project.metadata;
  const build = buildSystemOf(project, wheelNames);
  const listed = (kind: string, lines: readonly string[]): [string, string][] => {
    const groups = groupBy(lines, (line) =>
      [`the ${kind} ${nameIn(line)}`, ...extrasNamedIn(line)].join(" of the extra "),
    );
    return [...groups].map(([subject, members]) => [subject, members.map(spelledAlike).sort().join(" and ")]);
  };
  const values = new Map([
    ["the Python versions", requiresPython && plainLine(requiresPython).replaceAll(" ", "")],
    ["the build backend", build.backend?.spellings[0] ?? (build.declared && plainLine(build.declared))],
    ...listed("requirement", requirements ?? []),
    ...listed("build requirement", build.requirements),
  ]);
  return { areRequirementsKnown: requirements !== undefined, values };
}

/** Tools differ in spaces, brackets, quotes and the order of clauses. */
function spelledAlike(line: string): string {
  const [, extras = "", specifier = "", marker] =
    /^[\w.-]*\s*(\[[^\]]*\])?([^;]*)(?:;(.*))?$/.exec(plainLine(line)) ?? [];
  const clauses = specifier
    .replace(/[\s()]/g, "")
    .split(",")
    .sort()
    .reverse()
    .join(",");
  const condition = marker
    ?.replaceAll("'", '"')
    .replace(/\s*([=!<>~]=?)\s*/g, " $1 ")
    .trim();
  return `${nameIn(line)}${extras}${clauses}${condition ? `; ${condition}` : ""}`;
}

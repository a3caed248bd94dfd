import { analyseFile } from "../../analysis/analyse";
import { groupBy, lazy } from "../../base/lazy";
import { baseName, parentOf } from "../../base/paths";
import type { Job } from "../../changes/plan";
import { parseVersion } from "../../pms/version";
import type { Workspace } from "../../repository/workspace";
import { packagingOf } from "../packaging";
import type { Needs, Upstream, UpstreamProject } from "../upstream";
import { openContext } from "./context";
import { plainLine } from "./ebuild/notes";
import { planProject, planTracked } from "./generate";
import { chooseRelease, knownReleases, noticesOf } from "./index/choose-release";
import { releaseSources, type Sources } from "./index/sources";
import { buildSystemOf } from "./python/build-system";
import { isProjectName, normalizeName } from "./python/names";
import { extrasNamedIn } from "./python/requirements";
import { nameIn } from "./python/test-suite";
import { gentooVersionOf, isPreRelease } from "./python/versions";
import type { GenerateRequest } from "./request";
import { pypiIdsIn } from "./tree/package-tree";

const PYPI_FILE = /^(?:mirror:\/\/pypi|https?:\/\/(?:files\.pythonhosted\.org|pypi\.(?:org|io|python\.org)))\//;

export const pypi = {
  title: "PyPI",
  key: "pypi",
  recognisedBy: "inherits pypi.eclass or has a pypi remote-id",
  recognise,
  draft: planProject,
  tracking: { example: '{"pypi": {"packages": ["NAME"]}}', draft: planTracked },
} satisfies Upstream<GenerateRequest>;

function recognise(workspace: Workspace, ebuildPath: string, job: Job, named?: string): UpstreamProject | undefined {
  const fetched = packagingOf(workspace, ebuildPath).ownUrls.find((url) => PYPI_FILE.test(url));
  const name = named ?? projectNameOf(workspace, ebuildPath) ?? (fetched && projectOfFile(fetched));
  if (!name) return undefined;
  const context = lazy(() => openContext(workspace, { overlay: ebuildPath }, job));
  const releases = () => knownReleases(context().index, name);
  return {
    name,
    isInSrcUri: fetched !== undefined,
    releases: async () =>
      (await releases()).flatMap(({ version: upstreamVersion, yanked }) => {
        const version = yanked === undefined && parseVersion(gentooVersionOf(upstreamVersion) ?? "");
        return version ? { version, upstreamVersion, isPreRelease: isPreRelease(upstreamVersion) } : [];
      }),
    needsOf: async (pv) => needsIn(await releaseSources(context(), chooseRelease(name, await releases(), pv))),
    notices: () => releases().then(() => noticesOf(context().index, name)),
  };
}

/** The project that an ebuild fetches through pypi.eclass, or that its metadata.xml names. */
function projectNameOf(workspace: Workspace, ebuildPath: string): string | undefined {
  const evaluation = analyseFile(workspace, ebuildPath)?.evaluation;
  const named = evaluation?.eclasses.some(({ name }) => name === "pypi")
    ? evaluation.variable("PYPI_PN")?.text
    : undefined;
  return named && isProjectName(named) ? normalizeName(named) : pypiIdsIn(workspace, parentOf(ebuildPath))[0];
}

/** The name of an sdist or a wheel begins with the project's. */
function projectOfFile(url: string): string {
  return normalizeName(baseName(url).replace(/-\d[^-]*(?:\.tar\.\w+|\.zip|-.*\.whl)$/, ""));
}

function needsIn({ project, wheelNames }: Sources): Needs | undefined {
  const { requirements, requiresPython } = project.metadata;
  if (!requirements) return undefined;
  const build = buildSystemOf(project, wheelNames);
  const listed = (kind: string, lines: readonly string[]): [string, string][] => {
    const groups = groupBy(lines, (line) =>
      [`the ${kind} ${nameIn(line)}`, ...extrasNamedIn(line)].join(" of the extra "),
    );
    return [...groups].map(([subject, members]) => [subject, members.map(spelledAlike).sort().join(" and ")]);
  };
  return new Map([
    ["the Python versions", requiresPython && plainLine(requiresPython).replaceAll(" ", "")],
    ["the build backend", build.backend?.spellings[0] ?? (build.declared && plainLine(build.declared))],
    ...listed("requirement", requirements),
    ...listed("build requirement", build.requirements),
  ]);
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

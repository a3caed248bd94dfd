import { analyseFile } from "../../analysis/analyse";
import { lazy } from "../../base/lazy";
import { baseName, parentOf } from "../../base/paths";
import { withoutCredentials } from "../../base/urls";
import type { Job } from "../../changes/plan";
import { parseVersion } from "../../pms/version";
import type { Workspace } from "../../repository/workspace";
import { packagingOf } from "../packaging";
import type { PublishedArchive, Upstream, UpstreamProject } from "../upstream";
import { projectChoices, versionChoices } from "./choices";
import { openContext, type Context } from "./context";
import { pypiForm } from "./form";
import { planProject, planTracked } from "./generate";
import { chooseRelease, knownReleases, noticesOf } from "./index/choose-release";
import type { Release } from "./index/package-index";
import { isProjectName, normalizeName } from "./python/names";
import { gentooVersionOf, isPreRelease } from "./python/versions";
import type { SyncRequest } from "./request";
import { pypiIdsIn } from "./tree/package-tree";

const PYPI_FILE = /^(?:mirror:\/\/pypi|https?:\/\/(?:files\.pythonhosted\.org|pypi\.(?:org|io|python\.org)))\//;

export const pypi = {
  title: "PyPI",
  key: "pypi",
  recognisedBy: "inherits pypi.eclass or has a pypi remote-id",
  recognise,
  generator: {
    form: pypiForm,
    versions: versionChoices,
    choices: projectChoices,
    draft: planProject,
    draftTracked: planTracked,
    trackedProject,
  },
} satisfies Upstream;

function recognise(workspace: Workspace, ebuildPath: string, job: Job, named?: string): UpstreamProject | undefined {
  const fetched = packagingOf(workspace, ebuildPath).ownUrls.find((url) => PYPI_FILE.test(url));
  const name = named ?? projectNameOf(workspace, ebuildPath) ?? (fetched && projectOfFile(fetched));
  if (!name) return undefined;
  const context = lazy(() => openContext(workspace, { overlay: ebuildPath }, job));
  return { ...projectNamed(name, ebuildPath, context), isInSrcUri: fetched !== undefined };
}

/** An ebuild for a private index need not name its project. */
function trackedProject(workspace: Workspace, request: SyncRequest, ebuildPath: string, job: Job): UpstreamProject {
  const context = openContext(workspace, request, job);
  const pn = baseName(parentOf(ebuildPath));
  const listed = context.config.packages.find((entry) => entry.pn === pn)?.name;
  return projectNamed(projectNameOf(workspace, ebuildPath) ?? normalizeName(listed ?? pn), ebuildPath, () => context);
}

function projectNamed(name: string, ebuildPath: string, context: () => Context): UpstreamProject {
  const releases = () => knownReleases(context().index, name);
  return {
    name,
    isInSrcUri: true,
    releases: async () =>
      (await releases()).flatMap(({ version: upstreamVersion, yanked }) => {
        const version = yanked === undefined && parseVersion(gentooVersionOf(upstreamVersion) ?? "");
        return version ? { version, upstreamVersion, isPreRelease: isPreRelease(upstreamVersion) } : [];
      }),
    async needsOf(pv) {
      const metadata = await context().index.wheelMetadata(chooseRelease(name, await releases(), pv));
      return metadata && (metadata.requirements ?? []);
    },
    archiveOf: async (pv) => archiveIn(context(), chooseRelease(name, await releases(), pv), ebuildPath),
    notices: () => releases().then(() => noticesOf(context().index, name)),
  };
}

/** The project that an ebuild fetches through pypi.eclass, or that its metadata.xml names. */
function projectNameOf(workspace: Workspace, ebuildPath: string): string | undefined {
  const named =
    inheritsPypi(workspace, ebuildPath) && analyseFile(workspace, ebuildPath)?.evaluation.variable("PYPI_PN")?.text;
  return named && isProjectName(named) ? normalizeName(named) : pypiIdsIn(workspace, parentOf(ebuildPath))[0];
}

function inheritsPypi(workspace: Workspace, ebuildPath: string): boolean {
  return analyseFile(workspace, ebuildPath)?.evaluation.eclasses.some(({ name }) => name === "pypi") ?? false;
}

/** The name of an sdist or a wheel begins with the project's. */
function projectOfFile(url: string): string {
  return normalizeName(baseName(url).replace(/-\d[^-]*(?:\.tar\.\w+|\.zip|-.*\.whl)$/, ""));
}

function archiveIn(
  { workspace, index }: Context,
  { sdist }: Release,
  ebuildPath: string,
): PublishedArchive | undefined {
  if (!sdist) return undefined;
  const own = withoutCredentials(sdist.url);
  return {
    name: sdist.name,
    url: own,
    isAt: (url) =>
      url === own || (baseName(url) === sdist.name && (PYPI_FILE.test(url) || inheritsPypi(workspace, ebuildPath))),
    download: () => index.download(sdist),
  };
}

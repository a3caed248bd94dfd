import { analyseFile } from "../../analysis/analyse";
import { UserError } from "../../base/errors";
import { lazy } from "../../base/lazy";
import type { Job } from "../../changes/plan";
import { parseVersion } from "../../pms/version";
import type { Workspace } from "../../repository/workspace";
import { entryOf } from "../drafting/project-list";
import type { SyncRequest } from "../drafting/request";
import { packagingOf } from "../packaging";
import type { Upstream, UpstreamProject } from "../upstream";
import { archiveNamed, fileNameOf, listedReleases, type ListedRelease, type ReleaseFile } from "./archive/archives";
import { packageOfPage } from "./archive/known-archives";
import { downloadRelease } from "./archive/sources";
import { archivesFor, openContext, type Context } from "./context";
import { compareVersionLists, isPreRelease, joinVersion, pvOf, versionListOf, versionListOfPv } from "./emacs/versions";
import { elpaForm } from "./form";
import { packageChoices, planPackage, planTracked, versionChoices } from "./generate";
import { homeOf, versionsAt } from "./homes";

/** GNU ELPA compresses a release when the next one comes. */
const RELEASE_URL = /^(https?:\/\/[^\s?#]+\/)([\w@][\w+.@-]*)-(\d[\w.]*?)\.(tar|el)(?:\.lz)?$/;

export interface ElpaProject extends UpstreamProject {
  readonly context: () => Context;
  /** The file that the ebuild fetches from an archive. */
  readonly fetched: ReleaseFile | undefined;
  /** What the index lists for a PV. */
  listedAs(pv: string): Promise<ListedRelease | undefined>;
}

export const elpa = {
  title: "ELPA",
  key: "elpa",
  recognisedBy: "fetches from an Emacs package archive or has its page there in HOMEPAGE",
  recognise,
  generator: {
    form: elpaForm,
    versions: versionChoices,
    choices: packageChoices,
    draft: planPackage,
    draftTracked: planTracked,
    trackedProject,
  },
} satisfies Upstream;

export function isElpaProject(project: UpstreamProject): project is ElpaProject {
  return "listedAs" in project;
}

function recognise(workspace: Workspace, ebuildPath: string, job: Job, named?: string): ElpaProject | undefined {
  const packaging = packagingOf(workspace, ebuildPath);
  const fetched = fetchedBy(workspace, ebuildPath);
  const page = packaging.homepages.map(packageOfPage).find(Boolean);
  const name = named ?? fetched?.name ?? page?.name;
  if (name === undefined) return undefined;
  const context = lazy(() => openContext(workspace, ebuildPath, job));
  const archive = fetched?.archive.url ?? page?.archive.name;
  const listed = () => {
    const wanted = { name, archive: entryOf(context().config, name)?.archive ?? archive };
    return listedReleases(context(), archivesFor(context(), wanted), name);
  };
  const pvIn = ({ version }: ListedRelease) => {
    const home = homeOf(context(), { name, category: packaging.category, pn: packaging.name });
    return pvOf(version, versionsAt(home));
  };
  async function listedAs(pv: string): Promise<ListedRelease | undefined> {
    const version = parseVersion(pv);
    const list = version && versionListOfPv(version);
    return (await listed()).find(
      (each) => pvIn(each)?.base === pv || (list && compareVersionLists(each.version, list) === 0),
    );
  }
  return {
    name,
    isInSrcUri: fetched !== undefined,
    context,
    fetched,
    listedAs,
    releases: async () =>
      (await listed()).flatMap((release) => {
        const version = pvIn(release);
        return version
          ? { version, upstreamVersion: joinVersion(release.version), isPreRelease: isPreRelease(release.version) }
          : [];
      }),
    async archiveOf(pv) {
      const isOwn = pv === packaging.version.base;
      const release = isOwn ? fetched : fetched && (await listedAs(pv));
      if (release?.kind !== "tar") return undefined;
      const url = release.archive.url + fileNameOf(release);
      const download = async () => (await downloadRelease(context(), release, { mayBeGone: isOwn })).bytes;
      return { name: fileNameOf(release), url, isAt: (other) => other === url, download };
    },
  };
}

/** An ebuild that was written by hand need not name its archive. */
function trackedProject(workspace: Workspace, request: SyncRequest, ebuildPath: string, job: Job): UpstreamProject {
  const { name: pn } = packagingOf(workspace, ebuildPath);
  const listed = openContext(workspace, request.overlay, job).config.packages.find((entry) => entry.pn === pn);
  const project = recognise(workspace, ebuildPath, job, listed?.name) ?? recognise(workspace, ebuildPath, job, pn);
  if (!project) throw new UserError(`${ebuildPath} is not an Emacs package.`);
  return project;
}

/** Any folder may be an archive, so a tar file elsewhere than in a known one counts only for an Emacs package. */
function fetchedBy(workspace: Workspace, ebuildPath: string): ReleaseFile | undefined {
  const inheritsElisp = () =>
    analyseFile(workspace, ebuildPath)?.evaluation.inherits.some(({ name }) => name === "elisp");
  for (const url of packagingOf(workspace, ebuildPath).urls) {
    const [, folder = "", name = "", written = "", ending] = RELEASE_URL.exec(url) ?? [];
    const version = versionListOf(written);
    if (!version || joinVersion(version) !== written || !URL.canParse(folder)) continue;
    const archive = archiveNamed(folder);
    if (archive.known ?? inheritsElisp()) return { archive, name, version, kind: ending === "tar" ? "tar" : "single" };
  }
  return undefined;
}

import { UserError } from "../../../base/errors";
import { getOrCompute, memoize } from "../../../base/lazy";
import { withoutCredentials } from "../../../base/urls";
import type { Job } from "../../../changes/plan";
import { askFor, textOf, unlessNotFound } from "../../documents";
import { UnusableProject } from "../../drafting/due";
import { quoted } from "../../drafting/notes";
import type { DraftContext } from "../../drafting/package-files";
import type { Description } from "../emacs/description";
import { compareVersionLists, joinVersion, type VersionList } from "../emacs/versions";
import { readArchiveContents, type ArchiveContents } from "./contents";
import { isElpaName, KNOWN_ARCHIVES, type KnownArchive } from "./known-archives";

export interface PackageArchive {
  readonly title: string;
  /** What ebuilds fetch from. It ends in a slash, and has no credentials. */
  readonly url: string;
  /** What is asked: the same with its credentials, or a mirror. */
  readonly askedUrl: string;
  readonly known: KnownArchive | undefined;
}

/** Enough to name a release's file. */
export interface ReleaseFile extends Pick<Description, "name" | "version" | "kind"> {
  readonly archive: PackageArchive;
}

export interface ListedRelease extends Description, ReleaseFile {}

export type Asker = Pick<DraftContext, "workspace" | "job">;

export function archiveNamed(nameOrUrl: string): PackageArchive {
  const named = KNOWN_ARCHIVES.find(({ name }) => name === nameOrUrl.toLowerCase());
  if (!named && !isArchiveUrl(nameOrUrl)) {
    const names = KNOWN_ARCHIVES.map(({ name }) => name).join(", ");
    throw new UserError(
      `${quoted(withoutCredentials(nameOrUrl))} is no archive. Give one of ${names}, or the http or https URL of a folder.`,
    );
  }
  const askedUrl = named?.url ?? new URL(nameOrUrl).href.replace(/(?:\/archive-contents|\/*)$/, "/");
  const url = withoutCredentials(askedUrl);
  const known = KNOWN_ARCHIVES.find((each) => each.url === url.replace(/^http:/, "https:"));
  return { title: known?.title ?? url, url, askedUrl, known };
}

function isArchiveUrl(text: string): boolean {
  return /^https?:\/\/[^\s?#]+$/i.test(text) && URL.canParse(text);
}

export function fileNameOf({ name, version, kind }: Omit<ReleaseFile, "archive">): string {
  return `${name}-${joinVersion(version)}.${kind === "tar" ? "tar" : "el"}`;
}

const indexesOf = memoize<Job, Map<string, Promise<ArchiveContents | undefined>>>(() => new Map());

/** Read once in a job. Undefined where the server has no index. */
function contentsOf(
  { workspace, job }: Asker,
  { title, askedUrl }: PackageArchive,
): Promise<ArchiveContents | undefined> {
  const url = `${askedUrl}archive-contents`;
  return getOrCompute(indexesOf(job), url, async () => {
    job.progress(`Reading the index of ${title}`);
    const document = await unlessNotFound(askFor(workspace.host, job, url));
    return document && readArchiveContents(textOf(document), withoutCredentials(url));
  });
}

/** Newest first, from the first of `archives` that has the package in version `least` or later. */
export async function listedReleases(
  asker: Asker,
  archives: readonly PackageArchive[],
  name: string,
  least: VersionList = [],
): Promise<[ListedRelease, ...ListedRelease[]]> {
  if (!isElpaName(name)) throw new UnusableProject(`${quoted(name)} cannot be the name of a package's file.`);
  const lacks: string[] = [];
  let hasIndex = false;
  for (const archive of archives) {
    const contents = await contentsOf(asker, archive);
    hasIndex ||= contents !== undefined;
    const listed = contents?.get(name);
    const [newest, ...others] = (listed ?? []).map((release) => ({ ...release, archive }));
    if (newest && (least.length === 0 || compareVersionLists(newest.version, least) >= 0)) return [newest, ...others];
    if (newest) lacks.push(`${archive.title} has only ${name} ${joinVersion(newest.version)}.`);
    else if (listed) lacks.push(`The entry of ${name} in the index of ${archive.title} cannot be read.`);
  }
  if (!hasIndex) {
    const urls = archives.map(({ askedUrl }) => withoutCredentials(askedUrl));
    throw new UserError(`No Emacs package archive is at ${urls.join(" or ")}: archive-contents is not found there.`);
  }
  const titles = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(archives.map(({ title }) => title));
  throw new UnusableProject(lacks.join(" ") || `There is no package named ${name} on ${titles}.`);
}

import { decodedUrlPart } from "../../base/urls";
import { pageOf, remoteIdOf } from "../../repository/remote-ids";
import type { RemoteId } from "../../repository/metadata-xml";

/** A download from a git repository. */
export interface ForgeDownload {
  readonly repository: string;
  /** The tag or commit. Where the URL can be read in several ways, each of them. */
  readonly refs: readonly string[];
}

const ARCHIVE = String.raw`\.(?:tar(?:\.\w+)?|tgz|tbz2?|txz|zip)`;
const OWNED = String.raw`[^/]+/[^/]+/[^/]+`;

/** Matched against HOST/PATH. Each gives the repository, and the text that holds the ref. */
const LAYOUTS = [
  // GitLab
  String.raw`(.+?)/-/archive/(.+?)(?:/[^/]+)?${ARCHIVE}$`,
  String.raw`(.+?)/-/(?:releases|raw)/([^/]+)/`,
  String.raw`(.+?)/(?:-/|uploads/[\da-f]{32}/)()`,
  // GitHub, Gitea, Forgejo, SourceHut and Bitbucket
  String.raw`(${OWNED})/(?:releases|refs)/download/(.+)/[^/]+$`,
  String.raw`(${OWNED})/(?:archive|get)/(.+?)(?:${ARCHIVE})?$`,
  String.raw`(github\.com/[^/]+/[^/]+)/(?:tarball|zipball|tar\.gz|zip|legacy\.tar\.gz)/(.+)$`,
  String.raw`(github\.com/[^/]+/[^/]+)/(?:raw|blob)/((?:refs/tags/)?[^/]+)/`,
  String.raw`(pagure\.io/.+?)/archive/([^/]+)/`,
  // Gitiles
  String.raw`(.+?)/\+archive/(.+)${ARCHIVE}$`,
].map((pattern) => new RegExp(`^${pattern}`));
const CGIT_SNAPSHOT = new RegExp(String.raw`^(.+/([^/]+?)(?:\.git)?)/snapshot/(.+)${ARCHIVE}$`);

/** Remote-ids whose page is a git repository. */
const GIT_SITES = ["github", "gitlab", "codeberg", "bitbucket", "freedesktop-gitlab", "gnome-gitlab", "kde-invent"];
const OTHER_GIT_SITES: Readonly<Record<string, string | undefined>> = {
  sourcehut: "https://git.sr.ht/*",
  gentoo: "https://anongit.gentoo.org/git/*.git",
  savannah: "https://git.savannah.gnu.org/git/*.git",
  "savannah-nongnu": "https://git.savannah.nongnu.org/git/*.git",
};

export function forgeDownloadAt(url: string): ForgeDownload | undefined {
  const [, scheme, written] = /^(https?):\/\/([^?#]+)/.exec(url) ?? [];
  // SourceHut's Mercurial has the same layout.
  if (!written || written.startsWith("hg.")) return undefined;
  const place = decodedUrlPart(written)
    .replace(/\/{2,}/g, "/")
    .replace(/^(?:(?:www|codeload)\.github\.com|api\.github\.com\/repos)\//, "github.com/")
    .replace(/^raw\.githubusercontent\.com\/([^/]+\/[^/]+)/, "github.com/$1/raw");
  const [, snapshotOf, project = "", snapshot] = CGIT_SNAPSHOT.exec(place) ?? [];
  if (snapshot) {
    // cgit puts the project's name in front, and drops a `v`.
    const bare = snapshot.startsWith(`${project}-`) ? snapshot.slice(project.length + 1) : snapshot;
    return { repository: `${scheme}://${snapshotOf}`, refs: [`v${bare}`, bare, snapshot] };
  }
  const match = LAYOUTS.map((layout) => layout.exec(place)).find(Boolean);
  if (!match) return undefined;
  const ref = match[2]?.replace(/^refs\/(?:tags|heads)\//, "") ?? "";
  // After the ref, GitHub takes any name for the file.
  const refs = ref === "" ? [] : ref.includes("/") ? [ref, ref.replace(/\/[^/]*$/, "")] : [ref];
  return { repository: `${scheme}://${match[1]}`, refs };
}

export function repositoryOfRemoteId(remote: RemoteId): string | undefined {
  const page = pageOf(remote);
  if (GIT_SITES.includes(remote.type)) return page;
  const site = Object.hasOwn(OTHER_GIT_SITES, remote.type) ? OTHER_GIT_SITES[remote.type] : undefined;
  return page && site?.replace("*", () => encodeURI(remote.id));
}

/** For any page of a project on a known forge. */
export function repositoryOfPage(url: string): string | undefined {
  const remote = remoteIdOf(url.replace(/^https?:\/\/(?:www\.|git\.(?=sr\.ht))?/, "https://"));
  return remote && repositoryOfRemoteId(remote);
}

/** A host that serves git:// or ssh:// nearly always serves the same path over HTTPS. */
export function overHttp(cloneUrl: string): string {
  return cloneUrl.replace(/^(?:git|(?:git\+)?ssh):\/\/(?:[^/@]*@)?/, "https://").replace(/\/+$/, "");
}

export function isSameRepository(left: string, right: string): boolean {
  const plain = (url: string) => url.replace(/^\w+:\/\/|\.git$/g, "").toLowerCase();
  return plain(left) === plain(right);
}

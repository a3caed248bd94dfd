import { baseName } from "../../base/paths";
import { withoutCredentials } from "../../base/urls";
import type { Job } from "../../changes/plan";
import type { Workspace } from "../../repository/workspace";
import { isDependencyBundle, packagingOf, type Downloads, type Packaging } from "../packaging";
import type { ReleaseQuery, Upstream, UpstreamProject, UpstreamRelease } from "../upstream";
import { familyOf } from "../versions/families";
import { releasesAmong } from "../versions/releases";
import { forgeDownloadAt, isSameRepository, overHttp, repositoryOfPage, repositoryOfRemoteId } from "./forge-urls";
import { readRefs, type Refs } from "./refs";

export const git = {
  title: "git",
  key: "git",
  recognisedBy: "names a forge in SRC_URI, EGIT_REPO_URI, HOMEPAGE or a remote-id",
  recognise,
} satisfies Upstream;

function recognise(workspace: Workspace, ebuildPath: string, job: Job, named?: string): UpstreamProject | undefined {
  const packaging = packagingOf(workspace, ebuildPath);
  const fetched = repositoryOfReleases(packaging);
  // Were SRC_URI's repository to fail, the one in a remote-id might be that from which it was forked.
  const repositories =
    named === undefined ? (fetched ? [fetched] : mentionedRepositories(packaging)) : [overHttp(named)];
  const [first, ...fallbacks] = repositories.map((repository) => ({
    name: withoutCredentials(repository),
    isInSrcUri: fetched !== undefined,
    placesReleases: true,
    releases: async (query?: ReleaseQuery) =>
      releasesIn(await readRefs(workspace.host, job, repository), repository, packaging, query),
  }));
  return first && { ...first, fallbacks };
}

function releasesIn(
  { tags, head }: Refs,
  repository: string,
  packaging: Packaging,
  query: ReleaseQuery | undefined,
): UpstreamRelease[] {
  const published = {
    names: [...tags.keys()],
    packaging,
    projectNames: [packaging.name, packaging.name.replace(/-bin$/, ""), projectOf(repository)],
    namesIn: (downloads: Downloads) => refsIn(downloads, repository),
    isLatestWork: (tag: string) => tags.get(tag) === head,
  };
  return releasesAmong(published, query).map((release) => ({ ...release, commit: tags.get(release.upstreamVersion) }));
}

function refsIn({ urls, clone }: Downloads, repository: string): string[] {
  const downloads = [
    ...urls.flatMap((url) => forgeDownloadAt(url) ?? []),
    ...(clone?.ref ? [{ repository: overHttp(clone.url), refs: [clone.ref.replace(/^refs\/tags\//, "")] }] : []),
  ];
  return downloads.flatMap((download) => (isSameRepository(download.repository, repository) ? download.refs : []));
}

function projectOf(repository: string): string {
  return baseName(repository).replace(/\.git$/, "");
}

function declaredRepositories({ remoteIds, homepages }: Packaging): string[] {
  return [...remoteIds.map(repositoryOfRemoteId), ...homepages.map(repositoryOfPage)].flatMap((url) => url ?? []);
}

/** The project's own among the repositories of SRC_URI, which may also fetch submodules and data. */
function ownAmong(packaging: Packaging, repositories: readonly string[]): string | undefined {
  const declared = declaredRepositories(packaging);
  return (
    repositories.find((repository) => declared.some((other) => isSameRepository(repository, other))) ??
    repositories.find((repository) => familyOf(projectOf(repository)) === familyOf(packaging.name))
  );
}

function repositoriesIn(urls: readonly string[]): string[] {
  return urls.flatMap((url) => forgeDownloadAt(url)?.repository ?? []);
}

/** The repository from which the ebuild fetches another tag under another version. */
function repositoryOfReleases(packaging: Packaging): string | undefined {
  const { ownUrls, clone, shifted } = packaging;
  if (clone?.ref && clone.ref !== shifted.clone?.ref) return overHttp(clone.url);
  const repositories = repositoriesIn(ownUrls);
  return ownAmong(packaging, repositories) ?? repositoriesIn(ownUrls.slice(0, 1))[0];
}

/** The likeliest first. */
function mentionedRepositories(packaging: Packaging): string[] {
  const { urls, ownUrls } = packaging;
  const cloneUrl = packaging.cloneUrl();
  const sources = urls.filter((url) => !isDependencyBundle(packaging, url));
  const declared = [
    ownAmong(packaging, repositoriesIn(sources)),
    cloneUrl && overHttp(cloneUrl),
    ...declaredRepositories(packaging),
  ].flatMap((url) => url ?? []);
  const all = declared.length === 0 && ownUrls.length === 0 ? repositoriesIn(sources.slice(0, 1)) : declared;
  return all.filter((url, index) => all.findIndex((other) => isSameRepository(url, other)) === index);
}

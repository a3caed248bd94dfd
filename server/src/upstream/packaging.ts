import { analyseFile, createAnalysis } from "../analysis/analyse";
import type { Analysis, Computed, Evaluation } from "../analysis/model";
import { UserError } from "../base/errors";
import { getOrCompute, lazy, memoize } from "../base/lazy";
import { baseName, joinPath, parentOf } from "../base/paths";
import { sourceFromText, type SourceFile } from "../base/source-file";
import type { PackageIdentity } from "../pms/identity";
import { isLive, type Version } from "../pms/version";
import { metadataXmlOf, type RemoteId } from "../repository/metadata-xml";
import type { Workspace } from "../repository/workspace";

const LIVE_VERSION = "9999";
/** Lifts a restriction for one URL, since EAPI 8. */
const URL_PREFIX = /^(?:fetch|mirror)\+/;
/** Such as `foo-1.2-deps.tar.xz`, which a packager makes for each version and hosts anywhere. */
const DEPENDENCY_BUNDLE = /[-_.](?:deps|vendor(?:ed)?|crates|node[-_]modules|dependencies|patches|patchset)\b/i;
/** Where a packager puts such files, or sources with their submodules. Its tags follow the ebuilds. */
const PACKAGERS_REPOSITORY = /[-/](?:distfiles|depfiles)\/(?:-\/)?releases\/.+\//;

/** What an ebuild downloads under some version. */
export interface Downloads {
  /** Those of SRC_URI that are known. */
  readonly urls: readonly string[];
  /** EGIT_REPO_URI, with EGIT_COMMIT. */
  readonly clone: { readonly url: string; readonly ref: string | undefined } | undefined;
  /** Without the sub-slot. */
  readonly slot: string;
}

/** What an ebuild tells of where its sources come from. It holds no analysis, so thousands fit in memory. */
export interface Packaging extends PackageIdentity, Downloads {
  /** The URLs that change with the version, bundles of dependencies aside. */
  readonly ownUrls: readonly string[];
  /** Under a version whose every number differs, which shows what depends on it. */
  readonly shifted: Downloads;
  readonly homepages: readonly string[];
  readonly remoteIds: readonly RemoteId[];
  /** Those of the package's other releases. */
  otherVersions(): Version[];
  /** EGIT_REPO_URI: its own, that of its branch for a live version, or that of a live ebuild beside it. */
  cloneUrl(): string | undefined;
  /** As if the ebuild were renamed to this version. */
  at(pv: string): Downloads;
}

export function packagingOf(workspace: Workspace, ebuildPath: string): Packaging {
  const analysis = analyseFile(workspace, ebuildPath);
  const packaging = analysis && readPackaging(analysis);
  if (!packaging) throw new UserError(`${ebuildPath} is not an ebuild that can be read.`);
  const metadata = workspace.readSource(joinPath(parentOf(ebuildPath), "metadata.xml"));
  return { ...packaging, remoteIds: metadata ? metadataXmlOf(metadata).remoteIds : [] };
}

export function isDependencyBundle({ name }: PackageIdentity, url: string): boolean {
  return DEPENDENCY_BUNDLE.test(baseName(url).replace(name, "")) || PACKAGERS_REPOSITORY.test(url);
}

/** The first group of `pattern` in the first URL that has it. */
export function captureIn(urls: readonly string[], pattern: RegExp): string | undefined {
  return urls.map((url) => pattern.exec(url)?.[1]).find(Boolean);
}

const readPackaging = memoize(({ workspace, source, identity, evaluation }: Analysis) => {
  const homepages = urlsIn(evaluation.metadata.HOMEPAGE);
  return identity && describe(workspace, source, identity, downloadsIn(evaluation), homepages);
});

function describe(
  workspace: Workspace,
  source: SourceFile,
  identity: PackageIdentity,
  downloads: Downloads,
  homepages: readonly string[],
): Omit<Packaging, "remoteIds"> {
  const { category, name, version } = identity;
  const byVersion = new Map([[version.base, downloads]]);
  function at(pv: string): Downloads {
    const renamed = sourceFromText(joinPath(parentOf(source.path), `${name}-${pv}.ebuild`), source.text);
    return getOrCompute(byVersion, pv, () => downloadsIn(createAnalysis(workspace, renamed).evaluation));
  }
  const siblings = () => workspace.repositoryOf(source.path)?.own.ebuildsOf(category, name) ?? [];
  function liveCloneUrl(): string | undefined {
    if (source.text.includes("EGIT_REPO_URI")) return at(LIVE_VERSION).clone?.url;
    const live = siblings().findLast((sibling) => isLive(sibling.version));
    const analysis = live && analyseFile(workspace, live.path);
    return analysis && downloadsIn(analysis.evaluation).clone?.url;
  }
  const hasDownloads = downloads.urls.length > 0 || downloads.clone !== undefined;
  const shifted = hasDownloads ? at(version.base.replace(/\d+/g, nextNumber)) : downloads;
  const kept = new Set(shifted.urls);
  return {
    ...identity,
    ...downloads,
    // An ebuild that refuses another version has no URLs there, and then only the text can tell.
    ownUrls: downloads.urls.filter(
      (url) => (kept.size > 0 ? !kept.has(url) : url.includes(version.base)) && !isDependencyBundle(identity, url),
    ),
    shifted,
    homepages,
    otherVersions: () =>
      siblings().flatMap((each) => (isLive(each.version) || each.version.base === version.base ? [] : each.version)),
    cloneUrl: lazy(() => downloads.clone?.url ?? liveCloneUrl()),
    at,
  };
}

function nextNumber(digits: string): string {
  return String(BigInt(digits) + 1n).padStart(digits.length, "0");
}

function downloadsIn(evaluation: Evaluation): Downloads {
  const [url] = urlsIn(evaluation.variable("EGIT_REPO_URI"));
  const ref = evaluation.variable("EGIT_COMMIT");
  return {
    urls: urlsIn(evaluation.metadata.SRC_URI),
    clone: url === undefined ? undefined : { url, ref: ref?.isKnown ? ref.text : undefined },
    slot: evaluation.metadata.SLOT.text.replace(/\/.*/s, ""),
  };
}

function urlsIn(value: Computed | undefined): string[] {
  return (
    value?.words.flatMap(({ text, isKnown }) =>
      isKnown && text.includes("://") ? text.replace(URL_PREFIX, "") : [],
    ) ?? []
  );
}

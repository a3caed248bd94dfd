// Where an sdist leaves out the tests, Gentoo builds from the forge's archive of the release's tag.

import { UserError } from "../../../base/errors";
import { MAX_ARCHIVE_BYTES, readArchive, type Archive } from "../../../distfiles/archive";
import type { SourceTree } from "../../../distfiles/source-tree";
import { collectBytes, download, HttpError } from "../../../host/download";
import { digestOf } from "../../../repository/digests";
import type { Context } from "../context";
import { quoted, type Note } from "../ebuild/notes";
import { pretendedVersionVariable } from "../python/build-system";
import { linksOf, type ForgeRepository } from "../python/links";
import { normalizeName } from "../python/names";
import { readProject, type Project } from "../python/project";
import { testSurveyOf } from "../python/test-suite";
import { isInTestFolder } from "../python/tests/test-files";
import { compareUpstreamVersions } from "../python/versions";
import { fileNameIn } from "./index-pages";
import type { Sources } from "./sources";

interface Forge {
  /** Tells its archive from the sdist: `widget-1.0.gh.tar.gz`. */
  readonly mark: string;
  path(repository: string, tag: string): string;
}

const plainPath: Forge["path"] = (_, tag) => `archive/${tag}.tar.gz`;
const GITLAB: Forge = { mark: ".gl", path: (repository, tag) => `-/archive/${tag}/${repository}-${tag}.tar.gz` };
const FORGES: Readonly<Record<string, Forge>> = {
  github: { mark: ".gh", path: plainPath },
  codeberg: { mark: ".cb", path: plainPath },
  sourcehut: { mark: ".srht", path: plainPath },
};

const BUILD_FILES = ["pyproject.toml", "setup.py", "setup.cfg"];
const VERSION_FILE = /(?:version|__about__|__init__)_*\.py$/;
const SHOWN_PATHS = 3;

/** `sources` themselves, unless they lack tests that the forge has. */
export async function withTests(context: Context, sources: Sources): Promise<Sources> {
  const { project, distfile } = sources;
  const { files, expectsTests } = testSurveyOf(project);
  const paths = files.tests.map(({ path }) => path);
  const mentionsTests = [...BUILD_FILES, "MANIFEST.in"].some((path) =>
    /\btests?\b/.test(project.tree.read(path) ?? ""),
  );
  const isWorthLooking =
    paths.length === 0 ? expectsTests || mentionsTests : files.missingHelpers.length > 0 || mayBeCut(project, paths);
  const { forge } = linksOf(project.metadata);
  // The user's own archive or tree is not replaced.
  if (!isWorthLooking || !distfile?.listed || sources.isLocal) return sources;

  const found = forge ? await findTag(context, sources, forge) : "upstream names no forge";
  if (typeof found !== "string") {
    const own = new Set(project.tree.paths);
    const hasMore =
      paths.length === 0
        ? testSurveyOf(found.project).files.tests.length > 0
        : found.project.tree.paths.some(
            (path) => isInTestFolder(path) && !own.has(path) && !/(?:^|\/)\.|\.md$/.test(path),
          );
    if (hasMore) return found;
  }
  if (paths.length > 0 || !expectsTests) return sources;
  const cause = typeof found === "string" ? found : "neither has the forge's archive";
  return { ...sources, notes: [...sources.notes, { message: `no tests are run: the sdist has none, and ${cause}` }] };
}

/** Unasked, setuptools packs tests/test*.py, but not the helpers and data beside them. */
function mayBeCut({ tree }: Project, tests: readonly string[]): boolean {
  const isAutomatic = (path: string): boolean => /^tests?\/test[^/]*\.py$/.test(path);
  return (
    tree.paths.some((path) => path.endsWith(".egg-info/SOURCES.txt")) &&
    tests.every(isAutomatic) &&
    tree.paths.filter((path) => /^tests?\//.test(path)).every(isAutomatic)
  );
}

/** The sources of the release's tag, or why there are none. */
async function findTag(context: Context, sources: Sources, repository: ForgeRepository): Promise<Sources | string> {
  const { workspace, job } = context;
  const { name, version } = sources;
  const forge = repository.type.includes("gitlab") ? GITLAB : FORGES[repository.type];
  if (!forge) return `the archives of ${repository.url} are not known here`;
  const prefixes = ["v", "", `${name}-`, `${name}-v`, "release-", "rel-", "V"];
  job.progress(`Looking for the tag of ${name} ${version}`);
  try {
    for (const tag of prefixes.map((prefix) => encodeURIComponent(prefix + version))) {
      const url = `${repository.url}/${forge.path(repository.id.replace(/.*\//, ""), tag)}`;
      const request = { url, signal: job.signal, maxBytes: MAX_ARCHIVE_BYTES };
      const bytes = await download(workspace.host, request, collectBytes).catch((error: unknown) => {
        if (!(error instanceof HttpError && error.status === 404)) throw error;
      });
      if (!bytes) continue;
      const archive = await readArchive(fileNameIn(url), bytes, job.signal);
      const folder = folderOf(archive, sources.project.tree, name);
      if (folder === undefined) continue;
      const tagged = await readProject(subtreeOf(archive, folder));
      const distfile = {
        name: fileNameIn(url),
        url,
        isOnPypi: false,
        forgeMark: forge.mark,
        topDirectory: `${archive.topDirectory}/${folder}`.slice(0, -1),
        digest: await digestOf([bytes], context.repository.layout.manifestHashes),
      };
      const notes = [...sources.notes, ...differences(sources, tagged)];
      return { ...sources, project: { ...tagged, metadata: sources.project.metadata }, distfile, notes };
    }
    return `${repository.url} has no tag for ${version}`;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return `the forge's archive could not be had: ${error.message}`;
  }
}

/** Where the project is in a repository that may hold several: empty, or with a final slash. */
function folderOf(archive: Archive, sdist: SourceTree, name: string): string | undefined {
  const folders = archive.paths.flatMap((path) => /^(.*\/|)(?:pyproject\.toml|setup\.py)$/.exec(path)?.[1] ?? []);
  const hasSameFile = (folder: string): boolean =>
    BUILD_FILES.some((file) => sdist.read(file) !== undefined && sdist.read(file) === archive.read(folder + file));
  const isNamed = (folder: string): boolean =>
    BUILD_FILES.some(
      (file) =>
        normalizeName(/\bname\s*=\s*["']?([\w.-]+)/.exec(archive.read(folder + file) ?? "")?.[1] ?? "") === name,
    );
  const shallowFirst = folders.sort((left, right) => left.length - right.length);
  return shallowFirst.find(isNamed) ?? shallowFirst.find(hasSameFile) ?? shallowFirst.find((folder) => folder === "");
}

function subtreeOf(archive: Archive, folder: string): SourceTree {
  return {
    paths: archive.paths.flatMap((path) => (path.startsWith(folder) ? path.slice(folder.length) : [])),
    read: (path) => archive.read(folder + path),
  };
}

/** A release may add generated files or a version to the tag, and a branch may have the tag's name. */
function differences({ project: { tree }, version }: Sources, tagged: Project): Note[] {
  const inTag = new Set(tagged.tree.paths);
  const code = tree.paths.filter((path) => /\/.*\.(?:py|js|css|mo)$/.test(path) && !VERSION_FILE.test(path));
  const differing = code.filter((path) => !inTag.has(path) || tree.read(path) !== tagged.tree.read(path));
  const stated = tagged.metadata.version;
  const isStatic = stated !== undefined && pretendedVersionVariable(tagged) === undefined && /^\d/.test(stated);
  const messages = [
    differing.length > 0 &&
      `the tag lacks or differs in ${quoted(differing.slice(0, SHOWN_PATHS).join(", "))} of the sdist; check that it builds the same`,
    isStatic &&
      compareUpstreamVersions(stated, version) !== 0 &&
      `the tag calls itself version ${quoted(stated)}; set the version in src_prepare`,
  ];
  return messages.flatMap((message): Note[] => (message ? [{ place: "SRC_URI", message }] : []));
}

// Where an sdist leaves out the tests or Cargo.lock, Gentoo builds from the forge's archive of the release's tag.

import { reasonOf, unlessRefused } from "../../../base/errors";
import { baseName } from "../../../base/paths";
import type { Archive } from "../../../distfiles/archive";
import type { SourceTree } from "../../../distfiles/source-tree";
import { archivesAt, tagArchivesOf, type DownloadedArchive } from "../../drafting/archives";
import { readRefs } from "../../git/refs";
import { familyOf, isMainFamily } from "../../versions/families";
import type { Context } from "../context";
import { notesOf, quoted, type Note } from "../../drafting/notes";
import { pretendedVersionVariable } from "../python/build-system";
import { linksOf, type ForgeRepository } from "../../drafting/links";
import { BUILD_FILES, normalizeName } from "../python/names";
import { readProject, type Project } from "../python/project";
import { missingSubmodulesOf } from "../python/submodules";
import { testSurveyOf } from "../python/test-suite";
import { isInTestFolder } from "../python/tests/imports";
import type { TestFiles } from "../python/tests/test-files";
import { compareUpstreamVersions } from "../python/versions";
import type { Sources } from "./sources";

const VERSION_FILE = /(?:version|__about__|__init__)_*\.py$/;
const SHOWN_PATHS = 3;

/** `sources` themselves, unless they lack tests or a Cargo.lock that the forge has. */
export async function withTests(context: Context, sources: Sources): Promise<Sources> {
  const { project, distfile } = sources;
  const { files, expectsTests } = testSurveyOf(project);
  const paths = files.tests.map(({ path }) => path);
  const lacksLock = project.tree.paths.includes("Cargo.toml") && !project.tree.paths.includes("Cargo.lock");
  const isWorthLooking = lacksLock || paths.length === 0 || files.missingHelpers.length > 0 || mayBeCut(project, files);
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
    const isBetter = hasMore || (lacksLock && found.project.tree.paths.includes("Cargo.lock"));
    const submodules = missingSubmodulesOf(found.project.tree).filter((path) => isBuiltFrom(project.tree, path));
    if (isBetter && submodules.length === 0) return found;
    if (isBetter) {
      const message = `the sdist lacks ${hasMore ? "tests" : "the Cargo.lock"} of the tag, but is kept, as the tag's archive lacks the git submodules ${quoted(submodules.join(", "))}`;
      return { ...sources, notes: [...sources.notes, { message }] };
    }
  }
  if (paths.length > 0 || !expectsTests) return sources;
  const cause = typeof found === "string" ? found : "neither has the forge's archive";
  return { ...sources, notes: [...sources.notes, { message: `no tests are run: the sdist has none, and ${cause}` }] };
}

function isBuiltFrom(tree: SourceTree, folder: string): boolean {
  const isPacked = tree.paths.some((path) => path.startsWith(`${folder}/`));
  const isNamed = [...BUILD_FILES, "MANIFEST.in"].some((file) => tree.read(file)?.includes(`${folder}/`));
  return (isPacked || isNamed) && !isInTestFolder(`${folder}/`) && !/^docs?\b/.test(folder);
}

/** Unasked, setuptools packs tests/test*.py without the helpers beside them, and MANIFEST.in often forgets the data. */
function mayBeCut({ tree }: Project, files: TestFiles): boolean {
  const beside = tree.paths.filter(isInTestFolder);
  const isAutomatic =
    tree.paths.some((path) => path.endsWith(".egg-info/SOURCES.txt")) &&
    [...beside, ...files.tests.map(({ path }) => path)].every((path) => /^tests?\/test[^/]*\.py$/.test(path));
  const readsFiles = files.all.some(({ text }) => /\b__file__\b|["']tests?\//.test(text));
  return isAutomatic || (readsFiles && beside.every((path) => path.endsWith(".py")));
}

/** The sources of the release's tag, or why there are none. */
async function findTag(context: Context, sources: Sources, repository: ForgeRepository): Promise<Sources | string> {
  const { name, version } = sources;
  const tags = tagArchivesOf(repository, name, version);
  if (!tags) return `the archives of ${repository.url} are not known here`;
  context.job.progress(`Looking for the tag of ${name} ${version}`);
  try {
    for await (const { archive, ...file } of archivesOfTags(context, sources, repository, tags.urls)) {
      const folder = folderOf(archive, sources.project.tree, name);
      if (folder === undefined) continue;
      const tagged = await readProject(subtreeOf(archive, folder));
      const distfile = {
        ...file,
        isOnPypi: false,
        forgeMark: tags.mark,
        topDirectory: `${archive.topDirectory}/${folder}`.slice(0, -1),
      };
      const notes = [...sources.notes, ...differences(sources, tagged)];
      return { ...sources, project: { ...tagged, metadata: sources.project.metadata }, distfile, notes };
    }
    return `${repository.url} has no tag for ${version}`;
  } catch (error) {
    return `the forge's archive could not be had: ${reasonOf(error)}`;
  }
}

/** The usual spellings cost one request each, and only a repository that has none of them is asked for its tags. */
async function* archivesOfTags(
  context: Context,
  { name, version }: Sources,
  repository: ForgeRepository,
  usual: readonly string[],
): AsyncIterable<DownloadedArchive> {
  yield* archivesAt(context, usual);
  const refs = await unlessRefused(readRefs(context.workspace.host, context.job, repository.url));
  const prefixes = [...(refs?.tags.keys() ?? [])]
    .flatMap((tag) => (tag.endsWith(version) ? tag.slice(0, -version.length) : []))
    .filter((prefix) =>
      isMainFamily(familyOf(prefix), [name, `python-${name}`, "py", "python", baseName(repository.id)]),
    );
  const urls = tagArchivesOf(repository, name, version, prefixes)?.urls ?? [];
  yield* archivesAt(
    context,
    urls.filter((url) => !usual.includes(url)),
  );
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
  const code = tree.paths.filter((path) => /\/.*\.(?:py|js|css|mo|h)$/.test(path) && !VERSION_FILE.test(path));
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
  return notesOf(messages, "SRC_URI");
}

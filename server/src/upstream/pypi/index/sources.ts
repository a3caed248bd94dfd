import { HttpError } from "../../../host/download";
import { reasonOf, UserError } from "../../../base/errors";
import { withoutCredentials } from "../../../base/urls";
import type { Digest } from "../../../repository/manifest";
import { downloadSrcUri, openDownloaded } from "../../drafting/archives";
import { UnusableProject } from "../../drafting/due";
import type { Context } from "../context";
import { notesOf, quoted, type Note } from "../../drafting/notes";
import type { Archive } from "../../../distfiles/archive";
import { linksOf } from "../../drafting/links";
import { BUILD_FILES, isProjectName, normalizeName } from "../python/names";
import { readProject, type Project } from "../python/project";
import { readLocalTree } from "../../../distfiles/source-tree";
import { testSurveyOf } from "../python/test-suite";
import { compareUpstreamVersions } from "../python/versions";
import type { IndexFile, Release } from "./package-index";

export interface SourceArchive {
  readonly name: string;
  /** Without credentials. */
  readonly url: string;
  /** Every user can fetch it from PyPI by its name. */
  readonly isOnPypi: boolean;
  readonly topDirectory: string;
  /** Undefined for a release that is not published yet. */
  readonly digest: Digest | undefined;
  /** Set for a forge's archive of a tag, such as `.gh`. */
  readonly forgeMark?: string;
  /** The sdist as the index lists it. */
  readonly listed?: IndexFile;
}

/** One version of a project, read. */
export interface Sources {
  /** Normalised. */
  readonly name: string;
  /** As upstream spells it. */
  readonly version: string;
  readonly project: Project;
  /** PyPI has the project, or is where it is meant to be published. */
  readonly isOnPypi: boolean;
  /** Undefined for a local tree that the index does not have. */
  readonly distfile: SourceArchive | undefined;
  /** `project` is the user's folder, not the distfile. */
  readonly isLocal?: boolean;
  readonly wheelNames: readonly string[];
  readonly notes: readonly Note[];
}

/** `srcUri` replaces the index's sdist. */
export async function releaseSources(context: Context, release: Release, srcUri?: string): Promise<Sources> {
  const { index } = context;
  const { project: name, version, sdist, yanked } = release;
  const listed = await index.listedMetadata(release);
  const fetched = await fetchArchive(context, release, srcUri);
  if (!fetched) {
    const { repository, homepage } = linksOf(listed ?? (await index.wheelMetadata(release)) ?? {});
    const place = repository ?? homepage;
    throw new UnusableProject(
      `${name} ${version} has only wheels on ${index.title}, and an ebuild builds from sources. ` +
        `${place ? `Look for a source archive at ${place}` : "Upstream names no repository; ask it for a source archive"} and give its URL as the source URI.`,
    );
  }
  const project = await readProject(fetched.archive, {
    listed: { ...listed, requiresPython: listed?.requiresPython ?? release.requiresPython },
    ofWheel: () => index.wheelMetadata(release),
  });
  const messages = [
    yanked !== undefined && `upstream has yanked this release${yanked && `: ${quoted(yanked)}`}`,
    !srcUri &&
      !Object.values(sdist?.digests ?? {}).some(Boolean) &&
      `${index.title} lists no digest, so the download was not verified`,
  ];
  const notes = notesOf(messages);
  const wheelNames = release.wheels.map((wheel) => wheel.name);
  const { distfile } = fetched;
  return { name, version, project, isOnPypi: !index.isPrivate || distfile.isOnPypi, distfile, wheelNames, notes };
}

export async function readLocalProject({ workspace }: Context, directory: string): Promise<Project & { name: string }> {
  const { files } = workspace.host;
  if (!BUILD_FILES.some((name) => files.stat(`${directory}/${name}`))) {
    throw new UserError(`${directory} is no Python project: it has no pyproject.toml, setup.py or setup.cfg.`);
  }
  const project = await readProject(readLocalTree(files, directory));
  const { name } = project.metadata;
  if (name === undefined)
    throw new UserError(
      `The name of the project in ${directory} is not written as a constant in pyproject.toml, setup.cfg or setup.py.`,
    );
  if (!isProjectName(name)) throw new UserError(`${quoted(name)} is not the name of a Python project.`);
  return { ...project, name: normalizeName(name) };
}

/** A local tree, with the published archive of its version if there is one. */
export async function localSources(
  context: Context,
  project: Project & { name: string },
  version: string,
  srcUri: string | undefined,
): Promise<Sources> {
  const { name } = project;
  if (!/^\w[\w.!+-]*$/.test(version)) throw new UserError(`${quoted(version)} is not a version.`);
  let absence = `the index has no sdist of ${version} yet`;
  const notes: Note[] = [];
  const releases = srcUri
    ? []
    : await context.index.releasesOf(name).catch((error: unknown) => {
        notes.push({ message: reasonOf(error, HttpError) });
        absence = "the index could not be asked for the sdist";
      });
  const release = releases?.find((known) => compareUpstreamVersions(known.version, version) === 0);
  const { distfile, archive } = (await fetchArchive(context, { version, sdist: release?.sdist }, srcUri)) ?? {};
  if (archive && testSurveyOf(project).files.tests.some(({ path }) => !archive.paths.includes(path)))
    notes.push({ place: "SRC_URI", message: "the published archive lacks tests that this tree has" });
  if (!distfile) notes.push({ place: "SRC_URI", message: `${absence}; check the URL, then update the Manifest` });
  const isOnPypi = !context.index.isPrivate && !srcUri;
  return { name, version, project, isOnPypi, distfile, isLocal: true, wheelNames: [], notes };
}

async function fetchArchive(
  context: Context,
  { version, sdist }: Pick<Release, "version" | "sdist">,
  srcUri: string | undefined,
): Promise<{ archive: Archive; distfile: SourceArchive } | undefined> {
  const fetched = srcUri
    ? await downloadSrcUri(context, srcUri, version)
    : sdist && (await openDownloaded(context, sdist, await context.index.download(sdist)));
  if (!fetched) return undefined;
  const { name, url, archive, digest } = fetched;
  const isOnPypi = !srcUri && (!context.index.isPrivate || new URL(url).hostname === "files.pythonhosted.org");
  const { topDirectory } = archive;
  const listed = srcUri ? undefined : sdist;
  return { archive, distfile: { name, url: withoutCredentials(url), isOnPypi, topDirectory, digest, listed } };
}

import { reasonOf, UserError } from "../../base/errors";
import { baseName, joinPath, relativePath } from "../../base/paths";
import { countOf } from "../../base/text";
import { withFollowUps, type Job } from "../../changes/plan";
import { buildManifest } from "../../distfiles/build-manifest";
import { cpvOf, qualifiedNameOf, type PackageIdentity } from "../../pms/identity";
import { isLive } from "../../pms/version";
import { defaultMaintainer } from "../../repository/maintainer";
import type { ManifestEntry } from "../../repository/manifest";
import { parseMetadataXml } from "../../repository/metadata-xml";
import { mergeMetadataXml, type MetadataContent } from "../../repository/metadata-xml-writer";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import type { DraftPlan } from "../upstream";
import type { Changes } from "./changes";
import { notesOf, plainLine, type Note } from "./notes";
import type { Overrides } from "./request";

/** What one run of any generator reads from. */
export interface DraftContext {
  readonly workspace: Workspace;
  readonly repository: Repository;
  readonly job: Job;
}

export interface PackageFiles {
  readonly identity: PackageIdentity;
  readonly ebuild: string;
  readonly liveEbuild?: string | undefined;
  /** By their paths in the package's folder, such as `files/50widget-gentoo.el`. */
  readonly otherFiles?: Readonly<Record<string, string>>;
  readonly maintainer: Overrides["maintainer"];
  /** A remote-id is left out where metadata.xml has one of its type. */
  readonly metadata: Omit<MetadataContent, "maintainers">;
  readonly distfiles: readonly ManifestEntry[];
  readonly notes: readonly Note[];
}

export function ebuildPathOf(
  { root }: Repository,
  { category, name, version }: PackageIdentity,
  pv = version.text,
): string {
  return joinPath(root, category, name, `${name}-${pv}.ebuild`);
}

/** The ebuilds, metadata.xml and the Manifest. The last two are merged with what is there. */
export async function writePackageFiles(context: DraftContext, files: PackageFiles, changes: Changes): Promise<void> {
  const { repository } = context;
  const { identity, ebuild, liveEbuild, otherFiles = {} } = files;
  const directory = joinPath(repository.root, identity.category, identity.name);
  const path = ebuildPathOf(repository, identity);
  const texts = new Map([[path, ebuild]]);
  if (liveEbuild !== undefined) texts.set(ebuildPathOf(repository, identity, "9999"), liveEbuild);
  for (const [name, text] of Object.entries(otherFiles)) texts.set(joinPath(directory, name), text);
  for (const [each, text] of texts) {
    if ((changes.read(each) ?? text) !== text) changes.conflicts.push(`${relativePath(repository.root, each)} exists`);
    changes.write(each, text);
  }
  try {
    const xmlNotes = writeMetadataXml(context, files, `${directory}/metadata.xml`, changes);
    await writeManifest(context, directory, files.distfiles, changes);
    const notes = [...files.notes, ...xmlNotes, ...neighbourNotes(repository, identity)];
    changes.packages.push({ identity, path, notes });
  } catch (error) {
    throw new UserError(`${relativePath(repository.root, directory)}: ${reasonOf(error)}`);
  }
}

export function planOfPackages(changes: Changes, warnings: readonly string[] = []): DraftPlan {
  const followUps = changes.packages.flatMap(({ identity, path, notes }) => {
    const places = new Map(notes.map(({ message, place }) => [`${cpvOf(identity)}: ${plainLine(message)}`, place]));
    return [...places].map(([message, at]) => ({ message, path, at }));
  });
  const [main, ...others] = changes.packages;
  const more = others.length > 0 ? ` and ${countOf(others.length, "dependency", "dependencies")}` : "";
  const title = `Generate ${main ? cpvOf(main.identity) : "nothing"}${more}`;
  const plan = withFollowUps({ title, changes: changes.files(), warnings, open: main?.path }, followUps);
  return { ...plan, conflicts: changes.conflicts, failures: [] };
}

/** Of the dependencies that were not found, where a part of the tree that could have them is not at hand. */
export function uncheckedWarnings(
  repository: Repository,
  unseen: readonly Pick<PackageIdentity, "category" | "name">[],
): string[] {
  if (repository.isComplete || unseen.length === 0) return [];
  const cause = repository.kitFixups
    ? "kit-fixups holds only part of the tree"
    : `the master ${repository.missingMasters.join(", ")} was not found`;
  return [`Not checked or generated, as ${cause}: ${[...new Set(unseen.map(qualifiedNameOf))].join(", ")}`];
}

function writeMetadataXml(
  { workspace, repository }: DraftContext,
  files: PackageFiles,
  path: string,
  changes: Changes,
): Note[] {
  const before = changes.read(path);
  const maintainer = files.maintainer ?? defaultMaintainer(workspace, repository.root);
  const present = parseMetadataXml(before ?? "").remoteIds.map(({ type }) => type);
  const remoteIds = files.metadata.remoteIds?.filter(({ type }) => !present.includes(type));
  changes.write(
    path,
    mergeMetadataXml(before, { ...files.metadata, maintainers: maintainer ? [maintainer] : [], remoteIds }),
  );
  const message = "metadata.xml says maintainer-needed, as no maintainer is set and git has no user.email";
  return maintainer || before !== undefined ? [] : [{ message }];
}

async function writeManifest(
  { workspace, repository }: DraftContext,
  directory: string,
  added: readonly ManifestEntry[],
  changes: Changes,
): Promise<void> {
  const folder = { workspace, directory, pending: changes.files() };
  const built = await buildManifest(folder, (recorded) => [...recorded.values(), ...added]);
  if (built?.change.after === undefined) return;
  const { path, after, savesClean } = built.change;
  for (const name of built.changedDistfiles) {
    changes.conflicts.push(`${relativePath(repository.root, path)} has another digest for ${name}`);
  }
  changes.write(path, after, { savesClean });
}

function neighbourNotes(repository: Repository, { category, name, version }: PackageIdentity): Note[] {
  const others = repository.ebuildsOf(category, name);
  const inMaster = others.findLast(({ root }) => root !== repository.root);
  const own = others.findLast(
    (other) => other.root === repository.root && other.version.text !== version.text && !isLive(other.version),
  );
  const declared = repository.declaredCategories();
  const messages = [
    inMaster && `::${inMaster.repositoryName} has this package too`,
    own && `generated anew; compare it with ${baseName(own.path)} for changes that were made by hand`,
    repository.isComplete && declared.size > 0 && !declared.has(category) && `add ${category} to profiles/categories`,
  ];
  return notesOf(messages);
}

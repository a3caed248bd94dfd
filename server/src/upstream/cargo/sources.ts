import { reasonOf, unlessRefused, UserError } from "../../base/errors";
import { ancestorsOf, baseName, joinPath, relativePath } from "../../base/paths";
import { readArchive, type Archive } from "../../distfiles/archive";
import { readLocalTree, type SourceTree } from "../../distfiles/source-tree";
import type { FileSystem } from "../../host/host";
import type { Digest } from "../../repository/manifest";
import { archivesAt, downloadSrcUri, tagArchivesOf, type DownloadedArchive } from "../drafting/archives";
import { UnusableProject } from "../drafting/due";
import { linksOf, type Links } from "../drafting/links";
import { quoted, type Note } from "../drafting/notes";
import type { Context } from "./context";
import type { IndexedCrate } from "./crate-index";
import { foldersWith, pathIn, type CargoPackage } from "./crates/cargo-toml";
import { crateSource, fileFetcher, type ReadFile } from "./crates/fetch";
import { isCrateName, isCrateVersion, labelOf } from "./crates/lockfile";
import { findCargoProject, readCargoProject, type CargoProject } from "./crates/project";
import { chooseRelease, knownReleases } from "./releases";

/** Programs of a workspace that are for its developers. */
const DEVELOPERS_TOOL = /(?:^|[-_/])(?:xtask|fuzz|bench(?:es|marks?)?|examples?|tests?|tools|scripts)(?:$|[-_/])/;

/** A Cargo project as a package. */
export interface Packaged {
  readonly name: string;
  readonly tree: SourceTree;
  readonly project: CargoProject;
  /** The package that describes it. */
  readonly main: CargoPackage;
  /** Those whose programs are installed. */
  readonly installed: readonly CargoPackage[];
}

export interface SourceArchive {
  readonly url: string;
  /** It is the .crate file of crates.io. */
  readonly isCrate: boolean;
  /** Where Cargo is run, from WORKDIR. */
  readonly folder: string;
  /** Undefined when the URL is a guess. */
  readonly digest: Digest | undefined;
}

/** One version of a project, read. */
export interface Sources extends Packaged {
  /** As upstream spells it. */
  readonly version: string;
  readonly archive: SourceArchive | undefined;
  readonly notes: readonly Note[];
}

export function linksIn({ homepage, repository }: CargoPackage): Links {
  return linksOf({ urls: Object.entries({ homepage, repository }).map(([label, url = ""]) => [label, url]) });
}

/** The folder in which Cargo is run. */
export function rootOf({ lockFolder, folder }: CargoProject): string {
  return lockFolder ?? folder;
}

export async function downloadCrate(context: Context, crate: IndexedCrate): Promise<ReadFile> {
  if (!/^[\da-f]{64}$/.test(crate.checksum))
    throw new UnusableProject(`The index has no checksum for ${labelOf(crate)}.`);
  return fileFetcher(context)(crateSource(context, { kind: "registry", ...crate }));
}

/** `srcUri` replaces the crate. */
export async function releaseSources(
  context: Context,
  crate: IndexedCrate,
  srcUri: string | undefined,
): Promise<Sources> {
  const { name, version, isYanked } = crate;
  const { url, digest, archive } = srcUri
    ? await downloadSrcUri(context, srcUri, version)
    : await readCrate(context, crate);
  const packaged = packagedIn(archive, name);
  if (!packaged) throw new UnusableProject(`${baseName(url)} has no Cargo.toml of ${name}.`);
  return {
    ...packaged,
    version,
    archive: { url, digest, isCrate: !srcUri, folder: pathIn(archive.topDirectory, rootOf(packaged.project)) },
    notes: isYanked ? [{ message: "upstream has yanked this release" }] : [],
  };
}

async function readCrate(context: Context, crate: IndexedCrate): Promise<DownloadedArchive> {
  const { file, bytes } = await downloadCrate(context, crate);
  return { ...file, archive: await readArchive(file.name, bytes, context.job.signal) };
}

/** The tree around `directory` that has its Cargo.lock, and the folder that `directory` is in it. */
export function openLocalTree(files: FileSystem, directory: string): { tree: SourceTree; folder: string } {
  const has = (folder: string, name: string) => files.stat(joinPath(folder, name))?.kind === "file";
  if (!has(directory, "Cargo.toml")) throw new UserError(`${directory} is no Cargo project: it has no Cargo.toml.`);
  const roots = ancestorsOf(directory).filter((folder) => has(folder, "Cargo.toml"));
  const root = roots.find((folder) => has(folder, "Cargo.lock")) ?? roots.at(-1) ?? directory;
  return { tree: readLocalTree(files, root), folder: root === directory ? "" : relativePath(root, directory) };
}

export function readLocalProject({ workspace }: Context, directory: string): Packaged {
  const { tree, folder } = openLocalTree(workspace.host.files, directory);
  const project = readCargoProject(tree, folder);
  const packaged = project && packagedAs(tree, project, baseName(directory).replace(/-v?\d.*/, ""));
  if (!packaged) throw new UserError(`The Cargo.toml in ${directory} has no package, and no members.`);
  if (!isCrateName(packaged.name)) throw new UserError(`${quoted(packaged.name)} is not the name of a crate.`);
  return packaged;
}

/** A local tree, with the published archive of its version if there is one. */
export async function localSources(
  context: Context,
  local: Packaged,
  version: string,
  srcUri: string | undefined,
): Promise<Sources> {
  if (!isCrateVersion(version) && !/^\d[\w.]*$/.test(version))
    throw new UserError(`${quoted(version)} is not a version.`);
  const { forge } = linksIn(local.main);
  const urls = (forge && tagArchivesOf(forge, local.name, version)?.urls) ?? [];
  const found = srcUri ? await downloadSrcUri(context, srcUri, version) : await firstArchive(context, urls);
  const sources = (archive: SourceArchive | undefined, message?: string): Sources => ({
    ...local,
    version,
    archive,
    notes: message ? [{ place: "SRC_URI", message }] : [],
  });
  if (typeof found === "string") {
    const crate = await unlessRefused(publishedCrateOf(context, local, version));
    if (crate) return crate;
    const [url] = urls;
    if (!forge || !url)
      return sources(undefined, "upstream names no known forge; add the sources, then update the Manifest");
    const folder = `${baseName(forge.id)}-${version}`;
    return sources(
      { url, isCrate: false, folder, digest: undefined },
      `${found}; check the URL and S, then update the Manifest`,
    );
  }
  const { url, digest, archive } = found;
  const published = packagedIn(archive, local.main.name)?.project;
  const folder = pathIn(archive.topDirectory, published ? rootOf(published) : "");
  const message = isLockedAlike(published, local.project)
    ? undefined
    : "the archive does not have this tree's Cargo.lock";
  return sources({ url, isCrate: false, folder, digest }, message);
}

/** Undefined unless its lock is the tree's, as the name may be someone else's on crates.io. */
async function publishedCrateOf(
  context: Context,
  { main, project }: Packaged,
  version: string,
): Promise<Sources | undefined> {
  const crate = chooseRelease(await knownReleases(context, main.name), version);
  const published = await releaseSources(context, crate, undefined);
  return project.lock && isLockedAlike(published.project, project) ? published : undefined;
}

function isLockedAlike(left: CargoProject | undefined, right: CargoProject): boolean {
  return left?.lock?.crates.map(labelOf).join() === right.lock?.crates.map(labelOf).join();
}

/** Or why there is none. */
async function firstArchive(context: Context, urls: readonly string[]): Promise<DownloadedArchive | string> {
  try {
    for await (const found of archivesAt(context, urls)) return found;
    return "the forge has no tag of this version yet";
  } catch (error) {
    return `the forge's archive could not be had (${reasonOf(error).replace(/\.$/, "")})`;
  }
}

/** The package `name` in an archive, wherever it is. */
function packagedIn(archive: Archive, name: string): Packaged | undefined {
  const roots = [...foldersWith(archive, "Cargo.lock"), ""];
  for (const root of roots) {
    const whole = findCargoProject(archive, root);
    const own = [...(whole?.packages ?? []), ...(whole?.members ?? [])].find((each) => each.name === name);
    const project = own && readCargoProject(archive, own.folder);
    if (project) return packagedAs(archive, project, name);
  }
  return undefined;
}

/** A workspace has no name but that of its folder, so one of its members stands for it. */
function packagedAs(tree: SourceTree, project: CargoProject, folderName: string): Packaged | undefined {
  const withPrograms = (packages: readonly CargoPackage[]) => packages.filter(({ programs }) => programs.length > 0);
  const own = project.packages.find(({ folder }) => folder === project.folder);
  const isRoot = project.folder === rootOf(project);
  const built = withPrograms(withPrograms(project.packages).length > 0 || !isRoot ? project.packages : project.members);
  const forUsers = built.filter(
    (each) => each === own || ![each.name, each.folder].some((text) => DEVELOPERS_TOOL.test(text)),
  );
  const installed = forUsers.length > 0 || own ? forUsers : built;
  const isNamesake = ({ name, programs }: CargoPackage) => [name, ...programs].includes(folderName.toLowerCase());
  const main = own ?? [...installed, ...project.packages].find(isNamesake) ?? installed[0] ?? project.packages[0];
  if (!main) return undefined;
  const [program, ...others] = own ? [] : installed.flatMap(({ programs }) => programs);
  const ofWorkspace = isNamesake(main) ? folderName.toLowerCase() : others.length === 0 ? program : undefined;
  return { name: own?.name ?? ofWorkspace ?? main.name, tree, project, main, installed };
}

import type { FileInfo, Host } from "../../host/host";
import { joinPath, parentOf } from "../../base/paths";
import { identityFromFileName } from "../../pms/identity";
import { compareVersions, isLive, type Version } from "../../pms/version";
import { settingPath } from "../../repository/system";
import type { Workspace } from "../../repository/workspace";
import type { SharedGenerator } from "../generators/model";
import { SHARED_GENERATORS } from "../generators/table";
import { autogenRootOf, findGenerator, generatorFoldersOf } from "../lookup";
import { textIn, type Sourced, type Pkginfo } from "./model";
import { SAMPLE_VERSION } from "./samples";

/** Where one autogen stands, for the length of one request. */
export interface Surroundings {
  readonly workspace: Workspace;
  /** Looks at each path once, as the entries of a file all ask for the same few. */
  readonly host: Host;
  readonly path: string;
  readonly directory: string;
  readonly root: string;
}

export function surroundingsOf(workspace: Workspace, path: string): Surroundings {
  const seen = new Map<string, FileInfo | undefined>();
  const { files } = workspace.host;
  const stat = (file: string) => {
    if (!seen.has(file)) seen.set(file, files.stat(file));
    return seen.get(file);
  };
  const host = { ...workspace.host, files: { ...files, stat } };
  const directory = parentOf(path);
  return {
    workspace,
    host,
    path,
    directory,
    root: autogenRootOf(host.files, directory) ?? parentOf(parentOf(directory)),
  };
}

export function kitFixupsOf(workspace: Workspace): string | undefined {
  const { kitFixups } = workspace.settings.autogen;
  return kitFixups === "" ? undefined : settingPath(workspace, kitFixups);
}

export interface Generator {
  /** Undefined when it was not found, which a shared one need not be for a preview. */
  readonly path: string | undefined;
  /** Undefined for an autogen's own, whatever its name. */
  readonly shared: SharedGenerator | undefined;
}

export function generatorOf(
  { workspace, host, path: yamlPath, directory }: Surroundings,
  name: string | undefined,
): Generator {
  const path = findGenerator(host, yamlPath, name, kitFixupsOf(workspace));
  const isOwn = path === joinPath(directory, `generators/${name}.py`);
  return { path, shared: name === undefined || isOwn ? undefined : SHARED_GENERATORS.get(name) };
}

/** What `generator:` can name. */
export function generatorNamesOf({ workspace, host, path }: Surroundings): string[] {
  const files = generatorFoldersOf(host, path, kitFixupsOf(workspace)).flatMap((folder) => workspace.list(folder));
  const found = files.flatMap(({ name }) => (name.endsWith(".py") ? [name.slice(0, -".py".length)] : []));
  return [...new Set([...SHARED_GENERATORS.keys(), ...found])];
}

export function packageFolderOf(root: string, pkginfo: ReadonlyMap<string, Sourced>): string {
  return joinPath(root, textIn(pkginfo, "cat") ?? "", textIn(pkginfo, "name") ?? "");
}

/** The highest version in a package's folder, a live one aside. */
export function newestEbuildIn(workspace: Workspace, folder: string): { path: string; version: Version } | undefined {
  const ebuilds = workspace.list(folder).flatMap(({ name }) => {
    const version = identityFromFileName("category", name)?.version;
    return version && !isLive(version) ? [{ path: joinPath(folder, name), version }] : [];
  });
  return ebuilds.sort((left, right) => compareVersions(left.version, right.version)).at(-1);
}

/** Where the version is the generator's to find, the newest on disk stands in for it. */
export function withVersion({ workspace, root }: Surroundings, pkginfo: Pkginfo): Pkginfo {
  if ((textIn(pkginfo, "version") ?? "latest") !== "latest") return pkginfo;
  const newest = newestEbuildIn(workspace, packageFolderOf(root, pkginfo))?.version.base;
  return pkginfo.set("version", { value: newest ?? SAMPLE_VERSION, source: "sample" });
}

import type { Host } from "../host/host";
import { lazy } from "../base/lazy";
import { ancestorsOf, isInside, joinPath, parentOf } from "../base/paths";
import { CONFIG_FILE_NAME } from "./config";
import { META_REPO_KITS } from "./dialect";
import type { Eclass } from "./eclass";
import type { FileView } from "./file-cache";
import type { InputLog } from "./input-log";
import { isRepositoryRoot, isRootMarker, readNameplate, type Nameplate } from "./layout";
import { configuredRepositories } from "./repos-conf";
import { createRepository, type Repository, type RepositoryContext } from "./repository";
import type { Settings } from "./settings";
import { settingPath } from "./system";

/** Relative to a repository: what a `Repository` object remembers. */
const REPOSITORY_DATA = /^(profiles|licenses)(\/|$)|^(eclass|metadata|metadata\/projects\.xml)$/;

/** Relative to a repository: as deep as a package's files. */
const IN_PACKAGE = /^(\/[^/]+){3}/;

/** What is known of repositories under one set of settings. It is cheap to make, and replaced rather than mended. */
export interface Discovery extends RepositoryContext {
  rootOf(path: string): string | undefined;
  systemRoots(): readonly string[];
  /** Something read from this file or folder is kept here. */
  remembers(path: string): boolean;
  /** A folder that holds a repository came or went, and the watcher said no more than that. */
  mayMoveRepositories(path: string): boolean;
}

export function discover(
  host: Host,
  settings: Settings,
  view: FileView,
  eclassAt: (path: string) => Eclass | undefined,
  inputs: InputLog,
): Discovery {
  const systemRoot = settingPath({ host, settings }, settings.root);
  const systemConfig = joinPath(systemRoot, "etc/portage");
  const nameplates = new Map<string, Nameplate | undefined>();
  const repositories = new Map<string, Repository>();

  function nameplateAt(directory: string): Nameplate | undefined {
    if (!nameplates.has(directory)) {
      nameplates.set(directory, isRepositoryRoot(host.files, directory) ? readNameplate(view, directory) : undefined);
    }
    return nameplates.get(directory);
  }

  function repositoryAt(root: string): Repository {
    let repository = repositories.get(root);
    if (!repository) {
      repositories.set(root, (repository = createRepository(context, nameplateAt(root) ?? readNameplate(view, root))));
    }
    return repository;
  }

  function rootOf(path: string): string | undefined {
    // The usual case costs no look at the disk: category/package/file in a repository that is already known.
    const usual = path.endsWith(".ebuild") ? parentOf(parentOf(parentOf(path))) : path;
    return nameplates.get(usual)?.root ?? ancestorsOf(path).find(nameplateAt);
  }

  const rootsIn = (directory: string) =>
    view
      .list(directory)
      .filter(({ kind }) => kind === "directory")
      .flatMap(({ name }) => nameplateAt(joinPath(directory, name))?.root ?? []);
  const context: RepositoryContext = {
    host,
    settings,
    systemRoot,
    view,
    eclassAt,
    inputs,
    nameplateAt,
    repositoryAt,
    reposConf: lazy(() => configuredRepositories({ ...view, host, systemRoot }, nameplateAt)),
    folderRoots: lazy(() => settings.folders.flatMap((folder) => rootOf(folder) ?? rootsIn(folder))),
  };
  return {
    ...context,
    rootOf,
    systemRoots: lazy(() => {
      const configured = context.reposConf().flatMap(({ location }) => nameplateAt(location)?.root ?? []);
      if (configured.length > 0) return [...new Set(configured)];
      return ["var/db/repos", META_REPO_KITS].flatMap((place) => rootsIn(joinPath(systemRoot, place)));
    }),
    remembers(path: string): boolean {
      if (isRootMarker(path) || path.endsWith(`/${CONFIG_FILE_NAME}`) || isInside(systemConfig, path)) return true;
      for (const root of repositories.keys()) {
        if (isInside(root, path) && REPOSITORY_DATA.test(path.slice(root.length + 1))) return true;
      }
      return false;
    },
    mayMoveRepositories(path: string): boolean {
      const roots = [...repositories.keys()];
      if (roots.some((root) => isInside(path, root))) return true;
      // A branch switch names thousands of these, and none is worth a look at the disk.
      if (roots.some((root) => isInside(root, path) && IN_PACKAGE.test(path.slice(root.length)))) return false;
      if (host.files.stat(path)?.kind !== "directory") return false;
      return [path, parentOf(path)].some((folder) => !repositories.has(folder) && isRepositoryRoot(host.files, folder));
    },
  };
}

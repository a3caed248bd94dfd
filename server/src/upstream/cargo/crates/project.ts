import type { SourceTree } from "../../../distfiles/source-tree";
import { foldersAbove, foldersWith, membersOf, pathIn, readPackage, type CargoPackage } from "./cargo-toml";
import { readLockfile, type Lockfile } from "./lockfile";

/** What Cargo builds in one folder of a source tree. */
export interface CargoProject {
  readonly folder: string;
  /** The package in that folder, or else the default members of the workspace there. */
  readonly packages: readonly CargoPackage[];
  /** Those that the workspace around it lists. */
  readonly members: readonly CargoPackage[];
  /** Undefined when upstream ships none. */
  readonly lock: Lockfile | undefined;
  /** The folder of Cargo.lock. */
  readonly lockFolder: string | undefined;
}

/** Undefined when the folder has no Cargo.toml. */
export function readCargoProject(tree: SourceTree, folder: string): CargoProject | undefined {
  if (!tree.paths.includes(pathIn(folder, "Cargo.toml"))) return undefined;
  const own = readPackage(tree, folder);
  const lockFolder = foldersAbove(folder).find((each) => tree.paths.includes(pathIn(each, "Cargo.lock")));
  const listed = (root: string, key: "members" | "default-members") =>
    membersOf(tree, root, key).flatMap((member) => readPackage(tree, member) ?? []);
  const members = listed(lockFolder ?? folder, "members");
  const defaults = own ? [own] : listed(folder, "default-members");
  return {
    folder,
    packages: defaults.length > 0 ? defaults : members,
    members,
    lock: lockFolder === undefined ? undefined : readLockfile(tree, pathIn(lockFolder, "Cargo.lock")),
    lockFolder,
  };
}

/** The locked project at `folder`, or else the highest one in the tree, as in a Python package with `rust/` in it. */
export function findCargoProject(tree: SourceTree, folder = ""): CargoProject | undefined {
  const here = readCargoProject(tree, folder);
  if (here?.lock) return here;
  const locked = foldersWith(tree, "Cargo.lock");
  const nearest = locked.find((each) => each.startsWith(`${folder}/`)) ?? locked[0];
  return (nearest === undefined ? undefined : readCargoProject(tree, nearest)) ?? here;
}

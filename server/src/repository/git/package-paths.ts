import { identityFromPath, type PackageIdentity } from "../../pms/identity";

/** The version that `category/name/name-version.ebuild`, relative to a repository, stands for. */
export function ebuildAt(path: string): PackageIdentity | undefined {
  return path.split("/").length === 3 ? identityFromPath(path) : undefined;
}

/** `category/name` of a path below a package's folder, relative to a repository. */
export function packageFolderOf(path: string): string {
  return path.split("/", 2).join("/");
}

import { baseName, parentOf } from "../base/paths";
import type { DirectoryEntry } from "../host/host";
import { memoize } from "../base/lazy";
import { identityFromFileName } from "../pms/identity";
import { isCategoryName } from "../pms/names";
import { compareVersions } from "../pms/version";
import type { Catalog, EbuildFile } from "./catalog";
import type { FileView } from "./file-cache";
import type { InputLog } from "./input-log";

export const NOT_CATEGORIES = ["eclass", "licenses", "metadata", "profiles", "distfiles", "packages", "node_modules"];

const folderNames = memoize((entries: readonly DirectoryEntry[]) =>
  entries.filter(({ kind, name }) => kind === "directory" && isCategoryName(name)).map(({ name }) => name),
);

const nameSet = memoize((names: readonly string[]) => new Set(names));
const NO_NAMES: readonly string[] = [];

/** Those of the listing of a package's folder, lowest version first. Misnamed files are left out. */
export function ebuildsIn(
  directory: string,
  entries: readonly DirectoryEntry[],
): Pick<EbuildFile, "version" | "path">[] {
  const [category, name] = [baseName(parentOf(directory)), baseName(directory)];
  return entries
    .flatMap((entry) => {
      const identity = entry.kind === "file" ? identityFromFileName(category, entry.name) : undefined;
      return identity?.name === name ? { version: identity.version, path: `${directory}/${entry.name}` } : [];
    })
    .sort((left, right) => compareVersions(left.version, right.version));
}

/** Each result is kept for as long as the listing that it was made from. */
export function readPackageIndex(
  view: FileView,
  inputs: InputLog,
  root: string,
  repositoryName: string,
  declaredCategories: () => ReadonlySet<string>,
): Pick<Catalog, "categories" | "packagesIn" | "ebuildsOf"> {
  const prefix = root.endsWith("/") ? root : `${root}/`;
  const ebuildLists = new WeakMap<readonly DirectoryEntry[], readonly EbuildFile[]>();
  // Names come from atoms as they are typed, so only folders that exist are listed and remembered.
  const packagesIn = (category: string) =>
    nameSet(folderNames(view.list(root))).has(category) ? folderNames(view.list(prefix + category)) : NO_NAMES;

  function ebuildsOf(category: string, name: string): readonly EbuildFile[] {
    const isThere = (): boolean => nameSet(packagesIn(category)).has(name);
    // A package that is there does not depend on what else its category holds. One that is not is looked for again.
    if (!inputs.unnoted(isThere) && !isThere()) return [];
    const directory = `${prefix}${category}/${name}`;
    const entries = view.list(directory);
    let ebuilds = ebuildLists.get(entries);
    if (!ebuilds) {
      ebuilds = ebuildsIn(directory, entries).map(({ version, path }) => ({
        category,
        name,
        version,
        path,
        root,
        repositoryName,
      }));
      ebuildLists.set(entries, ebuilds);
    }
    return ebuilds;
  }

  // An overlay need not declare its categories, and also has folders such as scripts/ and docs/.
  const isCategory = (name: string) =>
    !NOT_CATEGORIES.includes(name) &&
    (declaredCategories().has(name) ||
      name.includes("-") ||
      name === "virtual" ||
      packagesIn(name).some((folder) => ebuildsOf(name, folder).length > 0));
  const categories = memoize((entries: readonly DirectoryEntry[]) =>
    inputs.lazy(() => folderNames(entries).filter(isCategory)),
  );
  return { categories: () => categories(view.list(root))(), packagesIn, ebuildsOf };
}

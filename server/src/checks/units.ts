import { isAutogenFile } from "../autogen/file-kinds";
import { UserError } from "../base/errors";
import { baseName, isInside, parentOf, relativePath } from "../base/paths";
import { MAX_SOURCE_BYTES } from "../base/source-file";
import { CONFIG_FILE_NAME } from "../repository/config";
import { profileFileAt } from "../repository/profile-files/kinds";
import type { Workspace } from "../repository/workspace";
import { categoryContextOf, isPackageData } from "./contexts";
import type { Report } from "./report";
import type { RepositoryContext } from "./rule";
import { checkCategory, checkFile, checkPackage, checkRepository } from "./run";
import type { CheckOptions } from "./selection";

/** Deeper than any repository or collection of them; it ends a loop of symbolic links. */
const MAX_FOLDER_DEPTH = 12;

const PACKAGE_FILES = ["metadata.xml", "Manifest"];

const UNCHECKED_FOLDERS = ["metadata", "licenses", "distfiles", "node_modules"];

/** A share of the work that is independent of all others. Plain data, so that it can be sent to a worker. */
export interface CheckUnit {
  readonly kind: "package" | "category" | "repository" | "file";
  readonly path: string;
}

/** What there is to check at or below `path`. */
export function findUnits(workspace: Workspace, path: string): CheckUnit[] {
  const info = workspace.host.files.stat(path);
  if (!info) throw new UserError(`${path} does not exist.`);
  if (isPackageData(workspace, path)) return [];
  const units = info.kind === "directory" ? unitsBelow(workspace, path, 0) : [];
  if (info.kind === "file" && (isCheckedAlone(workspace, path) || PACKAGE_FILES.includes(baseName(path)))) {
    units.push({ kind: "file", path });
  }
  if (units.length > 0) return units;
  throw new UserError(
    `${path} is not an ebuild, eclass, metadata.xml, Manifest, profile or autogen file, and holds none.`,
  );
}

function isCheckedAlone(workspace: Workspace, path: string): boolean {
  if (/\.(ebuild|eclass)$/.test(path) || isAutogenFile(path) || baseName(path) === CONFIG_FILE_NAME) return true;
  return profileFileAt(workspace, path) !== undefined;
}

/** `outerRoot` is that of the repository around the folder, where that is known. */
function unitsBelow(workspace: Workspace, directory: string, depth: number, outerRoot?: string): CheckUnit[] {
  const entries = workspace.list(directory);
  const hasEbuilds = entries.some(({ name }) => name.endsWith(".ebuild"));
  const mayBeRoot = outerRoot === undefined || entries.some(({ name }) => name === "metadata" || name === "profiles");
  const ownRoot = mayBeRoot ? workspace.repositoryOf(directory)?.root : outerRoot;
  const isPackage =
    ownRoot === parentOf(parentOf(directory)) &&
    entries.some(({ name, kind }) => kind === "file" && name.endsWith(".ebuild"));
  const root = hasEbuilds ? undefined : ownRoot;
  const units: CheckUnit[] = [];
  if (isPackage) units.push({ kind: "package", path: directory });
  if (root === parentOf(directory) && categoryContextOf(workspace, directory)) {
    units.push({ kind: "category", path: directory });
  }
  for (const { name, kind, isSymbolicLink } of entries) {
    const path = `${directory}/${name}`;
    if (kind === "file") {
      const isOfPackage = isPackage && (name.endsWith(".ebuild") || PACKAGE_FILES.includes(name));
      const isAlone = !isOfPackage && isCheckedAlone(workspace, path);
      if (isAlone && name !== "skel.ebuild") units.push({ kind: "file", path });
      continue;
    }
    // What lies in files/ is installed as it is, whatever its name.
    const isData = root === directory ? UNCHECKED_FOLDERS.includes(name) : name === "files";
    if (kind !== "directory" || isData || depth >= MAX_FOLDER_DEPTH || name.startsWith(".")) continue;
    // Only a category or a package may be a link.
    const mayBeLink = root === directory || root === parentOf(directory);
    if (isSymbolicLink && (!mayBeLink || leadsUp(workspace, path))) continue;
    for (const unit of unitsBelow(workspace, path, depth + 1, ownRoot)) units.push(unit);
  }
  if (root !== directory) return units;
  const layout = `${directory}/metadata/layout.conf`;
  if (workspace.readSource(layout)) units.push({ kind: "file", path: layout });
  units.push({ kind: "repository", path: directory });
  return units;
}

function leadsUp({ host: { files } }: Workspace, link: string): boolean {
  return isInside(files.realPath(link) ?? link, files.realPath(parentOf(link)) ?? link);
}

/** The unit whose findings may change with the file at `path`, which need not exist any more. */
export function unitAround(workspace: Workspace, root: string, path: string): CheckUnit | undefined {
  const [category = "", name] = relativePath(root, path).split("/");
  if (category.startsWith(".") && category !== CONFIG_FILE_NAME) return undefined;
  if (profileFileAt(workspace, path)) return { kind: "file", path };
  if (UNCHECKED_FOLDERS.includes(category) || category === "profiles") return undefined;
  if (isCheckedAlone(workspace, path) && !path.endsWith(".ebuild") && !isPackageData(workspace, path)) {
    return { kind: "file", path };
  }
  if (name === undefined || category === "eclass") return undefined;
  return name === "metadata.xml"
    ? { kind: "category", path: `${root}/${category}` }
    : { kind: "package", path: `${root}/${category}/${name}` };
}

export async function reportsOfUnit(
  workspace: Workspace,
  { kind, path }: CheckUnit,
  options: CheckOptions,
  summaries?: RepositoryContext["summaries"],
): Promise<Report[]> {
  if (kind === "package") return checkPackage(workspace, path, options) ?? [];
  if (kind === "category") return checkCategory(workspace, path, options);
  if (kind === "repository") return checkRepository(workspace, path, options, summaries);
  const source = workspace.readSource(path);
  if (source) return checkFile(workspace, source, options);
  throw new UserError(`${path} cannot be read, or is larger than the limit of ${MAX_SOURCE_BYTES} bytes.`);
}

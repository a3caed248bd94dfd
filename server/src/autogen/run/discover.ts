import { UserError } from "../../base/errors";
import type { FileSystem } from "../../host/host";
import { ancestorsOf, baseName, isInside, joinPath, parentOf } from "../../base/paths";
import { isMisnamedAutogen } from "../file-kinds";
import { autogenRootOf } from "../lookup";

const AUTOGEN_NAMES = ["autogen.py", "autogen.yaml"];

export function autogensIn(files: FileSystem, directory: string): string[] {
  return AUTOGEN_NAMES.map((name) => joinPath(directory, name)).filter((path) => files.stat(path)?.kind === "file");
}

/** The autogens under a folder. For a file: itself, or those of the nearest folder of its repository that has any. */
export function findAutogens(files: FileSystem, path: string): string[] {
  const kind = files.stat(path)?.kind;
  if (!kind) throw new UserError(`${path} does not exist.`);
  if (isMisnamedAutogen(path)) throw misnamed(path);
  const found = kind === "directory" ? autogensBelow(files, path) : ownersOf(files, path);
  if (found.length > 0) return found;
  const passedOver = joinPath(kind === "directory" ? path : parentOf(path), "autogen.yml");
  if (files.stat(passedOver)) throw misnamed(passedOver);
  throw new UserError(`There is no autogen.py or autogen.yaml ${kind === "directory" ? "under" : "for"} ${path}.`);
}

function misnamed(path: string): UserError {
  return new UserError(`metatools does not read ${path}. Name it autogen.yaml.`);
}

function ownersOf(files: FileSystem, path: string): string[] {
  if (AUTOGEN_NAMES.includes(baseName(path))) return [path];
  const root = autogenRootOf(files, parentOf(path));
  const folders = ancestorsOf(parentOf(path)).filter((folder) => root !== undefined && isInside(root, folder));
  return folders.map((folder) => autogensIn(files, folder)).find((found) => found.length > 0) ?? [];
}

function autogensBelow(files: FileSystem, directory: string): string[] {
  return files.list(directory).flatMap(({ name, kind, isSymbolicLink }) => {
    const path = joinPath(directory, name);
    if (kind === "file") return AUTOGEN_NAMES.includes(name) ? [path] : [];
    return kind === "directory" && !isSymbolicLink && !name.startsWith(".") ? autogensBelow(files, path) : [];
  });
}

import { posix } from "node:path";

const DRIVE = /^[A-Za-z]:(?=[\\/]|$)/;
const LONG_PATH_PREFIX = /^\\\\\?\\(?=[A-Za-z]:)/;
/** What an absolute path may hold that is not in its one spelling. */
const UNUSUAL = /\\|\/\.{0,2}(?:\/|$)/;

/** One spelling for each path: forward slashes, a lower-case drive letter, no `.`, `..` or final slash. */
export function normalizePath(path: string): string {
  if (path.startsWith("/") && !UNUSUAL.test(path)) return path;
  if (LONG_PATH_PREFIX.test(path)) return normalizePath(path.replace(LONG_PATH_PREFIX, ""));
  const drive = DRIVE.exec(path)?.[0].toLowerCase() ?? "";
  const isShare = /^[\\/]{2}[^\\/]/.test(path) && (path.startsWith("\\") || process.platform === "win32");
  const usesBackslashes = drive !== "" || isShare || process.platform === "win32";
  const rest = path.slice(drive.length);
  const normal = posix.normalize((usesBackslashes ? rest.replaceAll("\\", "/") : rest) || (drive ? "/" : "."));
  return (isShare ? "/" : drive) + (normal.length > 1 && normal.endsWith("/") ? normal.slice(0, -1) : normal);
}

export function isAbsolutePath(path: string): boolean {
  return path.startsWith("/") || path.startsWith("\\\\") || DRIVE.test(path);
}

export function joinPath(base: string, ...parts: readonly string[]): string {
  let path = base === "/" ? "" : base;
  for (const part of parts) path += `/${part}`;
  return normalizePath(path || "/");
}

/** `path` as it would be read by someone standing in `base`. */
export function resolvePath(base: string, path: string): string {
  return isAbsolutePath(path) ? normalizePath(path) : joinPath(base, path);
}

/** The root is its own parent. */
export function parentOf(path: string): string {
  const slash = path.lastIndexOf("/");
  if (slash > 2 && slash < path.length - 1) return path.slice(0, slash);
  const parent = posix.dirname(path);
  return parent.length === 2 && DRIVE.test(parent) ? `${parent}/` : DRIVE.test(path) && parent === "." ? path : parent;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function relativePath(from: string, to: string): string {
  if (to.startsWith(`${from}/`) && !UNUSUAL.test(to)) return to.slice(from.length + 1);
  return posix.relative(`/${from}`, `/${to}`);
}

/** True for the folder itself too. */
export function isInside(directory: string, path: string): boolean {
  return path === directory || path.startsWith(directory.endsWith("/") ? directory : `${directory}/`);
}

/** `directory` and each folder above it, nearest first. */
export function ancestorsOf(directory: string): string[] {
  const parent = parentOf(directory);
  return parent === directory ? [directory] : [directory, ...ancestorsOf(parent)];
}

import type { FileKind } from "../../host/host";
import { isInside, joinPath, normalizePath, parentOf, relativePath } from "../../base/paths";
import { matchesWhole, parsePattern } from "../../shell/interpreter/patterns";
import { statusOf, UNKNOWN_STATUS, type Status } from "../../shell/interpreter/state";
import { asOpenEnded, plain, UNKNOWN, type Value } from "../../shell/interpreter/value";
import { isKnownText, type Build } from "./build";
import { buildDirectoryOf } from "./environment";

/** A group is looked for within the length of a file's name, so that many unclosed ones take no quadratic time. */
const WILDCARD = /\\(.)|[?*+@!]\([^/]{0,255}\)|\[[^/]{1,255}?\]|[*?]+/g;

/** Where a path of the build is in the repository. FILESDIR is the only folder whose content is known. */
function pathOnDisk({ analysis }: Build, path: string): string | undefined {
  const filesDirectory = `${buildDirectoryOf(analysis)}/files`;
  const folder = parentOf(analysis.source.path);
  if (!path.startsWith(filesDirectory) || !isKnownText(path)) return undefined;
  // A preview or a plan is evaluated for a folder that may not exist yet.
  if (!isInside(filesDirectory, normalizePath(path)) || !analysis.workspace.host.files.stat(folder)) return undefined;
  return joinPath(folder, "files", relativePath(filesDirectory, path));
}

export function kindOfFile(build: Build, path: string): FileKind | "missing" | undefined {
  const onDisk = pathOnDisk(build, path);
  return onDisk === undefined ? undefined : (build.analysis.workspace.host.files.stat(onDisk)?.kind ?? "missing");
}

export function testFile(build: Build, operator: string, path: Value): Status {
  const kind = kindOfFile(build, path.text);
  if (kind === undefined) return UNKNOWN_STATUS;
  if (kind === "missing") return 1;
  if (operator === "-f" || operator === "-d") return statusOf(kind === (operator === "-f" ? "file" : "directory"));
  return ["-e", "-a", "-r"].includes(operator) ? 0 : UNKNOWN_STATUS;
}

/** The files that a pattern matches; an unknown number of unknown ones outside FILESDIR. */
export function expandPattern(build: Build, pattern: string, word: Value): readonly Value[] {
  // No file is named like an option, so `-Dlanguages=[c]` stays as it is.
  if (pattern.startsWith("-")) return [word];
  const folder = pattern.slice(0, pattern.lastIndexOf("/") + 1);
  const plainFolder = folder.replace(WILDCARD, (_match, escaped?: string) => escaped ?? UNKNOWN.text);
  const onDisk = word.isUnknown ? undefined : pathOnDisk(build, plainFolder);
  if (onDisk === undefined) {
    const unknown = plain(pattern.replace(WILDCARD, (_match, escaped?: string) => escaped ?? UNKNOWN.text));
    if (!unknown.isUnknown) return [word];
    build.patterns.set(unknown.text, word.text);
    return [asOpenEnded(unknown)];
  }
  const name = pattern.slice(folder.length);
  const elements = parsePattern(name);
  const matches = build.analysis.workspace.host.files
    .list(onDisk)
    .filter(
      (entry) => entry.name.startsWith(".") === name.startsWith(".") && matchesWhole(build.shell, elements, entry.name),
    )
    .map((entry) => plain(plainFolder + entry.name));
  return matches.length > 0 || build.shell.options.has("nullglob") ? matches : [word];
}

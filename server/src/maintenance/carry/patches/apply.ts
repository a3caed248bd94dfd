import { posix } from "node:path";
import { reversePatch, type StructuredPatch } from "diff";
import { stepLimit } from "../../../base/limits";
import { applyHunks, type Fit } from "./hunks";

/** Those of `patch`. */
export interface PatchOptions extends Fit {
  readonly strip: number;
  readonly reverses: boolean;
  /** Where it runs, below the top of the tree. */
  readonly directory: string;
}

/** A character for each byte. */
export interface PatchedTree {
  has(path: string): boolean;
  /** Undefined also for a file that is too large to have been kept. */
  read(path: string): string | undefined;
}

export type PatchResult =
  /** A file without text is deleted. */
  | { readonly kind: "applied"; readonly files: ReadonlyMap<string, string | undefined> }
  | { readonly kind: "missing" | "exists" | "differs" | "unread"; readonly path: string };

/** What eapply gives `patch`, and then `words`. Undefined if one of them is not modelled. */
export function patchOptionsOf(words: readonly string[], directory: string): PatchOptions | undefined {
  const options = { strip: 1, fuzz: 2, reverses: false, ignoresBlanks: false, directory };
  for (const word of words
    .join("\0")
    .replace(/(^|\0)(-[pFd]|--strip|--fuzz|--directory)\0/g, "$1$2=")
    .split("\0")) {
    const [, name = word, value = ""] = /^(-[pFd]|--\w+(?==))=?(.+)$/.exec(word) ?? [];
    if (name === "-p" || name === "--strip") options.strip = Number(value);
    else if (name === "-F" || name === "--fuzz") options.fuzz = Number(value);
    else if (name === "-d" || name === "--directory") options.directory = posix.join(options.directory, value);
    else if (name === "-R" || name === "--reverse") options.reverses = true;
    else if (name === "-l" || name === "--ignore-whitespace") options.ignoresBlanks = true;
    else if (!["", "-s", "--silent", "--quiet", "-f", "--force", "-u"].includes(name)) return undefined;
  }
  return Number.isInteger(options.strip + options.fuzz) ? options : undefined;
}

/** The paths that the old and the new name may stand for. A name with too few slashes, or /dev/null, has none. */
export function pathsOf(file: StructuredPatch, { strip, directory }: PatchOptions): (string | undefined)[] {
  return [file.oldFileName, file.newFileName].map((written = "/dev/null") => {
    // Without a tab before the date, a name ends at its first space.
    const name = Buffer.from(
      written.replace(/(?<! ) +(?:\d{4}-\d\d-\d\d |[A-Z][a-z]{2} [A-Z]|\().*/, ""),
      "latin1",
    ).toString();
    const parts = name.split(/\/+/).slice(strip);
    return name === "/dev/null" || parts.length === 0 ? undefined : posix.join(directory, parts.join("/"));
  });
}

/** A view of `tree` with `files` in the place of its own. A file without text is deleted. */
export function overlaid(tree: PatchedTree, files: ReadonlyMap<string, string | undefined>): PatchedTree {
  return {
    has: (path) => (files.has(path) ? files.get(path) !== undefined : tree.has(path)),
    read: (path) => (files.has(path) ? files.get(path) : tree.read(path)),
  };
}

/** All of the patch or none of it. The tree itself stays as it is. */
export function applyToTree(tree: PatchedTree, patch: readonly StructuredPatch[], options: PatchOptions): PatchResult {
  const files = new Map<string, string | undefined>();
  // Text that repeats itself fits most of a long hunk almost everywhere.
  const spend = stepLimit("Trying a patch");
  const { has, read } = overlaid(tree, files);
  for (const file of options.reverses ? patch.map((each) => reversePatch(each)) : patch) {
    const [from, to] = pathsOf(file, options);
    const [hunk] = file.hunks;
    const isMoved = file.isRename || file.isCopy;
    const names = [from, isMoved ? undefined : to].filter((path) => path !== undefined);
    const existing = names.filter(has).sort((left, right) => left.length - right.length)[0];
    const path = existing ?? (isMoved ? from : (to ?? from)) ?? file.newFileName ?? "";
    const mayCreate = names.length > 0 && (file.isCreate || (hunk?.oldLines === 0 && hunk.oldStart === 1));
    if (existing === undefined && !mayCreate) return { kind: "missing", path };
    const before = existing === undefined ? "" : read(path);
    if (before === undefined) return { kind: "unread", path };
    if (mayCreate && before !== "" && isAbsent(file.oldFileName, file.oldHeader)) return { kind: "exists", path };
    const after = applyHunks(before, file.hunks, options, spend);
    const deletes = file.isDelete || (isAbsent(file.newFileName, file.newHeader) && hunk?.newLines === 0);
    if (after === undefined || (deletes && after !== "")) return { kind: "differs", path };
    if (file.isRename) files.set(path, undefined);
    files.set(isMoved && to !== undefined ? to : path, deletes ? undefined : after);
  }
  return { kind: "applied", files };
}

/** `diff -N` dates a file that does not exist to the epoch. */
function isAbsent(name: string | undefined, date = ""): boolean {
  return name === "/dev/null" || /^(?:1970-01-01|1969-12-31) /.test(date);
}

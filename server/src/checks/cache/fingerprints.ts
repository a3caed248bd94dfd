import { createHash, type Hash } from "node:crypto";
import { ancestorsOf, isInside } from "../../base/paths";
import { MAX_SOURCE_BYTES, readSource } from "../../base/source-file";
import type { FileInfo, FileSystem } from "../../host/host";
import { ECLASS_EXTENSION } from "../../repository/eclass";
import type { Input, InputKind } from "../../repository/input-log";
import { namesIn } from "../source/eclasses/offerings";

/** The content of an input, with a cheap way to tell that it is still the same. */
export interface Fingerprint {
  readonly digest: string;
  /** The files and folders that were read for it, relative to its path. While their stamps hold, so does the digest. */
  readonly parts: readonly string[];
  readonly stamps: string | undefined;
}

/** A file's times lag behind the clock by a tick of the kernel's, or by two seconds where they have no fractions. */
const FINE_TICK_MS = 20;
const COARSE_TICK_MS = 2000;

/** Deeper than any files/ folder. It ends a loop of symbolic links. */
const MAX_TREE_DEPTH = 8;

export interface Moment {
  readonly files: FileSystem;
  /** When the run began, before it read anything. */
  readonly startMs: number;
  /** Open in the editor, with other text than on disk. */
  readonly unsavedPaths: readonly string[];
}

interface Reading {
  readonly files: FileSystem;
  readonly hash: Hash;
  /** Notes that the digest depends on `path`. */
  stat(path: string): FileInfo | undefined;
  /** No stamp tells where a symbolic link leads. */
  hasLinks: boolean;
}

function stampOf(info: FileInfo | undefined): string {
  return info ? `${info.inode} ${info.size} ${info.modifiedMs} ${info.changedMs}` : "";
}

function addFile({ files, hash, stat }: Reading, path: string): FileInfo | undefined {
  const info = stat(path);
  const size = info?.kind === "file" ? info.size : undefined;
  const bytes = size !== undefined && size <= MAX_SOURCE_BYTES ? files.read(path) : undefined;
  hash.update(`${info?.kind} ${info?.isExecutable} ${size} ${bytes?.length}\0`);
  if (bytes) hash.update(bytes);
  return info;
}

function addListing(reading: Reading, path: string, onlyFolders = false): string[] {
  reading.stat(path);
  const all = reading.files.list(path);
  const entries = onlyFolders ? all.filter(({ kind }) => kind === "directory") : all;
  reading.hasLinks ||= all.some(({ isSymbolicLink }) => isSymbolicLink);
  reading.hash.update(JSON.stringify(entries));
  return entries.map(({ name }) => `${path}/${name}`);
}

function addTree(reading: Reading, path: string, depth = 0): boolean {
  if (addFile(reading, path)?.kind !== "directory") return true;
  return depth < MAX_TREE_DEPTH && addListing(reading, path).every((child) => addTree(reading, child, depth + 1));
}

function addNames(reading: Reading, folder: string): void {
  for (const path of addListing(reading, folder).filter((each) => each.endsWith(ECLASS_EXTENSION))) {
    reading.stat(path);
    reading.hash.update(JSON.stringify([...namesIn(readSource(reading.files, path)?.text ?? "")]));
  }
}

/** False if the input has no content that can be vouched for. */
function addInput(reading: Reading, kind: InputKind, path: string): boolean {
  if (kind === "absent") return reading.files.stat(path) === undefined;
  if (kind === "tree") return addTree(reading, path);
  if (kind === "file") addFile(reading, path);
  if (kind === "listing" || kind === "folders") addListing(reading, path, kind === "folders");
  if (kind === "names") addNames(reading, path);
  if (kind === "link") {
    reading.hash.update(JSON.stringify([reading.files.realPath(path), reading.files.readLink(path)]));
  }
  return kind !== "outside";
}

/** What is missing may have been removed a moment ago, which only the folder above it shows. */
function mayHaveChangedSince({ files, startMs }: Moment, path: string, info: FileInfo | undefined): boolean {
  const changedMs = ancestorsOf(path).reduce((found, each) => found ?? files.stat(each), info)?.changedMs;
  return changedMs !== undefined && changedMs > startMs - (changedMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS);
}

/** Undefined where the run may have seen something else than what is on disk now. `known` spares reading it again. */
export function fingerprintOf(moment: Moment, input: Input, known?: Fingerprint): Fingerprint | undefined {
  const { files, unsavedPaths } = moment;
  const kind = input.slice(0, input.indexOf(" ")) as InputKind;
  const path = input.slice(kind.length + 1);
  if (kind !== "listing" && kind !== "folders" && unsavedPaths.some((each) => isInside(path, each))) return undefined;
  if (
    known?.stamps !== undefined &&
    known.stamps === known.parts.map((part) => stampOf(files.stat(path + part))).join()
  )
    return known;

  const infos = new Map<string, FileInfo | undefined>();
  const stat = (part: string): FileInfo | undefined => {
    if (!infos.has(part)) infos.set(part, files.stat(part));
    return infos.get(part);
  };
  const reading: Reading = { files, hash: createHash("sha256"), stat, hasLinks: false };
  if (!addInput(reading, kind, path)) return undefined;
  const parts = [...infos];
  // That a folder exists says nothing of what it holds.
  const isJustFolder = kind === "file" && infos.get(path)?.kind === "directory";
  if (!isJustFolder && parts.some(([part, info]) => mayHaveChangedSince(moment, part, info))) return undefined;
  const hasStamps =
    parts.length > 0 &&
    !isJustFolder &&
    !reading.hasLinks &&
    parts.every(([, info]) => !info || info.changedMs !== undefined);
  return {
    digest: reading.hash.digest("base64").slice(0, 22),
    parts: parts.map(([part]) => part.slice(path.length)),
    stamps: hasStamps ? parts.map(([, info]) => stampOf(info)).join() : undefined,
  };
}

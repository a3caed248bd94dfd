import { createHash, randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { ancestorsOf, isAbsolutePath } from "../base/paths";
import { makeDirectory } from "./make-directory";

/*
 * V8's bytecode for the functions that earlier runs called, so that a start need not parse and compile them again.
 * A file is a SHA-256 digest, the number of runs that have added to it, and V8's data. V8 trusts that data blindly,
 * so the digest covers both it and the script that it was made from.
 */

const DIGEST_BYTES = 32;
const DAY_MS = 24 * 60 * 60 * 1000;

/** One run seldom calls all that is commonly needed. After this many, a run adds to the file only once a day. */
export const LEARNING_RUNS = 3;

/** Files of other versions are removed when they have not been written for this long. */
const UNUSED_MS = 30 * DAY_MS;

export interface CodeCacheOptions {
  readonly folder: string;
  /** Runs that call much the same functions share a file. */
  readonly use: string;
  readonly buildId: string;
}

export interface CachedScript {
  readonly script: Script;
  readonly isFromCache: boolean;
  /** Keeps what has been compiled so far, if that is due. It never throws. */
  save(): void;
}

interface Entry {
  readonly data: Buffer;
  readonly runs: number;
  readonly modifiedMs: number;
}

/** Compiles the ASCII script at `path`. A cache that is damaged, someone else's or unwritable only costs time. */
export function compileWithCache(path: string, { folder, use, buildId }: CodeCacheOptions): CachedScript {
  const source = fs.readFileSync(path, "latin1");
  const identity = JSON.stringify([buildId, fs.statSync(path).mtimeMs, process.versions, process.arch]);
  const digestOf = (...parts: Uint8Array[]): Buffer =>
    parts.reduce((hash, part) => hash.update(part), createHash("sha256").update(identity)).digest();
  const installation = createHash("sha256").update(`${path}\0${process.execPath}`).digest("hex").slice(0, 16);
  // The tag changes with V8's flags, which a run may set between compiling and saving.
  const entryPath = (): string => `${folder}/${use}-${installation}-${cachedDataVersionTag()}`;
  // A relative folder would lie in whatever checkout the command is run in.
  const isUsable = isAbsolutePath(folder);

  function readEntry(file: string): Entry | undefined {
    try {
      const stats = fs.lstatSync(file, { throwIfNoEntry: false });
      if (!stats?.isFile() || !isPrivate(stats)) return undefined;
      const saved = fs.readFileSync(file);
      const content = saved.subarray(DIGEST_BYTES);
      if (!digestOf(content).equals(saved.subarray(0, DIGEST_BYTES))) return undefined;
      return { runs: content.readUInt32LE(), data: content.subarray(8), modifiedMs: stats.mtimeMs };
    } catch {
      return undefined;
    }
  }

  const loadedPath = entryPath();
  const loaded = isUsable ? readEntry(loadedPath) : undefined;
  const script = new Script(source, { filename: path, cachedData: loaded?.data });
  const isFromCache = loaded !== undefined && !script.cachedDataRejected;
  const isSettled = isFromCache && !isDue(loaded);

  function save(): void {
    const file = entryPath();
    if (!isUsable || (isSettled && file === loadedPath)) return;
    const known = isFromCache || file !== loadedPath ? readEntry(file) : undefined;
    if (known && !isDue(known)) return;
    const partial = `${file}.${randomUUID()}.part`;
    orNothing(() => {
      if (!makeOwnFolder(folder)) return;
      const made = script.createCachedData();
      // V8 drops the bytecode of functions that it has not run for a while.
      const data = known && known.data.length > made.length ? known.data : made;
      // Eight bytes keep the data aligned, which spares V8 a copy.
      const runs = Buffer.alloc(8);
      runs.writeUInt32LE((known?.runs ?? 0) + 1);
      // In parts, as the allocator would not give the room of a second copy back to the system.
      fs.writeFileSync(partial, Buffer.concat([digestOf(runs, data), runs]), { mode: 0o600, flag: "wx" });
      fs.appendFileSync(partial, data);
      fs.renameSync(partial, file);
      removeUnused(folder);
    });
    orNothing(() => fs.rmSync(partial, { force: true }));
  }

  return { script, isFromCache, save };
}

function isDue({ runs, modifiedMs }: Entry): boolean {
  return runs < LEARNING_RUNS || Date.now() - modifiedMs > DAY_MS;
}

function isOwn({ uid }: fs.Stats): boolean {
  return uid === (process.geteuid?.() ?? uid);
}

/** The file is code, so no one else may have been able to write it. Windows has no such bits. */
function isPrivate(stats: fs.Stats): boolean {
  return isOwn(stats) && (process.platform === "win32" || (stats.mode & 0o022) === 0);
}

/** Under `sudo -E`, root would leave folders in the user's home that the user cannot write. */
function makeOwnFolder(folder: string): boolean {
  const nearest = ancestorsOf(folder).find((path) => fs.existsSync(path));
  if (nearest === undefined) return false;
  const stats = fs.statSync(nearest);
  if (!isOwn(stats) && stats.uid !== 0) return false;
  makeDirectory(folder, 0o700);
  fs.accessSync(folder, fs.constants.W_OK);
  return true;
}

function removeUnused(folder: string): void {
  for (const name of fs.readdirSync(folder)) {
    if (Date.now() - fs.lstatSync(`${folder}/${name}`).mtimeMs > UNUSED_MS) fs.rmSync(`${folder}/${name}`);
  }
}

function orNothing(work: () => void): void {
  try {
    work();
  } catch {
    // The next start compiles again.
  }
}

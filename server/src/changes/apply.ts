import { messageOf, UserError } from "../base/errors";
import type { FileSystem } from "../host/host";
import { ancestorsOf, baseName, joinPath, parentOf } from "../base/paths";
import { encodeText, readSource } from "../base/source-file";
import type { FileChange, Plan } from "./plan";

interface Step {
  readonly path: string;
  /** Undefined for a new file. */
  readonly original: Uint8Array | undefined;
  /** The new content, written in full beside the file. Undefined for a deletion. */
  readonly staged: string | undefined;
}

/**
 * Writes a plan whole or not at all. Everything is first written beside its target and then renamed into place in one
 * burst, so a failure or a kill while writing leaves the old files, and no file is ever half written.
 */
export function applyPlan(files: FileSystem, plan: Plan): void {
  const changes = plan.changes.filter(({ before, after, savesClean }) => before !== after || savesClean);
  for (const change of changes) refuseIfStale(files, change);
  const createdFolders: string[] = [];
  const steps: Step[] = [];
  const done: Step[] = [];
  let current = "";
  try {
    for (const change of changes) {
      current = change.path;
      stage(files, change, createdFolders, steps);
    }
    // Deletions come last, so that a rename cut short loses nothing.
    for (const step of steps.toSorted((left, right) => Number(!left.staged) - Number(!right.staged))) {
      current = step.path;
      if (step.staged) files.rename(step.staged, step.path);
      else files.remove(step.path);
      done.push(step);
    }
  } catch (error) {
    for (const { path, original } of done) {
      if (original) files.write(path, original);
      else files.remove(path);
    }
    for (const path of [...steps.flatMap(({ staged }) => staged ?? []), ...createdFolders]) {
      if (files.stat(path)) files.remove(path);
    }
    throw new UserError(`Cannot write ${current}: ${messageOf(error)}. Nothing was changed.`);
  }
}

function refuseIfStale(files: FileSystem, { path, before }: FileChange): void {
  if (before === undefined ? !files.stat(path) : readSource(files, path)?.text === before) return;
  const reason = before === undefined ? "already exists" : "has changed since it was read";
  throw new UserError(`${path} ${reason}. Nothing was changed.`);
}

function stage(files: FileSystem, change: FileChange, createdFolders: string[], steps: Step[]): void {
  const original = files.read(change.path);
  if (change.after === undefined) return void steps.push({ path: change.path, original, staged: undefined });
  // A symbolic link stays one.
  const path = files.realPath(change.path) ?? change.path;
  const outermostMissing = ancestorsOf(parentOf(path)).findLast((folder) => !files.stat(folder));
  if (outermostMissing) {
    createdFolders.push(outermostMissing);
    files.makeDirectory(parentOf(path));
  }
  const staged = joinPath(parentOf(path), `.${baseName(path)}.ebuildkit-new`);
  steps.push({ path, original, staged });
  // Whatever a killed run or the checkout left under that name, a link perhaps, must not be written through.
  files.remove(staged);
  const form = change.savesClean ? undefined : readSource(files, path)?.encoding;
  const fitsEncoding = form?.charset !== "latin1" || !/[\u0100-\uffff]/.test(change.after);
  files.write(staged, encodeText(change.after, fitsEncoding ? form : form && { ...form, charset: "utf-8" }));
  if (files.stat(path)?.isExecutable) files.setExecutable(staged, true);
}

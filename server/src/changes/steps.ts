import { messageOf, UserError } from "../base/errors";
import { baseName, joinPath, parentOf } from "../base/paths";
import type { FileSystem } from "../host/host";

/** One operation on the disk, with all that it takes to undo it. Plain data, so another thread can do that. */
export type Step =
  | ContentStep
  | { readonly kind: "rename"; readonly path: string; readonly to: string }
  | { readonly kind: "mode"; readonly path: string; readonly isExecutable: boolean }
  | { readonly kind: "folder"; readonly path: string; readonly isCreated: boolean };

interface ContentStep {
  readonly kind: "content";
  readonly path: string;
  /** Undefined is no file. */
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array | undefined;
  readonly isExecutable: boolean;
}

/** The disk refused a step. */
export class WriteError extends UserError {
  constructor(
    /** Such as "Cannot write /a/b: disk full." */
    readonly failure: string,
    /** The files that could not be put back. */
    readonly unrestored: readonly string[],
  ) {
    const outcome = unrestored.length > 0 ? `Not restored: ${unrestored.join(", ")}.` : "Nothing was changed.";
    super(`${failure} ${outcome}`);
  }
}

/**
 * Takes all steps or none. Everything is first written beside its target and then renamed into place in one burst, so a
 * failure or a kill while writing leaves the old files, and no file is ever half written. Returns the steps in the order
 * in which they were taken.
 */
export function takeSteps(files: FileSystem, steps: readonly Step[]): Step[] {
  const done: Step[] = [];
  const folders = steps.filter(({ kind }) => kind === "folder");
  const others = steps.filter(({ kind }) => kind !== "folder").sort((left, right) => turnOf(left) - turnOf(right));
  const written = others.filter(isWrite);
  let current = "";
  const take = (step: Step): void => {
    current = step.path;
    commit(files, step);
    done.push(step);
  };
  try {
    folders.forEach(take);
    for (const step of written) {
      current = step.path;
      stage(files, step);
    }
    others.forEach(take);
    return done;
  } catch (error) {
    for (const step of written) discardStaged(files, step);
    throw new WriteError(`Cannot write ${current}: ${messageOf(error)}.`, undoSteps(files, done));
  }
}

/** Goes back as far as it can. Returns the paths that it could not restore, or that someone has changed since. */
export function undoSteps(files: FileSystem, done: readonly Step[]): string[] {
  const unrestored = done.toReversed().filter((step) => !tryStep(files, reverseOf(step)));
  return [...new Set(unrestored.map(({ path }) => path))];
}

function tryStep(files: FileSystem, step: Step): boolean {
  if (step.kind === "content" && !isSameContent(files.read(step.path), step.before)) return false;
  try {
    if (isWrite(step)) stage(files, step);
    commit(files, step);
    return true;
  } catch {
    if (isWrite(step)) discardStaged(files, step);
    return false;
  }
}

function isSameContent(left: Uint8Array | undefined, right: Uint8Array | undefined): boolean {
  return left && right ? Buffer.compare(left, right) === 0 : left === right;
}

function reverseOf(step: Step): Step {
  switch (step.kind) {
    case "content":
      return { ...step, before: step.after, after: step.before };
    case "rename":
      return { ...step, path: step.to, to: step.path };
    case "mode":
      return { ...step, isExecutable: !step.isExecutable };
    case "folder":
      return { ...step, isCreated: !step.isCreated };
  }
}

/** Deletions come last, so that a rename cut short loses nothing. */
function turnOf(step: Step): number {
  return isWrite(step) ? 0 : ["mode", "rename", "content"].indexOf(step.kind) + 1;
}

type Write = ContentStep & { readonly after: Uint8Array };

function isWrite(step: Step): step is Write {
  return step.kind === "content" && step.after !== undefined;
}

function stagedPathOf({ path }: ContentStep): string {
  return joinPath(parentOf(path), `.${baseName(path)}.ebuildkit-new`);
}

function stage(files: FileSystem, step: Write): void {
  const staged = stagedPathOf(step);
  if (isRealFolder(files, staged)) throw new Error(`the folder ${baseName(staged)} is in the way`);
  // Whatever a killed run or the checkout left under that name, a link perhaps, must not be written through.
  files.remove(staged);
  files.write(staged, step.after);
  if (step.isExecutable) files.setExecutable(staged, true);
}

function discardStaged(files: FileSystem, step: Write): void {
  try {
    if (!isRealFolder(files, stagedPathOf(step))) files.remove(stagedPathOf(step));
  } catch {
    // It is hidden, and the next write replaces it.
  }
}

function isRealFolder(files: FileSystem, path: string): boolean {
  return files.stat(path)?.kind === "directory" && files.readLink(path) === undefined;
}

function commit(files: FileSystem, step: Step): void {
  switch (step.kind) {
    case "content":
      return step.after ? files.rename(stagedPathOf(step), step.path) : files.remove(step.path);
    case "rename":
      return files.rename(step.path, step.to);
    case "mode":
      return files.setExecutable(step.path, step.isExecutable);
    case "folder":
      if (step.isCreated) files.makeDirectory(step.path);
      else if (files.list(step.path).length === 0) files.remove(step.path);
  }
}

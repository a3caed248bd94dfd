import { messageOf, UserError } from "../base/errors";
import { ancestorsOf, parentOf } from "../base/paths";
import { readSource } from "../base/source-file";
import type { FileSystem } from "../host/host";
import { removeEmptiedFolders } from "./empty-folders";
import { linkProblemOf } from "./links";
import type { Change, FileChange } from "./plan";
import { savedBytes } from "./saved-bytes";
import { takeSteps, type Step } from "./steps";

/**
 * The one writer of a user's files. It makes the changes whole or not at all, and returns what `undoSteps` takes.
 * `folders` are those that the user has opened.
 */
export function applyPlan(
  files: FileSystem,
  plan: { readonly changes: readonly Change[] },
  folders: readonly string[] = [],
): Step[] {
  const changes = plan.changes.filter((each) => "kind" in each || each.before !== each.after || each.savesClean);
  for (const change of changes) {
    const problem = linkProblemOf(files, change, folders) ?? conflictOf(files, change);
    if (problem) throw new UserError(`${problem} Nothing was changed.`);
  }
  const all = changes.flatMap((change) => stepOf(files, change) ?? []);
  const renamed = new Set(all.flatMap((step) => (step.kind === "rename" ? step.path : [])));
  const steps = all.filter((step) => step.kind !== "content" || step.after || !renamed.has(step.path));
  const missing = steps
    .flatMap((step) => ancestorsOf(parentOf(step.kind === "rename" ? step.to : step.path)))
    .filter((folder) => !files.stat(folder));
  const created = [...new Set(missing)].sort().map((path): Step => ({ kind: "folder", path, isCreated: true }));
  const done = takeSteps(files, [...created, ...withoutRepeats(steps)]);
  const deleted = all.flatMap((step) => (step.kind === "content" && !step.after ? step.path : []));
  return [
    ...done,
    ...removeEmptiedFolders(files, deleted).map((path): Step => ({ kind: "folder", path, isCreated: false })),
  ];
}

function conflictOf(files: FileSystem, change: Change): string | undefined {
  const taken = (path: string) => files.stat(path) && `${path} already exists.`;
  if ("kind" in change) return change.kind === "rename" ? taken(change.to) : undefined;
  if (change.before === undefined) return taken(change.path);
  const isCurrent = readSource(files, change.path)?.text === change.before;
  return isCurrent ? undefined : `${change.path} has changed since it was read.`;
}

function stepOf(files: FileSystem, change: Change): Step | undefined {
  const { path } = change;
  const isExecutable = files.stat(path)?.isExecutable ?? false;
  const removal = (): Step => ({ kind: "content", path, before: files.read(path), after: undefined, isExecutable });
  if ("kind" in change) {
    if (change.kind === "rename") return change;
    if (change.kind === "delete") return removal();
    return isExecutable ? { kind: "mode", path, isExecutable: false } : undefined;
  }
  if (change.after === undefined) return removal();
  if (change.origin?.isMoved) return moveOf(files, change, change.origin.path);
  const before = files.read(path);
  // A symbolic link stays one.
  return { kind: "content", path: files.realPath(path) ?? path, before, after: bytesOf(change, before), isExecutable };
}

/** The text behind a link is changed where it is. */
function moveOf(files: FileSystem, change: FileChange, from: string): Step {
  const { path, after, origin } = change;
  if (after === origin?.text || files.readLink(from) !== undefined) return { kind: "rename", path: from, to: path };
  const isExecutable = files.stat(from)?.isExecutable ?? false;
  return { kind: "content", path, before: undefined, after: bytesOf(change, files.read(from)), isExecutable };
}

function bytesOf(change: FileChange, original: Uint8Array | undefined): Uint8Array {
  try {
    return savedBytes(change, original);
  } catch (error) {
    throw new UserError(`Cannot write ${change.path}: ${messageOf(error)}. Nothing was changed.`);
  }
}

/** A file and a link to it may both be changed, but only in the same way. */
function withoutRepeats(steps: readonly Step[]): Step[] {
  const written = new Map<string, Uint8Array>();
  return steps.filter((step) => {
    if (step.kind !== "content" || !step.after) return true;
    const earlier = written.get(step.path);
    written.set(step.path, step.after);
    if (!earlier || Buffer.compare(earlier, step.after) === 0) return !earlier;
    throw new UserError(`${step.path} would be changed in two ways, through a symbolic link. Nothing was changed.`);
  });
}

/** One file's clean text before and after. Undefined is no file, so a rename is a deletion and a creation. */
export interface FileChange {
  readonly path: string;
  /** What the planner saw. A plan is refused if the file has changed since. */
  readonly before: string | undefined;
  readonly after: string | undefined;
  /** A file keeps its encoding and line ends, unless this asks for UTF-8 with LF. */
  readonly savesClean?: boolean;
  /** The file that a new one is made from, which a review compares it with. */
  readonly origin?: Origin;
}

interface Origin {
  readonly path: string;
  readonly text: string;
  /** The plan deletes it, and the new file takes over its encoding and mode, or is the same symbolic link. */
  readonly isMoved?: boolean;
}

/** A change of a file's text, or one that leaves its bytes alone, which only a fix makes. */
export type Change =
  | FileChange
  | { readonly kind: "rename"; readonly path: string; readonly to: string }
  | { readonly kind: "delete"; readonly path: string }
  | { readonly kind: "clearExecutable"; readonly path: string };

/** A warning that applying the plan does not settle: the maintainer has an edit to make. */
export interface FollowUp {
  readonly message: string;
  readonly path: string;
  /** Text in that file at which to start, such as a variable's name. */
  readonly at?: string | undefined;
}

/** What a generator would do. Plain data, so it crosses to the editor as it is. */
export interface Plan {
  /** Such as "Generate dev-python/widget-2.3". */
  readonly title: string;
  readonly changes: readonly FileChange[];
  readonly warnings: readonly string[];
  /** Each is among the warnings too. */
  readonly followUps?: readonly FollowUp[];
  /** Those of the warnings that only report, such as an edit that was made for the maintainer. */
  readonly notes?: readonly string[];
  /** The file to show once the plan is applied. */
  readonly open?: string;
}

/** `plan`, followed by what the others change and say. It keeps its title. */
export function joinPlans<Whole extends Plan>(plan: Whole, ...others: readonly Partial<Plan>[]): Whole {
  const all = [plan, ...others];
  return {
    ...plan,
    changes: all.flatMap(({ changes = [] }) => changes),
    warnings: all.flatMap(({ warnings = [] }) => warnings),
    followUps: all.flatMap(({ followUps = [] }) => followUps),
    notes: all.flatMap(({ notes = [] }) => notes),
  };
}

export function withFollowUps(plan: Plan, followUps: readonly FollowUp[]): Plan {
  return joinPlans(plan, { followUps, warnings: followUps.map(({ message }) => message) });
}

export function withNotes(plan: Plan, notes: readonly string[]): Plan {
  return joinPlans(plan, { notes, warnings: notes });
}

/** The changes of several plans as one for each file. A later plan was made with the earlier ones pending. */
export function mergeChanges(changes: readonly FileChange[]): FileChange[] {
  const merged = new Map<string, FileChange>();
  for (const change of changes) {
    const earlier = merged.get(change.path);
    merged.set(change.path, earlier ? { ...earlier, ...change, before: earlier.before } : change);
  }
  return [...merged.values()];
}

/** How a long job reports and is stopped. */
export interface Job {
  readonly signal?: AbortSignal;
  /** `fraction` runs from 0 to 1 where the total is known. */
  progress(message: string, fraction?: number): void;
}

import type { Plan } from "../../changes/plan";

export interface RunOptions {
  /** An autogen, a template or generator of one, or a folder to search. */
  readonly path: string;
  readonly category?: string;
  readonly name?: string;
  /** Asks the servers again, however fresh the cache is. */
  readonly refresh?: boolean;
}

/** `line` is 1-based. */
export interface FileLine {
  readonly path: string;
  readonly line: number;
}

export interface RunFailure {
  readonly message: string;
  /** Where it went wrong, then the autogen or its entry if that is in another file. */
  readonly places: readonly [FileLine, ...FileLine[]];
  /** Python's, with only the user's own frames. */
  readonly traceback?: string;
}

export type RunResult =
  | {
      readonly plan: Plan;
      /** The ebuilds that the plan replaces although no run of ebuildkit made them. */
      readonly foreignFiles: readonly string[];
    }
  | { readonly failures: readonly [RunFailure, ...RunFailure[]] };

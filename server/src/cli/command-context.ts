import type { Command } from "commander";
import type { Job } from "../changes/plan";
import type { Http } from "../host/host";
import type { Workspace } from "../repository/workspace";

/** What every subcommand is given. Throw a `UserError` to fail with status 1. */
export interface CommandContext {
  /** Set up from the options that all commands share: `--master` and `--root`. */
  readonly workspace: Workspace;
  /** Progress goes to stderr; Ctrl+C aborts the signal. */
  readonly job: Job;
  /** From now on, `workspace` sends its requests through this. */
  useHttp(http: Http): void;
  /** An argument as an absolute path. */
  resolve(path: string): string;
  /** The same, for one that must exist. */
  existing(path: string): string;
  /** Writes exactly `text` to stdout. */
  print(text: string): void;
  /** Writes a line to stderr. */
  tell(message: string): void;
  /** Makes the exit status 1 without stopping. */
  markFailed(): void;
}

/** Adds subcommands to `program`. Actions call `context()` and load heavy modules with `await import()`. */
export type AddCommands = (program: Command, context: () => CommandContext) => void;

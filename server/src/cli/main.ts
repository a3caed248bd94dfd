import { CommanderError } from "commander";
import { UserError } from "../base/errors";
import { createProgram } from "./program";
import { INTERRUPTED } from "./terminal";

const FAILED = 1;
const WRONG_USAGE = 2;

/** Runs the command in `process.argv`, and sets the exit status. */
export async function main(): Promise<void> {
  // A reader such as `head` may leave early.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
    process.exit();
  });

  try {
    // Left to guess, commander takes Electron for a packaged app, and the script's path for a command.
    await createProgram().parseAsync(process.argv, { from: "node" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
    } else if (process.exitCode !== INTERRUPTED) {
      const shown =
        error instanceof UserError
          ? error.message
          : `internal error: ${error instanceof Error ? error.stack : String(error)}`;
      process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}ebuildkit: ${shown}\n`);
      process.exitCode = FAILED;
    }
  }
}

#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { description, version } from "../../../package.json";
import { UserError } from "../host/errors";
import { lazy } from "../host/lazy";
import { addAutogenCommands } from "./autogen";
import { addCheckCommands } from "./check";
import { addMaintenanceCommands } from "./maintenance";
import { addMetadataCommands } from "./metadata";
import { addPypiCommands } from "./pypi";
import { addRenderCommands } from "./render";
import { createTerminalContext, INTERRUPTED, type SharedOptions } from "./terminal";

const FAILED = 1;
const WRONG_USAGE = 2;

const program = new Command("ebuildkit")
  .description(description)
  .version(version)
  .option(
    "--master <dir>",
    "use this repository as a master, whatever its name (repeatable)",
    (dir, dirs: string[] = []) => [...dirs, dir],
  )
  .option("--root <dir>", "root of the Gentoo system to read, for a chroot or prefix")
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

const context = lazy(() => createTerminalContext(program.opts<SharedOptions>()));

program
  .command("lsp")
  .description("run the language server")
  .option("--stdio", "talk over standard input and output, the only way there is")
  .option("--clientProcessId <pid>", "exit when this process has ended")
  .action(async () => (await import("../lsp/server")).startServer(context().workspace));

for (const add of [
  addCheckCommands,
  addMetadataCommands,
  addPypiCommands,
  addRenderCommands,
  addAutogenCommands,
  addMaintenanceCommands,
]) {
  add(program, context);
}

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

try {
  await program.parseAsync();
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

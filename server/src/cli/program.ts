import { Command } from "commander";
import { description, version } from "../../../package.json";
import { lazy } from "../base/lazy";
import { addAutogenCommands } from "./autogen";
import { addCheckCommands } from "./check";
import { addCommitMessageCommands } from "./commit-message";
import { addCratesCommands } from "./crates";
import { addDryRunCommands } from "./dry-run";
import { addFormatCommands } from "./format";
import { addMaintenanceCommands } from "./maintenance";
import { addMetadataCommands } from "./metadata";
import { addOutdatedCommands } from "./outdated";
import { addGeneratorCommands } from "./generators";
import { addRenderCommands } from "./render";
import { createTerminalContext, type SharedOptions } from "./terminal";

/** Every subcommand and option. Nothing is read until one of them runs. */
export function createProgram(): Command {
  const program = new Command("ebuildkit")
    .description(description)
    .version(version)
    .option(
      "--master <dir>",
      "use this repository as a master, whatever its name (repeatable)",
      (dir, dirs: string[] = []) => [...dirs, dir],
    )
    .option("--root <dir>", "read the Gentoo system in this folder, such as a chroot or a prefix")
    .configureHelp({ showGlobalOptions: true })
    .exitOverride();

  const context = lazy(() => createTerminalContext(program.opts<SharedOptions>()));

  program
    .command("lsp")
    .description("run the language server")
    .option("--stdio", "use standard input and output, which is also the default")
    .option("--clientProcessId <pid>", "exit when this process has ended")
    .action(async () => (await import("../lsp/server")).startServer(context().workspace));

  for (const add of [
    addCheckCommands,
    addFormatCommands,
    addMetadataCommands,
    addDryRunCommands,
    addGeneratorCommands,
    addRenderCommands,
    addAutogenCommands,
    addMaintenanceCommands,
    addCratesCommands,
    addOutdatedCommands,
    addCommitMessageCommands,
  ]) {
    add(program, context);
  }

  return program;
}

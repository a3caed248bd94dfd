import type { AddCommands } from "./command-context";
import type { DryRunOptions } from "./dry-run/run";

export const addDryRunCommands: AddCommands = (program, context) => {
  program
    .command("dry-run")
    .description("list the commands that an ebuild's phases would run, without running any")
    .argument("<ebuild>")
    .option("--use <flags>", "flags on top of the profile and the IUSE defaults, such as '-* ssl'")
    .option("--profile <name>", "a profile such as default/linux/amd64/23.0; by default the system's")
    .option("--all", "also the eclasses' housekeeping, and the commands that run inside $( ) for their output")
    .option("--json", "a line of JSON for each step")
    .action(async (path: string, options: DryRunOptions) =>
      (await import("./dry-run/run")).printDryRun(context(), path, options),
    );
};

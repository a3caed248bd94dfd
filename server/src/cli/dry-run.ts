import type { AddCommands } from "./command-context";
import type { DryRunOptions } from "./dry-run/run";

export const addDryRunCommands: AddCommands = (program, context) => {
  program
    .command("dry-run")
    .description("list the commands that an ebuild's phases would run, without running any")
    .argument("<ebuild>", "the ebuild's file")
    .option("--use <flags>", "USE flags to apply on top of the profile and the IUSE defaults, such as '-* ssl'")
    .option("--profile <name>", "a profile such as default/linux/amd64/23.0; by default the system's")
    .option("--all", "also list the eclasses' minor steps, and the commands inside $( )")
    .option("--json", "print a line of JSON for each step")
    .action(async (path: string, options: DryRunOptions) =>
      (await import("./dry-run/run")).printDryRun(context(), path, options),
    );
};

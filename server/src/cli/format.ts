import { reasonOf } from "../base/errors";
import { isInside, relativePath } from "../base/paths";
import { countOf } from "../base/text";
import { applyPlan } from "../changes/apply";
import type { AddCommands, CommandContext } from "./command-context";

export const addFormatCommands: AddCommands = (program, context) => {
  program
    .command("format")
    .description("fix the indentation and whitespace of ebuilds, eclasses and metadata.xml")
    .argument("<path...>", "a file, package, category or repository")
    .option("--check", "change nothing: list the files that would change, and exit with status 1 if there are any")
    .action((paths: string[], { check = false }: { check?: boolean }) => runFormat(context(), paths, check));
};

async function runFormat(context: CommandContext, targets: readonly string[], isCheck: boolean): Promise<void> {
  const { findFilesToFormat, formatFile } = await import("../features/format/files");
  const { workspace } = context;
  const here = context.resolve(".");
  const paths = new Set(targets.flatMap((target) => findFilesToFormat(workspace, context.resolve(target))));
  let changed = 0;
  for (const path of paths) {
    const shown = isInside(here, path) ? relativePath(here, path) : path;
    try {
      const change = await formatFile(workspace, path);
      if (!change) continue;
      if (isCheck) context.markFailed();
      else applyPlan(workspace.host.files, { changes: [change] });
      context.print(`${shown}\n`);
      changed++;
    } catch (error) {
      context.tell(`ebuildkit: ${shown} is left alone. ${reasonOf(error)}`);
      context.markFailed();
    }
  }
  context.tell(`${isCheck ? "Would change" : "Changed"} ${changed} of ${countOf(paths.size, "file")}.`);
}

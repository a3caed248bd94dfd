import type { DryRun, Step } from "../analysis/dry-run/model";
import { UserError } from "../base/errors";
import { positionAt } from "../base/positions";
import { UNKNOWN_MARK } from "../shell/unknown-mark";
import type { AddCommands, CommandContext } from "./command-context";

interface DryRunOptions {
  readonly use?: string;
  readonly profile?: string;
  readonly json?: boolean;
  readonly all?: boolean;
}

export const addDryRunCommands: AddCommands = (program, context) => {
  program
    .command("dry-run")
    .description("list the commands that an ebuild's phases would run, without running any")
    .argument("<ebuild>")
    .option("--use <flags>", "flags on top of the profile and the IUSE defaults, such as '-* ssl'")
    .option("--profile <name>", "a profile such as default/linux/amd64/23.0; by default the system's")
    .option("--all", "also the commands that run inside $( ) for their output")
    .option("--json", "a line of JSON for each step")
    .action((path: string, options: DryRunOptions) => printDryRun(context(), path, options));
};

async function printDryRun(context: CommandContext, target: string, options: DryRunOptions): Promise<void> {
  const { workspace } = context;
  const [{ analyseFile }, { prepareBuild }, { withUse }] = await Promise.all([
    import("../analysis/analyse"),
    import("../analysis/dry-run/dry-run"),
    import("../analysis/dry-run/flags"),
  ]);
  if (options.profile !== undefined) workspace.configure({ profile: options.profile });
  const path = context.resolve(target);
  const analysis = analyseFile(workspace, path);
  if (!analysis) throw new UserError(`${target}: no such file.`);
  const build = prepareBuild(analysis);
  const run: DryRun = build.run(withUse(build.defaults, options.use?.split(/\s+/) ?? []));
  const asJson = ({ phase, command, place, isCertain }: Step): string => {
    const source = workspace.readSource(place?.path ?? path);
    const line = source && place ? positionAt(source, place.span.pos).line + 1 : 1;
    return `${JSON.stringify({ phase, command, file: place?.path ?? path, line, certain: isCertain })}\n`.replaceAll(
      UNKNOWN_MARK,
      "\uFFFD",
    );
  };
  context.print(
    run.steps
      .filter(({ isQuery }) => options.all || !isQuery)
      .map(asJson)
      .join(""),
  );
}

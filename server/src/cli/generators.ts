import { InvalidArgumentError, type Command } from "commander";
import { listIn, maintainerIn, optionsOf, type FormOption, type GeneratorForm } from "../upstream/drafting/form";
import type { OverlayRequest, Overrides } from "../upstream/drafting/request";
import { FORMS } from "../upstream/forms";
import { PYPI_INDEX_OPTIONS } from "../upstream/pypi/form";
import type { DraftPlan } from "../upstream/upstream";
import type { AddCommands, CommandContext } from "./command-context";
import { withStandInOption } from "./network-options";
import { carryOut, refuseToReplace } from "./plans";

interface CommonOptions {
  readonly overlay?: string;
  readonly deps?: boolean;
  readonly pretend?: boolean;
  readonly overwrite?: boolean;
}

export const addGeneratorCommands: AddCommands = (program, context) => {
  for (const form of FORMS) addGenerator(withStandInOption(program.command(form.name), context), form, context);

  const sync = withStandInOption(program.command("sync"), context);
  addOptions(sync, PYPI_INDEX_OPTIONS);
  withCommonOptions(sync, true, "also regenerate the versions that already have an ebuild")
    .description("generate ebuilds for new releases of the projects that .ebuildkit.jsonc lists")
    .action(async (options: CommonOptions) => {
      const { workspace, job } = context();
      const { planSync } = await import("../maintenance/drafts");
      finish(context(), await planSync(workspace, { ...options, ...commonIn(context(), options) }, job), options);
    });
};

function addGenerator(command: Command, form: GeneratorForm, context: () => CommandContext): void {
  withCommonOptions(command, form.generatesDependencies, "replace an existing ebuild or Manifest entry that differs");
  addOptions(command, optionsOf(form));
  if (form.writesAutogens) command.option("--autogen", "in a Funtoo repository, write an autogen.yaml entry instead");
  command
    .description(form.help.command)
    .argument("<name>", form.help.name)
    .argument("[version]", form.help.version)
    .option("--track", "add the project and these overrides to .ebuildkit.jsonc, for sync")
    .action(async (name: string, version: string | undefined, options: CommonOptions) => {
      const { workspace, job, resolve } = context();
      const { generatorNamed, planDraft } = await import("../maintenance/drafts");
      const project = form.tree && /^\.|[\\/]/.test(name) ? { directory: resolve(name) } : { name };
      const request = { ...options, ...commonIn(context(), options), ...project, version };
      finish(context(), await planDraft(workspace, { generator: generatorNamed(form.name) }, request, job), options);
    });
}

function addOptions(command: Command, options: readonly FormOption[]): void {
  for (const { key, flag, help, isList } of options) {
    if (isList) command.option(flag, help, (text, earlier: string[] = []) => [...earlier, ...listIn(text)]);
    else if (key === "maintainer") command.option(flag, help, parseMaintainer);
    else command.option(flag, help);
  }
}

function withCommonOptions(command: Command, hasDependencies: boolean, overwriteHelp: string): Command {
  command.option("--overlay <dir>", "the repository to write in (default: the one around the working directory)");
  if (hasDependencies) {
    command
      .option("--deps", "generate missing dependencies, even if .ebuildkit.jsonc turns that off")
      .option("--no-deps", "do not generate missing dependencies");
  }
  return command.option("--pretend", "print the files instead of writing them").option("--overwrite", overwriteHelp);
}

function commonIn({ resolve }: CommandContext, { overlay = ".", deps }: CommonOptions): OverlayRequest {
  return { overlay: resolve(overlay), dependencies: deps };
}

function parseMaintainer(text: string): Overrides["maintainer"] {
  const maintainer = maintainerIn(text);
  if (!maintainer.email.includes("@")) throw new InvalidArgumentError("It needs an e-mail address.");
  return maintainer;
}

function finish(context: CommandContext, plan: DraftPlan, { pretend, overwrite }: CommonOptions): void {
  if (plan.conflicts.length > 0 && !overwrite) {
    refuseToReplace(context, `${plan.conflicts.join("; ")}. Replacing needs --overwrite.`, pretend);
  }
  carryOut(context, plan, pretend);
  if (plan.failures.length + plan.changes.length === 0) context.tell("Everything is up to date.");
}

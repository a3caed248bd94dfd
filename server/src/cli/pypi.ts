import { InvalidArgumentError, type Command } from "commander";
import type { DraftPlan } from "../upstream/upstream";
import type { Overrides } from "../upstream/pypi/request";
import { UserError } from "../base/errors";
import type { AddCommands, CommandContext } from "./command-context";
import { withStandInOption } from "./network-options";
import { carryOut } from "./plans";

interface CommonOptions {
  readonly overlay?: string;
  readonly indexUrl?: string;
  readonly privateIndex?: boolean;
  readonly deps?: boolean;
  readonly pretend?: boolean;
  readonly overwrite?: boolean;
}

interface PypiOptions extends CommonOptions, Overrides {
  readonly autogen?: boolean;
  readonly track?: boolean;
}

export const addPypiCommands: AddCommands = (program, context) => {
  withCommonOptions(
    withStandInOption(program.command("pypi"), context),
    "replace an ebuild, or a Manifest entry, that is there and differs",
  )
    .description("generate an ebuild, metadata.xml and Manifest for a Python project")
    .argument("<name>", "the project's name on the index, or the path of a source tree, such as . or ./widget")
    .argument("[version]", "a version or a specifier such as '<3' (default: the newest final release)")
    .option("--extras <names>", "extras that become USE flags, separated by commas", wordsOf)
    .option("--category <name>", "the package's category")
    .option("--pn <name>", "the package's name")
    .option("--pv <version>", "the ebuild's version")
    .option("--keywords <words>", "KEYWORDS, such as '~amd64 ~arm64'", wordsOf)
    .option("--license <text>", "LICENSE")
    .option("--homepage <url>", "HOMEPAGE")
    .option("--description <text>", "DESCRIPTION")
    .option("--src-uri <url>", "a source archive to use instead of the sdist; {version} is upstream's version")
    .option(
      "--maintainer <address>",
      "the maintainer in a new metadata.xml, as 'Name <address>' or an address",
      parseMaintainer,
    )
    .option("--docs", "build the Sphinx documentation under USE=doc")
    .option("--examples", "install the examples under USE=examples")
    .option("--live", "also write a 9999 ebuild")
    .option("--git-url <url>", "the live ebuild's repository, if the project names none")
    .option("--autogen", "in a Funtoo repository, write an autogen.yaml entry instead")
    .option("--track", "add the project and these overrides to .ebuildkit.jsonc, for sync")
    .action(async (name: string, version: string | undefined, options: PypiOptions) => {
      const { workspace, job, resolve } = context();
      const [{ planDraft }, { pypi }] = await Promise.all([
        import("../maintenance/drafts"),
        import("../upstream/pypi/upstream"),
      ]);
      const project = /^\.|[\\/]/.test(name) ? { directory: resolve(name) } : { name };
      const plan = await planDraft(
        workspace,
        pypi,
        { ...options, ...commonIn(context(), options), ...project, version },
        job,
      );
      await finish(context(), plan, options);
    });

  withCommonOptions(
    withStandInOption(program.command("sync"), context),
    "also generate again the versions that have an ebuild",
  )
    .description("generate ebuilds for new releases of the projects that .ebuildkit.jsonc lists")
    .action(async (options: CommonOptions) => {
      const { workspace, job } = context();
      const { planSync } = await import("../maintenance/drafts");
      await finish(context(), await planSync(workspace, { ...options, ...commonIn(context(), options) }, job), options);
    });
};

function withCommonOptions(command: Command, overwriteHelp: string): Command {
  return command
    .option("--overlay <dir>", "the repository to write in (default: the one around the working directory)")
    .option("--index-url <url>", "a mirror of PyPI: its root, or its /simple or /pypi URL")
    .option("--private-index", "the index is no mirror, so ebuilds carry its URLs")
    .option("--deps", "generate missing dependencies, whatever .ebuildkit.jsonc says")
    .option("--no-deps", "do not generate missing dependencies")
    .option("--pretend", "print the files instead of writing them")
    .option("--overwrite", overwriteHelp);
}

function commonIn(
  { resolve }: CommandContext,
  { overlay = ".", deps }: CommonOptions,
): { overlay: string; dependencies?: boolean } {
  return { overlay: resolve(overlay), dependencies: deps };
}

function wordsOf(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(/[\s,]+/).filter(Boolean)];
}

function parseMaintainer(text: string): Overrides["maintainer"] {
  const [, name, email = text.trim()] = /^(.*)<(.*)>\s*$/.exec(text) ?? [];
  if (!email.includes("@")) throw new InvalidArgumentError("It needs an e-mail address.");
  return { email, name: name?.trim() || undefined };
}

async function finish(context: CommandContext, plan: DraftPlan, { pretend, overwrite }: CommonOptions): Promise<void> {
  const { tell } = context;
  if (plan.conflicts.length > 0 && !overwrite) {
    const refusal = `${plan.conflicts.join("; ")}. Replacing needs --overwrite.`;
    if (!pretend) throw new UserError(`${refusal} Nothing was written.`);
    tell(`warning: ${refusal}`);
  }
  carryOut(context, plan, pretend);
  for (const failure of plan.failures) tell(`error: ${failure}`);
  if (plan.failures.length > 0) context.markFailed();
  else if (plan.changes.length === 0) tell("Everything is up to date.");
}

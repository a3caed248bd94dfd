import { InvalidArgumentError } from "commander";
import type { RunFailure } from "../autogen/run/model";
import { UserError } from "../base/errors";
import { relativePath } from "../base/paths";
import type { AddCommands, CommandContext } from "./command-context";
import { withNetworkOptions } from "./network-options";
import { carryOut, refuseToReplace } from "./plans";

interface AutogenOptions {
  readonly pretend?: boolean;
  readonly overwrite?: boolean;
  readonly refresh?: boolean;
  readonly cat?: string;
  readonly pkg?: string;
  readonly kitFixups?: string;
  readonly release?: string;
  readonly python?: string;
  readonly timeout?: number;
}

export const addAutogenCommands: AddCommands = (program, context) => {
  withNetworkOptions(program.command("autogen"), context)
    .description("run the autogens under a path, and write their ebuilds and Manifests")
    .argument("<path>", "an autogen, or a package, category or repository")
    .option("--pretend", "print the files instead of writing them")
    .option("--overwrite", "also replace ebuilds that were written or edited by hand")
    .option("--refresh", "ask the servers again instead of using cached answers")
    .option("--cat <category>", "only the packages of this category")
    .option("--pkg <name>", "only the packages of this name")
    .option("--kit-fixups <dir>", "a kit-fixups checkout that holds the shared generators")
    .option("--release <name>", "the Funtoo release whose kit settings are read (default: next)")
    .option("--python <program>", "the Python to run (default: python3)")
    .option("--timeout <seconds>", "stop the run after this long (default: 300)", parseSeconds)
    .action((path: string, options: AutogenOptions) => runCommand(context(), path, options));
};

function parseSeconds(text: string): number {
  if (Number(text) >= 1) return Number(text);
  throw new InvalidArgumentError("It must be a number of seconds, at least 1.");
}

async function runCommand(context: CommandContext, path: string, options: AutogenOptions): Promise<void> {
  const { workspace, job, resolve, tell } = context;
  const { python = "python3", kitFixups } = options;
  const defaults = workspace.settings.autogen;
  workspace.configure({
    autogen: {
      ...defaults,
      kitFixups: kitFixups === undefined ? defaults.kitFixups : resolve(kitFixups),
      python: /[\\/]/.test(python) ? resolve(python) : python,
      timeoutSeconds: options.timeout ?? defaults.timeoutSeconds,
      release: options.release ?? defaults.release,
    },
  });
  const { runAutogens } = await import("../autogen/run/run");
  const result = await runAutogens(
    workspace,
    { path: resolve(path), category: options.cat, name: options.pkg, refresh: options.refresh },
    { signal: job.signal, progress: job.progress, log: tell },
  );
  const shown = (file: string): string => relativePath(resolve("."), file);
  if ("failures" in result) {
    for (const failure of result.failures) tell(describeFailure(failure, shown));
    throw new UserError("The run failed, so nothing was written.");
  }

  const { plan, foreignFiles } = result;
  if (foreignFiles.length > 0 && !options.overwrite) {
    const paths = foreignFiles.map(shown).join(", ");
    refuseToReplace(
      context,
      `These were edited or not made by ebuildkit, and need --overwrite: ${paths}.`,
      options.pretend,
    );
  }
  carryOut(context, plan, options.pretend);
}

function describeFailure({ message, places, traceback }: RunFailure, shown: (path: string) => string): string {
  const [place, ...entries] = places.map(({ path, line }) => `${shown(path)}:${line}`);
  const details = [...entries.map((entry) => `  for ${entry}`), ...(traceback ? [traceback.trimEnd()] : [])];
  return [`${place}: error: ${message}`, ...details].join("\n");
}

import type { OutdatedReport, Update } from "../maintenance/outdated/model";
import type { AddCommands, CommandContext } from "./command-context";
import { withNetworkOptions } from "./network-options";

interface OutdatedOptions {
  readonly json?: boolean;
  readonly all?: boolean;
  readonly refresh?: boolean;
}

export const addOutdatedCommands: AddCommands = (program, context) => {
  withNetworkOptions(program.command("outdated"), context)
    .description("list the packages of which upstream has a newer release")
    .argument("[path...]", "an ebuild, package, category or repository", ["."])
    .option("--json", "print a line of JSON for each newer release")
    .option("--all", "also list the releases that are in doubt, and the packages whose upstream is not known")
    .option("--refresh", "ask the servers again instead of using answers from the last hour")
    .action((paths: string[], options: OutdatedOptions) => listOutdated(context(), paths, options));
};

async function listOutdated(context: CommandContext, paths: string[], options: OutdatedOptions): Promise<void> {
  const { workspace, job, existing, print, tell } = context;
  const { findOutdated } = await import("../maintenance/outdated/outdated");
  const report = await findOutdated(workspace, paths.map(existing), options.refresh ? "always" : "ifStale", job);

  const shown = report.updates.filter(({ doubt }) => options.all || doubt === undefined);
  for (const update of shown) print(`${options.json ? jsonOf(update) : printable(lineOf(update))}\n`);
  for (const each of options.all ? report.unrecognised : []) tell(`warning: ${each.package}: ${each.reason}`);
  for (const each of report.failures) tell(printable(`error: ${each.package}: ${each.reason}`));
  if (!options.json) tell(summaryOf(report, options));
  if (report.failures.length > 0) context.markFailed();
}

function jsonOf({ package: name, current, newest, source, upstreamVersion, slot, doubt }: Update): string {
  return JSON.stringify({ package: name, current, newest, source, upstreamVersion, slot, doubt });
}

function lineOf({ package: name, slot, current, newest, source, doubt }: Update): string {
  const line = `${name}${slot === undefined ? "" : `:${slot}`} ${current} -> ${newest}`;
  return doubt === undefined ? `${line}  ${source}` : `${line}?  ${source}  ${doubt}`;
}

/** Tags and file names come from servers. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

function summaryOf({ updates, failures, unrecognised, checked }: OutdatedReport, { all }: OutdatedOptions): string {
  const countOf = (isCertain: boolean) =>
    new Set(updates.filter(({ doubt }) => isCertain === (doubt === undefined)).map((update) => update.package)).size;
  const others = { "in doubt": countOf(false), "with no known upstream": unrecognised.length, failed: failures.length };
  const counts = Object.entries(others).flatMap(([what, count]) => (count > 0 ? `${count} ${what}` : []));
  const hint = !all && countOf(false) + unrecognised.length > 0 ? " --all lists the rest." : "";
  return `${[`${checked} checked`, `${countOf(true)} outdated`, ...counts].join(", ")}.${hint}`;
}

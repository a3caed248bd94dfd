import { Option, type Command } from "commander";
import type { CheckFlags } from "./check/run";
import type { AddCommands } from "./command-context";
import { withNetworkOptions } from "./network-options";

const addCodes = (list: string, codes: string[] = []): string[] => [...codes, ...list.split(/[\s,]+/).filter(Boolean)];

export const addCheckCommands: AddCommands = (program, context) => {
  withNetworkOptions(program.command("check"), context)
    .description("report problems in ebuilds, eclasses, metadata.xml, Manifests and autogens")
    .argument("[path...]", "a file, package, category or repository", ["."])
    .addOption(
      new Option("--format <format>", "how to print findings").choices(["text", "json", "sarif"]).default("text"),
    )
    .addOption(
      new Option("--commits [range]", "check what these commits change, by default those not yet pushed").conflicts(
        "fix",
      ),
    )
    .addOption(new Option("--staged", "check what is staged, as it is staged").conflicts(["commits", "fix"]))
    .option("--net", "also try the URLs of HOMEPAGE, SRC_URI and metadata.xml")
    .option("--all-rules", "add the rules that are off by default")
    .option("--only <codes>", "run just these rules, separated by commas", addCodes)
    .option("--skip <codes>", "leave out these rules, separated by commas", addCodes)
    .option("--fix", "apply the safe fixes, and report what is left")
    .option("--no-cache", "neither use nor keep the results of earlier runs")
    .addOption(
      new Option("--fail-on <severity>", "exit with status 1 on a finding of this severity or worse")
        .choices(["error", "warning", "info", "hint", "never"])
        .default("error"),
    )
    .action(async (paths: string[], flags: CheckFlags, command: Command) => {
      const { faultOfCodes, runCheck } = await import("./check/run");
      const fault = await faultOfCodes([...(flags.only ?? []), ...(flags.skip ?? [])]);
      if (fault) command.error(`error: ${fault}`);
      await runCheck(context(), paths, flags);
    });
};

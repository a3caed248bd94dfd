import type { Command } from "commander";
import { parseStandIn } from "../host/stand-in";
import type { CommandContext } from "./command-context";

/** For every command that can reach the network, unless it has an `--index-url` of its own. */
export function withNetworkOptions(command: Command, context: () => CommandContext): Command {
  return withStandInOption(command, context)
    .option("--index-url <url>", "use this mirror of PyPI; give its root, or its /simple or /pypi URL")
    .hook("preAction", async () => {
      const { indexUrl } = command.opts<{ indexUrl?: string }>();
      if (indexUrl === undefined) return;
      const { workspace, job, useHttp } = context();
      const { throughMirror } = await import("../upstream/pypi/index/mirror");
      workspace.configure({ forcedIndexUrl: indexUrl });
      useHttp(throughMirror(workspace.host, indexUrl, job));
    });
}

export function withStandInOption(command: Command, context: () => CommandContext): Command {
  return command
    .option("--stand-in <url>", "send every request to this local server instead, as /HOST/PATH")
    .hook("preAction", () => {
      const standIn = parseStandIn(command.opts<{ standIn?: string }>().standIn ?? "");
      if (standIn) context().workspace.configure({ standIn: standIn.href });
    });
}

import type { Metadata } from "../analysis/metadata";
import { UserError } from "../base/errors";
import { cpvOf, identityFromPath } from "../pms/identity";
import type { Workspace } from "../repository/workspace";
import type { AddCommands, CommandContext } from "./command-context";

/** From a repository's root down to its ebuilds. */
const EBUILD_DEPTH = 3;

export const addMetadataCommands: AddCommands = (program, context) => {
  program
    .command("metadata")
    .description("evaluate ebuilds and print their metadata, without using md5-cache")
    .argument("<path...>", "an ebuild, package, category or repository")
    .option("--json", "print a line of JSON for each ebuild")
    .action((paths: string[], { json }: { json?: boolean }) => printMetadata(context(), paths, json ? asJson : asText));
};

async function printMetadata(
  context: CommandContext,
  targets: readonly string[],
  format: typeof asText,
): Promise<void> {
  const { workspace, job } = context;
  const paths = targets.flatMap((target) => {
    const path = context.existing(target);
    const isFolder = workspace.host.files.stat(path)?.kind === "directory";
    const ebuilds = isFolder ? ebuildsBelow(workspace, path, EBUILD_DEPTH) : path.endsWith(".ebuild") ? [path] : [];
    if (ebuilds.length === 0) throw new UserError(`${target}: no ebuild there.`);
    return ebuilds;
  });
  for (const name of new Set(
    targets.flatMap((path) => workspace.repositoryOf(context.resolve(path))?.missingMasters ?? []),
  )) {
    context.tell(
      `The master repository ${name} was not found, so what its eclasses set is unknown. Pass --master DIR.`,
    );
  }
  const [{ evaluateTask }, { runTask }] = await Promise.all([
    import("../analysis/metadata"),
    import("../analysis/parallel"),
  ]);
  const results = runTask(workspace, evaluateTask, paths, { signal: job.signal });
  let done = 0;
  for await (const metadata of results) {
    const path = paths[done++] ?? "";
    const identity = identityFromPath(path);
    const failure = !identity
      ? "it is not named name-version.ebuild"
      : metadata
        ? metadata.failure
        : "it cannot be read";
    if (failure !== undefined) {
      context.tell(`${path}: ${failure}`);
      context.markFailed();
    }
    if (identity && metadata) context.print(format(cpvOf(identity), metadata));
  }
}

function ebuildsBelow(workspace: Workspace, directory: string, depth: number): string[] {
  return workspace.host.files.list(directory).flatMap(({ name, kind }) => {
    const path = `${directory}/${name}`;
    if (kind === "file") return name.endsWith(".ebuild") && name !== "skel.ebuild" ? [path] : [];
    const mayHoldEbuilds = kind === "directory" && depth > 1 && !name.startsWith(".") && name !== "metadata";
    return mayHoldEbuilds ? ebuildsBelow(workspace, path, depth - 1) : [];
  });
}

function presentEntries({ values }: Metadata): [string, string][] {
  return Object.entries(values).filter(([, value]) => value !== "");
}

function asJson(cpv: string, metadata: Metadata): string {
  return `${JSON.stringify({ cpv, metadata: Object.fromEntries(presentEntries(metadata)), unknown: metadata.unknown })}\n`;
}

function asText(cpv: string, metadata: Metadata): string {
  const lines = presentEntries(metadata).map(([key, value]) => `  ${key}=${value}\n`);
  const unknown = metadata.unknown.length > 0 ? `  (not fully known: ${metadata.unknown.join(" ")})\n` : "";
  return `${cpv}\n${lines.join("")}${unknown}`;
}

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { createPatch, diffLines } from "diff";
import { messageOf } from "../server/src/base/errors";
import { createNodeHost } from "../server/src/host/node-host";
import { planBump } from "../server/src/maintenance/bump";
import { createWorkspace } from "../server/src/repository/workspace";
import { git, sampleBumps, type RealBump } from "./bumps/history";
import { startStandIn } from "./bumps/stand-in";

interface Options {
  readonly master: string;
  readonly clones: string;
  readonly since: string;
  readonly seed: string;
  readonly count: string;
  readonly only?: string;
}

interface Replay {
  readonly hasSources: boolean;
  /** The lines by which each differs from the maintainer's ebuild, the copyright line aside. */
  readonly ours: number;
  readonly copy: number;
}

const program = new Command()
  .description("Replays bumps from a repository's git history, and compares each with the maintainer's.")
  .argument("<repository>")
  .argument("[packages...]", "draws among the bumps of these only")
  .requiredOption("--master <dir>")
  .requiredOption("--clones <dir>", "holds clones of GitHub projects, as OWNER+NAME")
  .option("--since <date>", "the oldest commit to draw", "1970-01-02")
  .option("--seed <text>", "chooses the bumps", "1")
  .option("--count <number>", "how many", "240")
  .option("--only <pattern>", "replays those of the draw whose path matches")
  .parse();
const options = program.opts<Options>();
const repository = resolve(program.args[0] ?? "");
const scratch = mkdtempSync(join(tmpdir(), "ebuildkit-replay-"));
const overlay = join(scratch, "overlay");
const standIn = await startStandIn(resolve(options.clones));

function checkOutBefore({ commit }: RealBump): void {
  mkdirSync(overlay, { recursive: true });
  execFileSync("git", ["-C", repository, `--work-tree=${overlay}`, "read-tree", "--reset", "-u", `${commit}^`], {
    env: { ...process.env, GIT_INDEX_FILE: join(scratch, "index") },
  });
}

function distance(left: string, right: string): number {
  const bare = (text: string) => text.replace(/^# Copyright.*/, "");
  return diffLines(bare(left), bare(right)).reduce(
    (sum, { added, removed, count }) => sum + (added || removed ? count : 0),
    0,
  );
}

async function replay(bump: RealBump): Promise<Replay> {
  checkOutBefore(bump);
  const textAt = (path: string) => git(repository, "show", `${bump.commit}:${path}`).toString();
  const [copy, theirs] = [readFileSync(join(overlay, bump.from), "utf8"), textAt(bump.to)];
  standIn.project = /type="github">([^<]*)/.exec(textAt(`${bump.folder}/metadata.xml`))?.[1] ?? "";
  const cacheDirectory = mkdtempSync(join(scratch, "cache-"));
  const host = { ...createNodeHost(), cacheDirectory, now: () => bump.date };
  const servedBefore = standIn.archiveCount;
  const { plan } = await planBump(
    createWorkspace(host, { forcedMasters: [resolve(options.master)], standIn: standIn.url }),
    { path: join(overlay, bump.from), target: { version: bump.version }, manifest: { distdir: cacheDirectory } },
    { progress() {} },
  ).finally(() => rmSync(cacheDirectory, { recursive: true }));
  const text = plan.changes[0]?.after ?? "";
  const isUnread = plan.warnings.some((warning) => /were not read|No archive that can/.test(warning));
  const result = {
    hasSources: standIn.archiveCount > servedBefore && !isUnread,
    ours: distance(text, theirs),
    copy: distance(copy, theirs),
  };
  console.log(`\n== ${bump.commit.slice(0, 10)} ${bump.to} ${JSON.stringify(result)}`);
  for (const warning of plan.warnings) console.log(`${plan.notes?.includes(warning) ? "note" : "warning"}: ${warning}`);
  if (result.ours > 0)
    console.log(createPatch(bump.to, text, theirs, "ours", "theirs", { context: 0 }).split("\n").slice(4).join("\n"));
  return result;
}

function summaryOf(title: string, replays: readonly Replay[]): string {
  const count = (test: (replay: Replay) => boolean) => replays.filter(test).length;
  return [
    `${title}: ${replays.length} bumps`,
    `${count(({ ours }) => ours === 0)} as the maintainer's`,
    `${count(({ copy }) => copy === 0)} for a plain copy`,
    `${count(({ ours, copy }) => ours < copy)} nearer than the copy`,
    `${count(({ ours, copy }) => ours > copy)} further`,
    `${count(({ ours, copy }) => ours > 0 && copy === 0)} edited where the maintainer only copied`,
  ].join(", ");
}

try {
  const bumps = sampleBumps(
    repository,
    [`--since=${options.since} 00:00 +0000`, "HEAD", "--", ...program.args.slice(1)],
    options.seed,
    Number(options.count),
  )
    .filter(({ to }) => new RegExp(options.only ?? "").test(to))
    .sort((left, right) => left.date.getTime() - right.date.getTime());
  const replays: Replay[] = [];
  for (const bump of bumps) {
    replays.push(
      await replay(bump).catch((error: unknown) => {
        console.log(`\n== ${bump.commit.slice(0, 10)} ${bump.to} failed: ${messageOf(error)}`);
        return { hasSources: false, ours: Infinity, copy: NaN };
      }),
    );
  }
  const withSources = replays.filter(({ hasSources }) => hasSources);
  console.log(`\n${summaryOf("All", replays)}\n${summaryOf("With upstream's sources", withSources)}`);
} finally {
  standIn.close();
  rmSync(scratch, { recursive: true, force: true });
}

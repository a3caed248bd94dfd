import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { createPatch, diffLines } from "diff";
import { messageOf } from "../server/src/base/errors";
import type { Plan } from "../server/src/changes/plan";
import { createNodeHost } from "../server/src/host/node-host";
import { planBump } from "../server/src/maintenance/bump";
import { createWorkspace } from "../server/src/repository/workspace";
import { git, linesOf, sampleBumps, type RealBump } from "./bumps/history";
import { startStandIn } from "./bumps/stand-in";

interface Options {
  readonly master: string;
  readonly clones: string;
  readonly since: string;
  readonly seed: string;
  readonly count: string;
  readonly results?: string;
}

interface Replay {
  readonly commit: string;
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
  .option("--results <file>", "gets a line of JSON for each bump; those that it has are not replayed")
  .parse();
const options = program.opts<Options>();
const repository = resolve(program.args[0] ?? "");
const scratch = mkdtempSync(join(tmpdir(), "ebuildkit-replay-"));
const overlay = join(scratch, "overlay");
const standIn = await startStandIn(resolve(options.clones));

const cacheDirectory = join(scratch, "cache");
let now = new Date();
const workspace = createWorkspace(
  { ...createNodeHost(), cacheDirectory, now: () => now },
  { forcedMasters: [resolve(options.master)], standIn: standIn.url },
);

function checkOut(tree: string, folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x", "-C", folder], { input: git(repository, "archive", tree) });
  workspace.filesChanged([folder]);
}

function distance(left: string, right: string): number {
  const bare = (text: string) => text.replace(/^# Copyright.*/, "");
  return diffLines(bare(left), bare(right)).reduce(
    (sum, { added, removed, count }) => sum + (added || removed ? count : 0),
    0,
  );
}

async function replay(bump: RealBump): Promise<Replay> {
  checkOut(`${bump.commit}^:${bump.folder}`, join(overlay, bump.folder));
  now = bump.date;
  const textAt = (path: string) => git(repository, "show", `${bump.commit}:${path}`).toString();
  const [copy, theirs] = [readFileSync(join(overlay, bump.from), "utf8"), textAt(bump.to)];
  const metadata = workspace.readSource(join(overlay, bump.folder, "metadata.xml"))?.text ?? "";
  standIn.project = /type="github">([^<]*)/.exec(metadata)?.[1] ?? "";
  const servedBefore = standIn.archiveCount;
  const { plan }: { plan: Plan } = await planBump(
    workspace,
    { path: join(overlay, bump.from), target: { version: bump.version }, manifest: { distdir: cacheDirectory } },
    { progress() {} },
  )
    .catch((error: unknown) => ({ plan: { title: "", changes: [], warnings: [`It failed: ${messageOf(error)}`] } }))
    .finally(() => rmSync(cacheDirectory, { recursive: true, force: true }));
  const text = plan.changes[0]?.after ?? "";
  const isUnread = plan.warnings.some((warning) => /were not read|No archive that can/.test(warning));
  const result = {
    commit: bump.commit,
    hasSources: standIn.archiveCount > servedBefore && !isUnread,
    ours: distance(text, theirs),
    copy: distance(copy, theirs),
  };
  console.log(`\n== ${bump.to} ${JSON.stringify(result)}`);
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
  );
  const lines = options.results && existsSync(options.results) ? linesOf(readFileSync(options.results)) : [];
  const earlier = lines.map((line) => JSON.parse(line) as Replay);
  const replays: Replay[] = [];
  checkOut("HEAD", overlay);
  for (const bump of bumps) {
    const known = earlier.find(({ commit }) => commit === bump.commit);
    const result = known ?? (await replay(bump));
    if (options.results && !known) appendFileSync(options.results, `${JSON.stringify(result)}\n`);
    replays.push(result);
  }
  const withSources = replays.filter(({ hasSources }) => hasSources);
  console.log(`\n${summaryOf("All", replays)}\n${summaryOf("With upstream's sources", withSources)}`);
} finally {
  standIn.close();
  rmSync(scratch, { recursive: true, force: true });
}

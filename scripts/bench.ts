import { availableParallelism, cpus } from "node:os";
import { Command, Option } from "commander";
import { benchCrates } from "./bench/crates";
import { benchDryRun } from "./bench/dry-run";
import { benchEditing } from "./bench/editing";
import { inTemporaryFolder } from "./bench/measure";
import { benchOutdated } from "./bench/outdated";
import { benchMetadata, benchOnePackage, benchRepository } from "./bench/repository";
import { benchFileSize, benchManyEdits, benchServerMemory, benchTreeSize } from "./bench/scaling";
import { readSubject, type BenchOptions } from "./bench/subject";
import { build } from "./bundle";
import { countIn, existingPathIn, pathIn } from "./peers/arguments";

const PARTS = {
  editing: benchEditing,
  "dry-run": benchDryRun,
  repository: benchRepository,
  "one-package": benchOnePackage,
  metadata: benchMetadata,
  outdated: benchOutdated,
  crates: benchCrates,
  "tree-size": benchTreeSize,
  "server-memory": benchServerMemory,
  "file-size": benchFileSize,
  "many-edits": benchManyEdits,
};

const program = new Command("npm run bench --")
  .argument("<repository>", "an ebuild repository, which is only read", existingPathIn)
  .option("--master <dir>", "its master", existingPathIn)
  .addOption(new Option("--only <part...>", "run only these parts").choices(Object.keys(PARTS)))
  .option("--no-peers", "leave out pkgcheck, pmaint and bash-language-server")
  .option("--leave-out <package...>", "packages that pkgcheck need not scan; ebuildkit still checks them")
  .option("--peer-folder <dir>", "keep pkgcheck's copies and caches here, for the next run", pathIn)
  .option("--runs <number>", "how often a whole repository is checked", countIn, 5)
  .option(
    "--sizes <numbers>",
    "the ebuilds in the grown trees",
    (text) => text.split(",").map(countIn),
    [3_500, 35_000],
  )
  .parse();
const { master, only, peers, ...options } = program.opts<
  { master?: string; only?: string[]; peers: boolean } & BenchOptions
>();
const [root] = program.processedArgs as [string];

await build();
const subject = readSubject(root, master, peers);
console.log(
  `${subject.ebuilds.length} ebuilds; ${availableParallelism()} × ${cpus()[0]?.model}; Node ${process.version}`,
);
await inTemporaryFolder(async (cache) => {
  // The user's own cache is neither used nor filled.
  process.env.XDG_CACHE_HOME = cache;
  for (const [name, run] of Object.entries(PARTS)) {
    if (only && !only.includes(name)) continue;
    console.log(`\n${name}`);
    await run(subject, options);
  }
});

import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { resolve } from "node:path";
import { Command, Option } from "commander";
import { benchCrates } from "./bench/crates";
import { benchDryRun } from "./bench/dry-run";
import { benchEditing } from "./bench/editing";
import { benchOutdated } from "./bench/outdated";
import { benchRepository } from "./bench/repository";
import { benchScaling } from "./bench/scaling";
import { readSubject } from "./bench/subject";
import { build } from "./bundle";

const PARTS = {
  editing: benchEditing,
  "dry-run": benchDryRun,
  repository: benchRepository,
  outdated: benchOutdated,
  crates: benchCrates,
  scaling: benchScaling,
};

const program = new Command("npm run bench --")
  .argument("<repository>", "an ebuild repository, which is only read")
  .option("--master <dir>", "its master")
  .addOption(new Option("--only <part...>", "run only these parts").choices(Object.keys(PARTS)))
  .option("--no-peers", "leave out pkgcheck, pmaint and bash-language-server")
  .parse();
const { master, only, peers } = program.opts<{ master?: string; only?: string[]; peers: boolean }>();
const [root = "", masterRoot] = [program.args[0], master].map((path) => {
  const absolute = path && resolve(process.env.INIT_CWD ?? ".", path);
  return absolute && !existsSync(absolute) ? program.error(`${path}: no such folder`) : absolute;
});

await build();
const subject = readSubject(root, masterRoot, peers);
console.log(
  `${subject.ebuilds.length} ebuilds; ${availableParallelism()} × ${cpus()[0]?.model}; Node ${process.version}`,
);
for (const [name, run] of Object.entries(PARTS)) {
  if (only && !only.includes(name)) continue;
  console.log(`\n${name}`);
  await run(subject);
}

import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { Argument, Command } from "commander";
import { messageOf } from "../server/src/base/errors";
import { startBackstop } from "./backstop/backstop";
import { inTemporaryFolder } from "./bench/measure";
import { compareAtoms } from "./compare/atoms";
import { compareCommitMessages } from "./compare/commit-messages";
import { compareCommitSummaries } from "./compare/commit-summaries";
import { compareCrates } from "./compare/crates";
import { compareDryRun } from "./compare/dry-run";
import { compareElpa } from "./compare/elpa";
import { compareFindings } from "./compare/findings";
import { compareFormatting } from "./compare/formatting";
import { compareGoModules } from "./compare/go-modules";
import { compareManifests } from "./compare/manifests";
import { compareMesonOptions } from "./compare/meson-options";
import { compareMetadata } from "./compare/metadata";
import { comparePatches } from "./compare/patches";
import { comparePkgcheckTests } from "./compare/pkgcheck-tests";
import { comparePreviews } from "./compare/previews";
import { compareProfiles } from "./compare/profiles";
import { CLI } from "./compare/programs";
import { createSession, type Options, type Part } from "./compare/session";
import { compareShell } from "./compare/shell";
import { compareDamagedSolvability, compareSolvability } from "./compare/solvability";
import { compareTemplates } from "./compare/templates";
import { compareVersionOrder } from "./compare/versions";
import { countIn, existingPathIn, pathIn } from "./peers/arguments";
import { namesBelow } from "./peers/checkouts";

const PARTS = {
  metadata: compareMetadata,
  shell: compareShell,
  "dry-run": compareDryRun,
  findings: compareFindings,
  "pkgcheck-tests": comparePkgcheckTests,
  solvability: compareSolvability,
  "damaged-solvability": compareDamagedSolvability,
  "commit-summaries": compareCommitSummaries,
  "commit-messages": compareCommitMessages,
  formatting: compareFormatting,
  patches: comparePatches,
  crates: compareCrates,
  "go-modules": compareGoModules,
  "meson-options": compareMesonOptions,
  elpa: compareElpa,
  templates: compareTemplates,
  previews: comparePreviews,
  versions: compareVersionOrder,
  atoms: compareAtoms,
  profiles: compareProfiles,
  manifests: compareManifests,
} satisfies Record<string, Part>;

const program = new Command("npm run compare --")
  .description(
    "Repeats the comparisons of docs/accuracy.md. The checkouts are only read, and the peers are found on PATH.",
  )
  .addArgument(new Argument("<part...>").choices(Object.keys(PARTS)))
  .option("--repository <dir>", "an ebuild repository", existingPathIn)
  .option("--master <dir>", "its master", existingPathIn)
  .option("--history <dir>", "a git clone of an ebuild repository", existingPathIn)
  .option("--oils <dir>", "a checkout of Oils", existingPathIn)
  .option("--pkgcheck <dir>", "a checkout of pkgcheck", existingPathIn)
  .option("--kit-fixups <dir>", "a checkout of kit-fixups", existingPathIn)
  .option("--clones <dir>", "holds git clones of GitHub projects, as OWNER+NAME", existingPathIn)
  .option("--sources <dir>", "holds source trees of Rust projects", existingPathIn)
  .option("--distdir <dir>", "holds their crates", existingPathIn)
  .option("--license-mapping <file>", "for pycargoebuild (default: the master's)", existingPathIn)
  .option("--elpa <dir>", "a mirror of an Emacs package archive", existingPathIn)
  .option("--since <date>", "the oldest commit to draw")
  .option("--leave-out <package...>", "packages that pkgcheck takes too long on")
  .option("--peer-folder <dir>", "keep pkgcheck's copies and caches here, for the next run", pathIn)
  .option("--count <number>", "draw this many cases (default: all, or as many as docs/accuracy.md says)", countIn)
  .option("--seed <text>", "decides which cases are drawn", "1")
  .option("--verbose", "list every difference")
  .parse();

const builtAt = existsSync(CLI) ? statSync(CLI).mtimeMs : 0;
if (namesBelow("server/src", /\.ts$/).some((name) => statSync(join("server/src", name)).mtimeMs > builtAt))
  program.error("dist/ is missing or older than the sources. Run `npm run build` first.");

const backstop = await startBackstop();
Object.assign(process.env, backstop.environment);
for (const name of program.args as (keyof typeof PARTS)[]) {
  console.log(`\n${name}`);
  try {
    await inTemporaryFolder((folder) => {
      process.env.XDG_CACHE_HOME = join(folder, "cache");
      return PARTS[name](createSession(program.opts<Options>(), folder));
    });
  } catch (error) {
    console.log(`  Not compared: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}
backstop.stop();

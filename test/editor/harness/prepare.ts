import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import * as esbuild from "esbuild";

const SUITE = "test/editor/suite";

const { positionals: filters, values } = parseArgs({ allowPositionals: true, options: { grep: { type: "string" } } });

/** The files that the command line asks for. Those named untrusted*.test.ts need a window in Restricted Mode. */
export function selectedFiles() {
  const files = readdirSync(SUITE).filter(
    (name) => name.endsWith(".test.ts") && (filters.length === 0 || filters.some((filter) => name.includes(filter))),
  );
  if (files.length === 0) throw new Error(`No file in ${SUITE} matches ${filters.join(", ")}.`);
  const untrusted = files.filter((name) => name.startsWith("untrusted"));
  return { trusted: files.filter((name) => !untrusted.includes(name)), untrusted };
}

/** What both launchers need: the compiled suite, a workspace, and the environment that tells the suite of them. */
export async function prepareSuite(files: string[]) {
  // Inside the project, where the compiled files find node_modules.
  const compiled = resolve(".cache/editor-suite");
  rmSync(compiled, { recursive: true, force: true });
  await esbuild.build({
    entryPoints: ["test/editor/harness/run-suite.ts", ...files.map((name) => join(SUITE, name))],
    entryNames: "[name]",
    outdir: compiled,
    outExtension: { ".js": ".cjs" },
    bundle: true,
    platform: "node",
    packages: "external",
    logLevel: "error",
  });

  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "ebuildkit-suite-")));
  process.once("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  const workspace = join(scratch, "wörk space");
  cpSync("examples/overlay", join(workspace, "overlay"), { recursive: true });
  const programs = join(scratch, "bin");
  mkdirSync(programs);
  return {
    scratch,
    workspace,
    runner: join(compiled, "run-suite.cjs"),
    // An empty root, so that a Gentoo system under the tests does not change their results.
    settings: {
      "ebuild.root": join(scratch, "root"),
      // The default, given so that a test can see that settings of machine scope arrive.
      "ebuild.autogen.python": "python3",
      "explorer.confirmUndo": "light",
      "security.workspace.trust.startupPrompt": "never",
    },
    environment: {
      PATH: programs + delimiter + process.env.PATH,
      XDG_CACHE_HOME: join(scratch, "cache"),
      SUITE_PROGRAMS: programs,
      SUITE_REPORT: join(scratch, "report.txt"),
      SUITE_GREP: values.grep ?? "",
    },
  };
}

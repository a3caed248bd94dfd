import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { downloadAndUnzipVSCode, runTests } from "@vscode/test-electron";
import { startBackstop } from "../../scripts/backstop/backstop";
import { build } from "../../scripts/bundle";
import { writeUserSettings } from "../../scripts/editor/code-server";
import { followReport } from "./harness/follow-report";
import { prepareSuite, selectedFiles } from "./harness/prepare";

// @vscode/test-electron always turns workspace trust off.
const { scratch, workspace, runner, settings, environment } = await prepareSuite(selectedFiles().trusted);
await build();
const userData = join(scratch, "data");
writeUserSettings(userData, settings);
const vscodeExecutablePath =
  process.env.VSCODE_EXECUTABLE ?? (await downloadAndUnzipVSCode(process.env.VSCODE_VERSION ?? "stable"));
const backstop = await startBackstop();

try {
  await runTests({
    vscodeExecutablePath,
    extensionDevelopmentPath: resolve("."),
    extensionTestsPath: runner,
    // VS Code ignores NODE_OPTIONS, so here the refusing proxy is the only backstop.
    extensionTestsEnv: { ...backstop.environment, NODE_OPTIONS: undefined, ...environment },
    launchArgs: [workspace, "--disable-extensions", "--disable-workspace-trust", `--user-data-dir=${userData}`],
  });
} catch (error) {
  console.error(error);
  process.exitCode = 1;
}
backstop.stop();
if (existsSync(environment.SUITE_REPORT)) await followReport(environment.SUITE_REPORT);

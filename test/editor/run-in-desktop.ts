import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { runTests } from "@vscode/test-electron";
import { build } from "../../scripts/bundle";
import { writeUserSettings } from "../../scripts/editor/code-server";
import { followReport } from "./harness/follow-report";
import { prepareSuite, selectedFiles } from "./harness/prepare";

// @vscode/test-electron always turns workspace trust off.
const { scratch, workspace, runner, settings, environment } = await prepareSuite(selectedFiles().trusted);
await build();
const userData = join(scratch, "data");
writeUserSettings(userData, settings);

try {
  await runTests({
    // Without it, the newest desktop VS Code is downloaded.
    vscodeExecutablePath: process.env.VSCODE_EXECUTABLE,
    extensionDevelopmentPath: resolve("."),
    extensionTestsPath: runner,
    extensionTestsEnv: environment,
    launchArgs: [workspace, "--disable-extensions", "--disable-workspace-trust", `--user-data-dir=${userData}`],
  });
} catch (error) {
  console.error(error);
  process.exitCode = 1;
}
if (existsSync(environment.SUITE_REPORT)) await followReport(environment.SUITE_REPORT);

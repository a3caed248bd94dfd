import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withEditor } from "../../scripts/editor/driver";
import { followReport } from "./harness/follow-report";
import { prepareSuite, selectedFiles } from "./harness/prepare";

// code-server has no --extensionTestsPath, so an extension starts the suite. The report carries its failures.
function addRunner(extensions: string, runner: string) {
  const directory = join(extensions, "ebuildkit.suite-runner-1.0.0");
  const manifest = {
    name: "suite-runner",
    publisher: "ebuildkit",
    version: "1.0.0",
    engines: { vscode: "^1.91.0" },
    main: "main.js",
    capabilities: { untrustedWorkspaces: { supported: true } },
    activationEvents: ["onStartupFinished"],
  };
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(directory, "package.json"), JSON.stringify(manifest));
  writeFileSync(
    join(directory, "main.js"),
    `exports.activate = () => void require(${JSON.stringify(runner)}).run().catch(console.error);`,
  );
}

let screenshots = 0;

async function runInOneWindow(files: string[], asksForTrust: boolean) {
  if (files.length === 0) return { passed: 0, failed: 0 };
  const { scratch, workspace, runner, settings, ...suite } = await prepareSuite(files);
  const environment = { ...suite.environment, ELECTRON_TRAITS_LOG: join(scratch, "electron-traits.jsonl") };
  const addExtensions = (extensions: string) => addRunner(extensions, runner);
  return withEditor({ folder: workspace, settings, environment, asksForTrust, addExtensions }, (editor) =>
    followReport(environment.SUITE_REPORT, async () => {
      const path = `.cache/editor-failure-${++screenshots}.png`;
      await editor.screenshot(path);
      console.log(`The editor as it was at that failure: ${path}\n`);
    }),
  );
}

const { trusted, untrusted } = selectedFiles();
const results = [await runInOneWindow(trusted, false), await runInOneWindow(untrusted, true)];
process.exit(results.some(({ passed }) => passed > 0) && results.every(({ failed }) => failed === 0) ? 0 : 1);

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withEditor } from "../../scripts/editor/driver";
import { followReport } from "./harness/follow-report";
import { prepareSuite } from "./harness/prepare";

const { workspace, runner, settings, environment } = await prepareSuite();

// code-server has no --extensionTestsPath, so an extension starts the suite. The report carries its failures.
function addRunner(extensions: string) {
  const directory = join(extensions, "ebuildkit.suite-runner-1.0.0");
  const manifest = {
    name: "suite-runner",
    publisher: "ebuildkit",
    version: "1.0.0",
    engines: { vscode: "^1.91.0" },
    main: "main.js",
    activationEvents: ["onStartupFinished"],
  };
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(directory, "package.json"), JSON.stringify(manifest));
  writeFileSync(
    join(directory, "main.js"),
    `exports.activate = () => void require(${JSON.stringify(runner)}).run().catch(console.error);`,
  );
}

const passed = await withEditor({ folder: workspace, settings, environment, addExtensions: addRunner }, (editor) => {
  let failures = 0;
  return followReport(environment.SUITE_REPORT, async () => {
    const path = `.cache/editor-failure-${++failures}.png`;
    await editor.screenshot(path);
    console.log(`The editor as it was at that failure: ${path}\n`);
  });
});
process.exit(passed ? 0 : 1);

import { appendFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";

const TIME_FOR_SCREENSHOT_MS = 3000;

function report(line: string) {
  appendFileSync(process.env.SUITE_REPORT!, `${line}\n`);
}

async function resetEditor(this: Mocha.Context) {
  if (this.currentTest?.isFailed()) await setTimeout(TIME_FOR_SCREENSHOT_MS);
  await vscode.commands.executeCommand("ebuild.discardPlan");
  // Closing a changed file would ask a question. `saveAll` misses one whose tab is still to open.
  await vscode.workspace.saveAll(false);
  for (const document of vscode.workspace.textDocuments) {
    if (document.isDirty && !document.isUntitled) await document.save();
  }
  await vscode.commands.executeCommand("workbench.action.closeAllEditors");
  await vscode.commands.executeCommand("notifications.clearAll");
}

/** Runs in the extension host, under either launcher. Rejects unless some test ran and all passed. */
export async function run() {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  try {
    const { default: Mocha } = await import("mocha");
    await vscode.extensions.getExtension("ebuildkit.ebuildkit")!.activate();
    const mocha = new Mocha({ timeout: 120_000, fgrep: process.env.SUITE_GREP, rootHooks: { afterEach: resetEditor } });
    for (const name of readdirSync(__dirname)) if (name.endsWith(".test.cjs")) mocha.addFile(join(__dirname, name));
    await new Promise((resolve) => {
      const record = (outcome: keyof typeof counts) => (test: Mocha.Test, error?: Error) => {
        counts[outcome]++;
        report(`${outcome.padEnd(8)}${test.fullTitle()}${error ? `\n${error.stack ?? error}\n` : ""}`);
      };
      const runner = mocha.run(resolve);
      runner.on("pass", record("passed")).on("fail", record("failed")).on("pending", record("skipped"));
    });
  } catch (error) {
    counts.failed++;
    report(`The suite could not run: ${error instanceof Error ? error.stack : error}`);
  }
  report(`\n${counts.passed} passed, ${counts.failed} failed${counts.skipped ? `, ${counts.skipped} skipped` : ""}`);
  if (counts.failed > 0 || counts.passed === 0) throw new Error("The editor suite did not pass.");
}

import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import Mocha from "mocha";
import { withKeyboard } from "../../scripts/editor/keyboard";
import { overlay, useKeyboard } from "./keyboard/support";

const TESTS = resolve("test/editor/keyboard");
/** Only a guard against hangs. */
const TIMEOUT_MS = 600_000;

const { positionals: filters, values } = parseArgs({ allowPositionals: true, options: { grep: { type: "string" } } });
const files = readdirSync(TESTS).filter(
  (name) => name.endsWith(".test.ts") && (filters.length === 0 || filters.some((filter) => name.includes(filter))),
);
const mocha = new Mocha({ timeout: TIMEOUT_MS, slow: TIMEOUT_MS, fgrep: values.grep, failZero: true });
// Mocha's own loader would give the tests a second copy of support.ts.
mocha.suite.emit("pre-require", globalThis, undefined, mocha);
for (const name of files) await import(pathToFileURL(join(TESTS, name)).href);

// An empty root, so that a Gentoo system under the tests does not change their results.
const settings = { "ebuild.root": join(overlay(), "no-system") };
const failures = await withKeyboard({ folder: overlay(), settings }, (keyboard) => {
  useKeyboard(keyboard);
  let screenshots = 0;
  mocha.suite.afterEach(async function () {
    if (this.currentTest?.isFailed()) await keyboard.screenshot(`.cache/keyboard-failure-${++screenshots}.png`);
  });
  return new Promise<number>((done) => mocha.run(done));
});
process.exit(failures === 0 ? 0 : 1);

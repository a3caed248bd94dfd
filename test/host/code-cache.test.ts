import * as fs from "node:fs";
import { relative } from "node:path";
import { expect, test } from "vitest";
import { compileWithCache, LEARNING_RUNS } from "../../server/src/host/code-cache";
import { temporaryFolder } from "../support/cli";

function setUp() {
  const root = temporaryFolder({ "program.js": "(function () { return 'first'; })" });
  const [script, folder] = [`${root}/program.js`, `${root}/cache/code`];
  function run(options = {}) {
    const compiled = compileWithCache(script, { folder, use: "check", buildId: "1", ...options });
    const result = (compiled.script.runInThisContext() as () => string)();
    compiled.save();
    return { result, isFromCache: compiled.isFromCache };
  }
  return { root, script, folder, run, entry: () => `${folder}/${fs.readdirSync(folder)[0]}` };
}

const COMPILED = { result: "first", isFromCache: false };
const CACHED = { result: "first", isFromCache: true };
const setAge = (path: string, days: number) => fs.utimesSync(path, 0, Date.now() / 1000 - days * 24 * 60 * 60);

test("a second run uses the bytecode of the first, unless it is another build", () => {
  const { run, folder } = setUp();
  expect([run(), run(), run({ buildId: "2" }), run({ buildId: "2" })]).toEqual([COMPILED, CACHED, COMPILED, CACHED]);
  expect(fs.readdirSync(folder)).toHaveLength(1);
});

test("a script that was patched to the same length runs as patched", () => {
  const { run, script } = setUp();
  run();
  fs.writeFileSync(script, "(function () { return 'other'; })");
  setAge(script, 1);
  expect(run()).toEqual({ result: "other", isFromCache: false });
});

test.each<[string, (bytes: Buffer) => Buffer]>([
  ["empty", () => Buffer.alloc(0)],
  ["cut short", (bytes) => bytes.subarray(0, -8)],
  ["changed in one bit", (bytes) => bytes.fill(bytes.at(-20)! ^ 1, bytes.length - 20, bytes.length - 19)],
])("a file that is %s is replaced", (_, damage) => {
  const { run, entry } = setUp();
  run();
  fs.writeFileSync(entry(), damage(fs.readFileSync(entry())));
  expect([run(), run()]).toEqual([COMPILED, CACHED]);
});

test.skipIf(process.platform === "win32")("a file that others could write is not run", () => {
  const { run, entry } = setUp();
  run();
  fs.chmodSync(entry(), 0o666);
  expect([run(), run()]).toEqual([COMPILED, CACHED]);
});

test.runIf(process.geteuid?.() === 0)("root neither runs a user's file nor writes in a user's folder", () => {
  const { run, entry, root } = setUp();
  run();
  fs.chownSync(entry(), 1000, 1000);
  expect(run()).toEqual(COMPILED);
  fs.rmSync(`${root}/cache`, { recursive: true });
  fs.chownSync(root, 1000, 1000);
  run();
  expect(fs.readdirSync(root)).toEqual(["program.js"]);
});

test("a folder that cannot be made, or is relative, is done without", () => {
  const { run, root, script } = setUp();
  for (const folder of [
    `${script}/code`,
    ...(process.platform === "linux" ? ["/proc/none/code"] : []),
    relative(".", `${root}/code`),
  ])
    expect([run({ folder }), run({ folder })]).toEqual([COMPILED, COMPILED]);
  expect(fs.readdirSync(root)).toEqual(["program.js"]);
});

test("after the first runs the file is written once a day, and long unused files go then", () => {
  const { run, entry, folder } = setUp();
  for (let round = 0; round < LEARNING_RUNS; round++) run();
  const settled = fs.readFileSync(entry());
  run();
  expect(fs.readFileSync(entry())).toEqual(settled);
  fs.writeFileSync(`${folder}/older`, "");
  setAge(`${folder}/older`, 40);
  setAge(entry(), 2);
  expect(run()).toEqual(CACHED);
  expect(fs.readFileSync(entry())).not.toEqual(settled);
  expect(fs.readdirSync(folder)).toHaveLength(1);
});

import { describe, expect, it } from "vitest";
import {
  MAX_LIST_ITEMS,
  MAX_NAME_LENGTH,
  MAX_NESTING,
  MAX_PROJECT_FILE_BYTES,
  MAX_STEPS,
  stepLimit,
} from "../../server/src/base/limits";
import { readArchive } from "../../server/src/distfiles/archive";
import { readLocalTree } from "../../server/src/distfiles/source-tree";
import { run } from "../../server/src/host/node-processes";
import { mayBeLinux } from "../../server/src/upstream/cargo/crates/targets";
import { licenseOfExpression } from "../../server/src/upstream/drafting/license";
import { MAX_REPEATED_LENGTH, readLisp } from "../../server/src/upstream/elpa/emacs/lisp-data";
import { readToml } from "../../server/src/upstream/loose-data";
import { developmentGroups } from "../../server/src/upstream/pypi/python/pyproject";
import { readPythonConstants } from "../../server/src/upstream/pypi/python/python-literals";
import { readPythonModule } from "../../server/src/upstream/pypi/python/python-module";
import { parseRequirement } from "../../server/src/upstream/pypi/python/requirements";
import { memoryHost } from "../support/memory-host";
import { archiveOf } from "../support/python-index";
import { jsonOf, treeOf } from "./reader";
import { READERS } from "./readers";
import { LICENSES, patched, readCmake } from "./sources";

const nested = (depth: number, inner: string) => `${"[".repeat(depth)}${inner}${"]".repeat(depth)}`;
const readerNamed = (name: string) => READERS.find((reader) => reader.name.endsWith(name))!;

/** Reaching these limits takes too long for every run. */
const inLongRuns = it.runIf(process.env.FUZZ_RUNS);

type Case = [name: string, limit: number, read: (size: number) => unknown];

it.each<[...Case, message: string]>([
  ["the depth of Lisp", MAX_NESTING, (depth) => readLisp(nested(depth, ""), "It"), "deeper than the limit of 100"],
  ["a symbol of Lisp", 1000, (length) => readLisp("a".repeat(length), "It"), "longer than the limit of 1000"],
  [
    "what Lisp's labels repeat",
    MAX_REPEATED_LENGTH / 2 ** 16,
    (count) => readLisp(`(#1="${"a".repeat(2 ** 16 - 2)}"${" #1#".repeat(count)})`, "It"),
    "labels repeat more than the limit of 4194304",
  ],
  [
    "the depth of TOML",
    MAX_NESTING,
    (depth) => readToml(treeOf({ "a.toml": `a = ${nested(depth, "")}` }), "a.toml"),
    "a.toml cannot be read: it nests deeper than the limit of 100",
  ],
  [
    "included requirements",
    MAX_LIST_ITEMS / 1000,
    (count) =>
      developmentGroups({
        "dependency-groups": { a: Array(1000).fill("cog"), b: Array(count).fill({ "include-group": "a" }) },
      }),
    "than the limit of 100000",
  ],
  ["steps", MAX_STEPS, (steps) => stepLimit("It")(steps), "It takes more than the limit of 20000000 steps"],
  [
    "decorators that methods inherit",
    MAX_STEPS / 20_000 - 1,
    (count) => readPythonModule(`@${"a".repeat(19_980)}\nclass A:\n${" def b(): pass\n".repeat(count)}`),
    "decorators of a Python file takes more than the limit",
  ],
  [
    "a path in an archive",
    4096,
    async (length) => readArchive("a.zip", await archiveOf("a.zip", { ["a".repeat(length)]: "" })),
    "a path is longer than the limit of 4096",
  ],
  [
    "a project's file in a folder",
    MAX_PROJECT_FILE_BYTES,
    (size) => readLocalTree(memoryHost({ "/a/go.mod": " ".repeat(size) }).files, "/a").read("go.mod"),
    "go.mod is larger than the limit of 4 MiB",
  ],
  [
    "a project's file in an archive",
    MAX_PROJECT_FILE_BYTES,
    async (size) => (await readArchive("a", await archiveOf("a", { "a/go.mod": " ".repeat(size) }))).read("go.mod"),
    "go.mod is larger than the limit of 4 MiB",
  ],
])("takes %s up to the limit, and then names the limit", async (_, limit, read, message) => {
  await read(limit);
  await expect((async () => read(limit + 1))()).rejects.toThrow(message);
});

describe("past its limit, nothing is concluded from", () => {
  const nameOf = (length: number, start: string, end = "") => start.padEnd(length - end.length, "1") + end;
  const finds = async (name: string, text: string, wanted: string) =>
    jsonOf(await readerNamed(name).read(text)).includes(wanted);
  it.each<Case>([
    [
      "a tag",
      MAX_NAME_LENGTH,
      (length) => finds("list of refs", `${"a".repeat(40)}\trefs/tags/${nameOf(length, "v1.")}\n`, "1.111"),
    ],
    [
      "a file of a listing",
      MAX_NAME_LENGTH,
      (length) => finds("listing", `<a href=cog-1.0.tar.gz><a href=${nameOf(length, "cog-1.", ".tar.gz")}>`, "1.111"),
    ],
    [
      "a file of an index",
      MAX_NAME_LENGTH,
      (length) => finds("in HTML", `<a href=${nameOf(length, "cog-1.", ".zip")}>`, "1.111"),
    ],
    [
      "a version",
      MAX_NAME_LENGTH,
      (length) => finds("RubyGems' answer", `[{"number":"${nameOf(length, "1.")}"}]`, "1.1"),
    ],
    ["an import", MAX_NAME_LENGTH, (length) => readPythonModule(`import ${nameOf(length, "a")}`).imports.length],
    ["an option", MAX_NAME_LENGTH, (length) => jsonOf(readCmake(`option(${nameOf(length, "A")})`)).includes("A1")],
    ["a constant", MAX_NESTING, (depth) => readPythonConstants(`A = ${nested(depth - 1, "'a'")}`).variable("A")],
    ["a requirement", 4096, (length) => parseRequirement(nameOf(length, "a @ https://a/"))],
    ["an SPDX expression", 1000, (length) => licenseOfExpression("MIT".padEnd(length), LICENSES)],
    ["a target of Cargo", 2000, (length) => !mayBeLinux("cfg(windows)".padEnd(length))],
    [
      "a chain of moves",
      100,
      (count) => {
        const moves = Array.from({ length: count }, (_, at) => `move a/b${at} a/b${at + 1}\n`);
        return finds("1Q-2020", moves.join(""), "end at a package that does not exist");
      },
    ],
  ])("%s", async (_, limit, isRead) => {
    expect([Boolean(await isRead(limit)), Boolean(await isRead(limit + 1))]).toEqual([true, false]);
  });
});

inLongRuns("stops looking for the place of a hunk that almost fits everywhere", () => {
  const hunk = `@@ -9,3002 +9,3001 @@\n${" a\n".repeat(1500)}-b\n${" a\n".repeat(1501)}`;
  expect(() => patched("a\n".repeat(20_000), `--- a/f\n+++ b/f\n${hunk}`)).toThrow("Trying a patch takes more than");
});

it("names the limit of an assignment in make.defaults", async () => {
  const findings = async (length: number) => jsonOf(await readerNamed("make.defaults").read("A=".padEnd(length, "a")));
  expect(await findings(2 ** 20)).not.toContain("limit");
  expect(await findings(2 ** 20 + 1)).toContain("longer than the limit of 1048576");
});

it("reads a git configuration that includes itself many times", async () => {
  const text = `[user]\nemail = a@b\n[include]\n${"path = .gitconfig\n".repeat(9)}`;
  expect(jsonOf(await readerNamed(".gitconfig").read(text))).toContain("a@b");
});

inLongRuns("stops a program that prints without end", async () => {
  const args = ["-e", "(function more() { process.stdout.write(Buffer.alloc(1 << 20, 97), more); })()"];
  await expect(run({ program: process.execPath, args, directory: "." })).rejects.toThrow("the limit of 256 MiB");
});

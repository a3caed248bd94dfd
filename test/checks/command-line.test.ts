import { readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { runCli, spawnCli, temporaryFolder } from "../support/cli";
import { CLEAN_EBUILD, CLEAN_REPOSITORY, WIDGET_EBUILD } from "../support/findings";

const WITH_FULL_STOP = CLEAN_EBUILD.replace('widgets"', 'widgets."');
const BROKEN = `${CLEAN_EBUILD}RDEPEND="\n\t>=dev-libs/alpha\n"\n`;

const repositoryWith = (ebuild: string, files = {}) =>
  temporaryFolder({ ...CLEAN_REPOSITORY, [WIDGET_EBUILD]: ebuild, ...files });
const check = (ebuild: string, ...args: string[]) => runCli(repositoryWith(ebuild), ["check", ...args]);
const rowsOf = (stdout: string) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

test("a clean repository passes", async () => {
  expect(await check(CLEAN_EBUILD)).toEqual({ status: 0, stdout: "", stderr: "Found no problems.\n" });
});

test("text underlines the source, with tabs expanded", async () => {
  const { status, stdout, stderr } = await check(BROKEN);
  expect(stdout.split("\n")).toEqual([
    expect.stringMatching(/^app-misc\/widget\/widget-1.0.ebuild:13:2: error: .* \[InvalidRdepend]$/),
    "  13 |     >=dev-libs/alpha",
    "     |     ^^^^^^^^^^^^^^^^",
    "",
    "",
  ]);
  expect([status, stderr]).toEqual([1, "Found 1 error.\n"]);
});

test.for([
  ["CrlfLineEndings", "CRLF line endings", (text: string) => text.replaceAll("\n", "\r\n")],
  ["CrlfLineEndings", "CR line endings", (text: string) => text.replaceAll("\n", "\r")],
  ["ByteOrderMark", "a byte-order mark", (text: string) => `\uFEFF${text}`],
  ["InvalidUTF8", "UTF-16", (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["InvalidUTF8", "Latin-1", (text: string) => Buffer.from(text, "latin1")],
] as const)("%s names %s, beside the findings of the clean file", async ([code, cause, save]) => {
  const text = WITH_FULL_STOP.replace("A maker", "A café");
  const root = temporaryFolder({ ...CLEAN_REPOSITORY, [WIDGET_EBUILD]: save(text) });
  const [first, ...rest] = rowsOf((await runCli(root, ["check", "--format", "json"])).stdout).sort(
    (left, right) => Number(right.code === code) - Number(left.code === code),
  );
  expect(first).toMatchObject({ code, message: expect.stringContaining(cause) });
  expect(rest).toEqual(rowsOf((await check(text, "--format", "json")).stdout));
});

test("a link back up the tree does not repeat the findings", async () => {
  const root = repositoryWith(WITH_FULL_STOP);
  symlinkSync(".", `${root}/app-loop`);
  symlinkSync("..", `${root}/app-misc/widget/up`);
  expect(rowsOf((await runCli(root, ["check", "--format", "json"])).stdout)).toHaveLength(1);
});

test("text cuts a long line around the finding, and prints no control character", async () => {
  const text = `${CLEAN_EBUILD}RDEPEND="${"dev-libs/alpha ".repeat(30)}>=a/b\x1b[2J"\n`;
  const { stdout } = await check(text, "--only", "InvalidRdepend");
  expect(stdout).not.toContain("\x1b");
  expect(stdout.split("\n")[1]).toBe('  12 | …dev-libs/alpha dev-libs/alpha >=a/b\uFFFD[2J"');
});

test("JSON has a line for each finding, once however often its path is named", async () => {
  const { stdout } = await check(BROKEN, "--format", "json", ".", "app-misc", WIDGET_EBUILD);
  const range = { line: 13, column: 2, endLine: 13, endColumn: 18 };
  expect(rowsOf(stdout)).toEqual([
    { file: WIDGET_EBUILD, ...range, severity: "error", code: "InvalidRdepend", message: expect.any(String) },
  ]);
});

test("SARIF describes the rules that found something", async () => {
  const { version, runs } = JSON.parse((await check(WITH_FULL_STOP, "--format", "sarif")).stdout);
  expect([version, runs[0].tool.driver.rules]).toMatchObject(["2.1.0", [{ id: "BadDescription" }]]);
  const physicalLocation = { artifactLocation: { uri: WIDGET_EBUILD }, region: { startLine: 6 } };
  expect(runs[0].results).toMatchObject([{ ruleIndex: 0, level: "note", locations: [{ physicalLocation }] }]);
});

test("--fix writes the safe fixes once", async () => {
  const root = repositoryWith(WITH_FULL_STOP);
  expect((await runCli(root, ["check"])).stderr).toContain("--fix mends 1.");
  expect((await runCli(root, ["check", "--fix"])).stderr).toBe("Applied 1 fix to 1 file.\nFound no problems.\n");
  expect(readFileSync(`${root}/${WIDGET_EBUILD}`, "utf8")).toBe(CLEAN_EBUILD);
  expect((await runCli(root, ["check", "--fix"])).stderr).toContain("Applied 0 fixes");
});

test.each([
  [WITH_FULL_STOP, [], 0, "1 note"],
  [WITH_FULL_STOP, ["--fail-on", "info"], 1, "1 note"],
  [BROKEN, ["--fail-on", "never"], 0, "1 error"],
  [BROKEN, ["--skip", "InvalidRdepend"], 0, "no problems"],
  [BROKEN, ["--only", "InvalidRdpend"], 2, "Did you mean `InvalidRdepend`?"],
  [BROKEN, ["--format", "yaml"], 2, "text, json, sarif"],
  [BROKEN, ["nowhere"], 1, "nowhere does not exist"],
  [BROKEN, ["profiles/repo_name"], 1, "is not an ebuild"],
])("status and message %#", async (ebuild, args, status, message) => {
  expect(await check(ebuild, ...args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test("a file in files/ is no ebuild, whatever its name", async () => {
  const root = repositoryWith(CLEAN_EBUILD, { "app-misc/widget/files/sample/demo-1.ebuild": "if then" });
  for (const path of [".", "app-misc/widget/files/sample/demo-1.ebuild"]) {
    expect(await runCli(root, ["check", path])).toMatchObject({ status: 0, stdout: "" });
  }
});

test("a missing master and an unreadable ebuild are named", async () => {
  const root = repositoryWith(CLEAN_EBUILD, { "metadata/layout.conf": "masters = absent\nthin-manifests = true\n" });
  symlinkSync("gone", `${root}/app-misc/widget/widget-2.ebuild`);
  const { status, stderr } = await runCli(root, ["check"]);
  expect(stderr).toMatch(/master repository absent was not found[^]*widget-2.ebuild cannot be read/);
  expect(stderr).toMatch(/Found no problems, but the check was incomplete\.\n$/);
  expect(status).toBe(1);
});

test("calls a check incomplete for an ebuild that cannot be read", async () => {
  const root = repositoryWith(CLEAN_EBUILD);
  symlinkSync("gone", `${root}/app-misc/widget/widget-2.ebuild`);
  expect((await runCli(root, ["check"])).stderr).toMatch(/but the check was incomplete\.\n$/);
});

test("many packages, shared among threads, come out in order", async () => {
  const paths = Array.from({ length: 400 }, (_, index) => `dev-libs/p${1000 + index}/p${1000 + index}-1.ebuild`);
  const root = repositoryWith(CLEAN_EBUILD, Object.fromEntries(paths.map((path) => [path, BROKEN])));
  const { stdout } = await spawnCli(root, ["check", "--format", "json", "--only", "InvalidRdepend"]);
  expect(rowsOf(stdout).map(({ file }) => file)).toEqual(paths);
});

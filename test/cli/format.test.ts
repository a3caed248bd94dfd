import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { runCli, temporaryFolder } from "../support/cli";

const UNTIDY = "# Café\nsrc_test() {\n  emake check \n}\n";
const TIDY = "# Café\nsrc_test() {\n\temake check\n}\n";
const EBUILD = "app-misc/vase/vase-1.ebuild";
const XML = "app-misc/vase/metadata.xml";
const SAMPLE = "app-misc/vase/files/sample.ebuild";
const REPOSITORY = {
  "metadata/layout.conf": "masters =\n",
  "profiles/repo_name": "case\n",
  [EBUILD]: UNTIDY,
  [SAMPLE]: UNTIDY,
  [XML]: "<pkgmetadata>\n<stabilize-allarches/>\n</pkgmetadata>\n",
  "eclass/kiln.eclass": UNTIDY,
};
const read = (...path: string[]) => readFileSync(join(...path), "utf8");

it("lists what would change, changes it, and then finds nothing", async () => {
  const root = temporaryFolder(REPOSITORY);
  const stdout = `${XML}\n${EBUILD}\neclass/kiln.eclass\n`;
  expect(await runCli(root, ["format", "--check", "."])).toMatchObject({ status: 1, stdout });
  expect(read(root, EBUILD)).toBe(UNTIDY);
  expect(await runCli(root, ["format", ".", EBUILD])).toEqual({ status: 0, stdout, stderr: "Changed 3 of 3 files.\n" });
  expect([read(root, EBUILD), read(root, SAMPLE)]).toEqual([TIDY, UNTIDY]);
  expect(read(root, XML)).toContain("\n\t<stabilize");
  expect(await runCli(root, ["format", "--check", "."])).toMatchObject({ status: 0, stdout: "" });
});

it("keeps the encoding, the byte-order mark and the line ends", async () => {
  const forms = (text: string) => ({
    "crlf.ebuild": Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
    "latin1.ebuild": Buffer.from(text, "latin1"),
    "utf16.ebuild": Buffer.from(`\uFEFF${text}`, "utf16le"),
  });
  const root = temporaryFolder(forms(UNTIDY));
  expect((await runCli(root, ["format", "."])).status).toBe(0);
  for (const [name, bytes] of Object.entries(forms(TIDY))) expect(readFileSync(join(root, name))).toEqual(bytes);
});

it("says why it leaves a file alone, and goes on with the others", async () => {
  const files = { "a.ebuild": "f() {\n  a\n", "b.ebuild": UNTIDY.replace("\n", "\r\n"), "c.ebuild": UNTIDY };
  const root = temporaryFolder(files);
  const { status, stderr } = await runCli(root, ["format", "."]);
  expect(status).toBe(1);
  expect(stderr).toContain("a.ebuild is left alone. Line 1: This { is never closed");
  expect(Object.keys(files).map((name) => read(root, name))).toEqual([
    files["a.ebuild"],
    TIDY.replace("\n", "\r\n"),
    TIDY,
  ]);
});

it.for([
  ["missing", "does not exist"],
  ["profiles/repo_name", "is not an ebuild, eclass or metadata.xml"],
] as const)("changes nothing when given %s", async ([path, message]) => {
  const root = temporaryFolder(REPOSITORY);
  const { status, stderr } = await runCli(root, ["format", EBUILD, path]);
  expect([status, stderr, read(root, EBUILD)]).toEqual([1, expect.stringContaining(message), UNTIDY]);
});

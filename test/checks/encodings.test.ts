import { expect, test } from "vitest";
import { applyFixesOnDisk } from "../../server/src/checks/fix-files";
import { reportsIn, workspaceOf } from "../support/findings";

const FOLDER = "app-misc/widget";

const CODES = ["InvalidUTF8", "ByteOrderMark", "CrlfLineEndings"];

async function messagesOn(name: string, bytes: Uint8Array) {
  const workspace = workspaceOf("", { files: { [`${FOLDER}/${name}`]: bytes } });
  const reports = await reportsIn(workspace, CODES);
  return reports.map(({ message }) => message);
}

const commented = (hex: string, rest: string) =>
  Buffer.concat([Buffer.from("# "), Buffer.from(hex, "hex"), Buffer.from(`\n${rest}\n`)]);

test.for([
  ["Shift JIS", "93fa967b8cea"],
  ["Shift JIS", "835c815b835882cc90e096be"],
  ["EUC-JP", "c6fccbdcb8eca4cec0e2ccc0"],
  ["EUC-KR", "c7d1b1b9beee20bcb3b8ed"],
  ["GBK", "d6d0cec4cbb5c3f7"],
  ["Latin-1", "4772f6df65204dfc6c6c6572"],
  ["Latin-1", "72e973756de973"],
] as const)("an autogen.yaml in %s gets a finding that names it", async ([name, hex]) => {
  expect(await messagesOn("autogen.yaml", commented(hex, "rule: {packages: []}"))).toEqual([
    expect.stringContaining(`${name} encoding`),
  ]);
});

test("so do a template and a script, unless Python is told of the encoding", async () => {
  expect(await messagesOn("templates/widget.tmpl", commented("93fa967b", "EAPI=7"))).toHaveLength(1);
  expect(await messagesOn("autogen.py", commented("93fa967b", "pass"))).toHaveLength(1);
  expect(await messagesOn("autogen.py", commented("93fa967b", "# coding: shift_jis"))).toEqual([]);
});

test("YAML may have a byte-order mark and CRLF", async () => {
  expect(await messagesOn("autogen.yaml", Buffer.from("\uFEFFrule:\r\n  packages: []\r\n"))).toEqual([]);
});

test("a profile's file may have CRLF and Latin-1, which Portage reads, but no byte-order mark or UTF-16", async () => {
  const files = {
    "profiles/base/make.defaults": Buffer.from('\uFEFFUSE="ssl"\n'),
    "profiles/base/use.mask": Buffer.from("# caf\xe9\r\nssl\r\n", "latin1"),
    "profiles/base/eapi": Buffer.from("8\r\n"),
    "profiles/package.mask": Buffer.from("\uFEFFapp-misc/widget\r\n", "utf16le"),
    "profiles/thirdpartymirrors": Buffer.from("\uFEFFwidget https://example.org\n"),
  };
  const workspace = workspaceOf("", { files });
  const reports = await reportsIn(workspace, CODES);
  expect(reports.map(({ path, code }) => `${path} ${code}`).sort()).toEqual([
    "/repo/profiles/base/make.defaults ByteOrderMark",
    "/repo/profiles/package.mask InvalidUTF8",
    "/repo/profiles/thirdpartymirrors ByteOrderMark",
  ]);
  applyFixesOnDisk(
    workspace,
    reports.flatMap((report) => report.fixes()),
  );
  expect(await reportsIn(workspace, CODES)).toEqual([]);
});

import { describe, expect, it } from "vitest";
import type { Workspace } from "../../../server/src/repository/workspace";
import { CLEAN_EBUILD, expectFix, reportsIn, WIDGET_EBUILD, workspaceOf } from "../../support/findings";

const FOLDER = "app-misc/widget";

async function findingsWith(codes: string[], files: Record<string, string>, prepare?: (workspace: Workspace) => void) {
  const placed = Object.entries(files).map(([name, text]) => [name.startsWith("/") ? name : `${FOLDER}/${name}`, text]);
  const workspace = workspaceOf("", {
    files: { [WIDGET_EBUILD]: CLEAN_EBUILD, ...Object.fromEntries(placed) },
    prepare,
  });
  const reports = await reportsIn(workspace, codes);
  return reports.map(({ code, path }) => `${code} ${path.slice(`/repo/${FOLDER}/`.length)}`.trim()).sort();
}

describe("a package's folder", () => {
  it.each<[Record<string, string>, string[]]>([
    [{ "widget.ebuild": "", "gadget-1.ebuild": "" }, ["InvalidPN widget.ebuild", "MismatchedPN gadget-1.ebuild"]],
    [{ "widget-1.00-r0.ebuild": "" }, ["EqualVersions widget-1.0.ebuild", "EqualVersions widget-1.00-r0.ebuild"]],
    [{ "files/é.patch": "x", "files/sub/empty": "" }, ["BannedCharacter files/é.patch", "EmptyFile files/sub/empty"]],
    [{ "files/a": "same", "files/b": "same", "files/c": "else" }, ["DuplicateFiles files/b"]],
    [{ "files/a": "a".repeat(20481), "files/b": "b".repeat(20480) }, ["SizeViolation files/a"]],
    [
      { "files/a": "a".repeat(20000), "files/b": "b".repeat(20000), "files/c": "c".repeat(11201) },
      ["TotalSizeViolation"],
    ],
    [{ README: "x" }, ["UnknownPkgDirEntry README"]],
    [{ "widget-1.0.ebuild~": "x", "files/x.ebuild": "x", "/repo/.gitignore": "*~\n" }, []],
  ])("of case %# has exactly its findings", async (files, expected) => {
    const codes = ["InvalidPN", "MismatchedPN", "EqualVersions", "BannedCharacter", "EmptyFile", "DuplicateFiles"];
    expect(await findingsWith([...codes, "SizeViolation", "TotalSizeViolation", "UnknownPkgDirEntry"], files)).toEqual(
      expected,
    );
  });

  const executable =
    (...paths: string[]) =>
    (workspace: Workspace) =>
      paths.forEach((path) => workspace.host.files.setExecutable(`/repo/${path}`, true));

  it("loses an executable bit", async () => {
    const workspace = await expectFix("ExecutableFile", "EAPI=8", "EAPI=8", { prepare: executable(WIDGET_EBUILD) });
    expect(workspace.host.files.stat(`/repo/${WIDGET_EBUILD}`)?.isExecutable).toBe(false);
  });

  it("is left alone on a drive where every file is executable", async () =>
    expect(await findingsWith(["ExecutableFile"], {}, executable(WIDGET_EBUILD, "profiles/repo_name"))).toEqual([]));

  it("has a stray ebuild renamed", () =>
    expectFix("MismatchedPN", `//- ${FOLDER}/gadget-2.ebuild\nEAPI=8`, `//- ${FOLDER}/widget-2.ebuild\nEAPI=8`));
});

import { expect, it } from "vitest";
import { analyseFile } from "../../server/src/analysis/analyse";
import { workspaceOf } from "../support/fixture";

it("keeps the analyses of a package only while one of its files is open", () => {
  const [open, sibling, other] = ["a/a-1", "a/a-2", "b/b-1"].map((name) => `/repo/app-misc/${name}.ebuild`) as [
    string,
    string,
    string,
  ];
  const workspace = workspaceOf("", { files: { [open]: "EAPI=8\n", [sibling]: "EAPI=8\n", [other]: "EAPI=8\n" } });
  for (const path of [open, other]) workspace.setOpenDocument(workspace.readSource(path)!);
  const kept = analyseFile(workspace, sibling);
  workspace.closeDocument(other);
  expect(analyseFile(workspace, sibling)).toBe(kept);
  workspace.closeDocument(open);
  expect(analyseFile(workspace, sibling)).not.toBe(kept);
});

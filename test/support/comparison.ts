import { expect, vi } from "vitest";
import { checkComparison } from "../../server/src/checks/git/run";
import type { Comparison } from "../../server/src/repository/git/comparison";
import type { Difference } from "../../server/src/repository/git/differences";
import { CLEAN_REPOSITORY, WIDGET_EBUILD, workspaceOf } from "./fixture";

/** By path: the new text, undefined for a removal, or the path that the file is renamed from. */
export type Edits = Record<string, string | undefined | { readonly from: string }>;

export const widget = (version: string) => `app-misc/widget/widget-${version}.ebuild`;
export const ebuild = (lines = "", eapi = 8) => `EAPI=${eapi}\nSLOT=0\n${lines}\n`;

/** Two states of a repository in memory, as git would describe them. */
export function comparisonOf(files: Record<string, string>, edits: Edits): Comparison {
  const before = new Map(Object.entries({ ...CLEAN_REPOSITORY, ...files }));
  if (!(WIDGET_EBUILD in files)) before.delete(WIDGET_EBUILD);
  const after = new Map(before);
  const differences = Object.entries(edits).map(([path, edit]): Difference => {
    const oldPath = typeof edit === "object" ? edit.from : path;
    after.delete(oldPath);
    if (edit !== undefined) after.set(path, typeof edit === "object" ? before.get(oldPath)! : edit);
    const inPlace = edit === undefined ? "removed" : before.has(path) ? "modified" : "added";
    return { status: oldPath === path ? inPlace : "renamed", path, oldPath, old: undefined };
  });
  const [was, is] = [before, after].map((state) => workspaceOf("//- README\n", { files: Object.fromEntries(state) }));
  return { root: "/repo", before: was!, after: is!, differences, commits: [] };
}

/** A rule that throws fails the test. */
export function reportsOn(code: string, files: Record<string, string>, edits: Edits) {
  const log = vi.spyOn(console, "error");
  const reports = checkComparison(comparisonOf(files, edits), { only: [code] });
  expect(log).not.toHaveBeenCalled();
  log.mockRestore();
  return reports;
}

/** The messages of one rule, a line each. */
export const saidOf = (...args: Parameters<typeof reportsOn>) =>
  reportsOn(...args)
    .map(({ message }) => message)
    .join("\n");

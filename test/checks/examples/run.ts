import { expect, vi } from "vitest";
import { EXAMPLE_COMMIT_MESSAGE, EXAMPLE_EBUILD, filesOfSide, type Example } from "../../../server/src/checks/example";
import { gitRules } from "../../../server/src/checks/git/rules";
import { checkCommits, checkComparison } from "../../../server/src/checks/git/run";
import { loadAllRules } from "../../../server/src/checks/registry";
import type { Report } from "../../../server/src/checks/report";
import { isLate, type Rule } from "../../../server/src/checks/rule";
import { findUnits, reportsOfUnit } from "../../../server/src/checks/units";
import { tryUrls } from "../../../server/src/checks/urls/try-urls";
import type { Host } from "../../../server/src/host/host";
import { openCheckout } from "../../../server/src/repository/git/checkout";
import type { Difference } from "../../../server/src/repository/git/differences";
import { createWorkspace } from "../../../server/src/repository/workspace";
import { memoryHost } from "../../support/memory-host";
import { failure, httpOf, redirect } from "../../support/urls";
import { writeOverlay } from "./files";
import { MASTER } from "./master";

const AUTHOR = "Your Name <you@example.org>";

const RULES = await loadAllRules();
const DEFAULT_ERRORS = RULES.filter((rule) => rule.severity === "error" && !rule.isOptional && !rule.isGentooOnly);

/** Reads the master once for all examples that need no host of their own. */
const sharedWorkspace = createWorkspace(memoryHost(MASTER));

/** The findings of `rule`. On the right side, also those of every rule that gives an error by default. */
export async function reportsOnExample(rule: Rule, side: "wrong" | "right"): Promise<Report[]> {
  const { example } = rule;
  const { given, before, answers } = example;
  const files = filesOfSide(example, side);
  const shown = { ...given, ...files };
  const paths = Object.keys({ ...shown, ...before });
  const differences = differencesOf(before ?? {}, files);
  const isOfChange = gitRules.includes(rule);
  const needsOwnHost = isOfChange || before || answers || paths.some((path) => path.startsWith("../"));
  const workspace = needsOwnHost
    ? createWorkspace(memoryHost(MASTER, { http: httpWith(answers), ...gitWith(differences) }))
    : sharedWorkspace;
  const root = `/repos/${rule.code}-${side}`;
  const hasOwnEbuilds = paths.some((path) => /^app-misc\/widget\/[^/]+\.ebuild$/.test(path));
  writeOverlay(workspace.host.files, root, shown, hasOwnEbuilds);
  if (before) workspace.host.files.makeDirectory(`${root}/.git`);

  const others = side === "right" ? [...DEFAULT_ERRORS, ...(isOfChange ? gitRules : [])] : [];
  const options = {
    only: [rule, ...others].map(({ code }) => code),
    readsHistory: true,
    // Most of the time would go into the default phases of ebuilds that give them nothing to do.
    skipsDryRun: !isLate(rule) && !Object.values(shown).some((text) => /\(\)|inherit|PATCHES|KEYWORDS/.test(text)),
  };
  const isOfOneEbuild = rule.ebuild && paths.every((path) => path === EXAMPLE_EBUILD);
  const units = findUnits(workspace, isOfOneEbuild ? `${root}/app-misc/widget` : root);

  // A rule that throws is only logged.
  const log = vi.spyOn(console, "error");
  const reports: Report[] = [];
  if (answers) await tryUrls(workspace, units, options, { progress: () => undefined });
  for (const unit of units) reports.push(...(await reportsOfUnit(workspace, unit, options)));
  if (isOfChange) {
    const former = createWorkspace(memoryHost(MASTER));
    writeOverlay(former.host.files, root, { ...given, ...before }, hasOwnEbuilds);
    const lines = files[EXAMPLE_COMMIT_MESSAGE]?.split("\n");
    const commits = lines ? [{ id: "1a2b3c4", author: AUTHOR, committer: AUTHOR, lines, differences }] : [];
    reports.push(...checkComparison({ root, before: former, after: workspace, differences, commits }, options));
    if (lines) reports.push(...(await checkCommits(workspace, openCheckout(workspace, root), commits, options)));
  }
  const logged = [...log.mock.calls];
  log.mockRestore();
  workspace.host.files.remove(root);
  expect(logged).toEqual([]);
  return reports;
}

/** A file that reappears with the same text under another name was renamed. */
function differencesOf(before: Record<string, string>, after: Record<string, string>): Difference[] {
  const gone = Object.keys(before).filter((path) => !(path in after));
  const changed = Object.keys(after).filter((path) => path !== EXAMPLE_COMMIT_MESSAGE && after[path] !== before[path]);
  const differences = changed.map((path): Difference => {
    if (path in before) return { status: "modified", path, oldPath: path, old: undefined };
    const oldPath = gone.find((each) => before[each] === after[path]);
    return { status: oldPath ? "renamed" : "added", path, oldPath: oldPath ?? path, old: undefined };
  });
  const removed = gone.filter((path) => !differences.some(({ oldPath }) => oldPath === path));
  return [...differences, ...removed.map((path) => ({ status: "removed" as const, path, oldPath: path, old: undefined }))];
}

/** The one question that these rules put to git is which files were removed, and when. */
function gitWith(differences: readonly Difference[]): Pick<Host, "processes"> {
  const removed = differences.flatMap(({ status, path }) => (status === "removed" ? path : []));
  const stdout = [Date.UTC(2020, 0) / 1000, "", ...removed, ""].join("\n");
  return { processes: { run: () => Promise.resolve({ status: 0, stdout, stderr: "" }) } };
}

function httpWith(answers: Example["answers"] = {}) {
  const replies = Object.entries(answers).map(([url, answer]) => {
    if (answer === "expired certificate") return [url, failure("CERT_HAS_EXPIRED")] as const;
    return [url, typeof answer === "number" ? answer : redirect(answer.movedTo)] as const;
  });
  return httpOf(Object.fromEntries(replies));
}

import { createAnalysis } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { groupBy } from "../../base/lists";
import { joinPath, parentOf } from "../../base/paths";
import type { SourceFile } from "../../base/source-file";
import type { Checkout } from "../../repository/git/checkout";
import { unknownCommits, type Commit } from "../../repository/git/commits";
import type { Comparison } from "../../repository/git/comparison";
import type { Difference } from "../../repository/git/differences";
import { ebuildAt, packageFolderOf } from "../../repository/git/package-paths";
import type { Workspace } from "../../repository/workspace";
import { collect } from "../collect";
import { packageContextOf } from "../contexts";
import { CORE_RULES } from "../registry";
import { compareReports, type Report } from "../report";
import type { Finding, PackageContext } from "../rule";
import { selectRules, type CheckOptions, type SelectedRule } from "../selection";
import type { FormerPackage, HistoryRule, PackageChange } from "./history-rule";
import { gitRules } from "./rules";
import { commitIdIn, namesCommit, tagsOf } from "./tags";

export const ECLASS_PATH = /^eclass\/[^/]+\.eclass$/;

/** Those that are on in the repository of `path`. */
export function historyRulesAt(workspace: Workspace, path: string, options: CheckOptions = {}): SelectedRule[] {
  const selected = selectRules(CORE_RULES, workspace, workspace.repositoryOf(path), options);
  return selected.filter(({ rule }) => gitRules.includes(rule));
}

function run<Context>(
  pick: (rule: HistoryRule) => ((context: Context) => Iterable<Finding>) | undefined,
  context: Context,
  subject: { workspace: Workspace; path: string; changed: SourceFile | undefined },
  options: CheckOptions,
): Report[] {
  const steps = historyRulesAt(subject.workspace, subject.path, options).flatMap((selected) => {
    const find = pick(selected.rule);
    return find ? { selected, find } : [];
  });
  return collect(steps, context, subject);
}

export function checkPackageChange(
  context: PackageContext,
  former: FormerPackage,
  options: CheckOptions = {},
): Report[] {
  const byPath = (ebuilds: readonly Analysis[]) =>
    new Map(ebuilds.filter(({ identity }) => identity?.name === context.name).map((each) => [each.source.path, each]));
  const [was, is] = [byPath(former.ebuilds), byPath(context.ebuilds())];
  const change: PackageChange = {
    ...context,
    former,
    added: [...is.values()].filter(({ source }) => !was.has(source.path)),
    removed: [...was.values()].filter(({ source }) => !is.has(source.path)),
    modified: [...is].flatMap(([path, edited]) => {
      const old = was.get(path);
      return old && old.source.text !== edited.source.text ? { old, edited } : [];
    }),
  };
  const { workspace, directory, manifest } = context;
  const hasSameEbuilds = change.added.length + change.removed.length + change.modified.length === 0;
  if (hasSameEbuilds && manifest?.text === former.manifest?.text) return [];
  return run((rule) => rule.change, change, { workspace, path: directory, changed: undefined }, options);
}

export function checkChangedEclass(analysis: Analysis, options: CheckOptions = {}): Report[] {
  const { workspace, source } = analysis;
  return run((rule) => rule.changedEclass, analysis, { workspace, path: source.path, changed: source }, options);
}

/** See `FormerPackage.renames`. `differences` are in the order in which they were made. */
export function renamesAmong(root: string, differences: readonly Difference[]): Map<string, string> {
  const origins = new Map<string, string | undefined>();
  for (const { status, path, oldPath } of differences) {
    if (status === "added") origins.set(path, undefined);
    if (status !== "renamed" || !ebuildAt(path) || !ebuildAt(oldPath)) continue;
    // What was added and then renamed is still new.
    origins.set(path, origins.has(oldPath) ? origins.get(oldPath) : packageFolderOf(oldPath));
  }
  return new Map([...origins].flatMap(([path, origin]) => (origin ? [[joinPath(root, path), origin] as const] : [])));
}

/** The findings on the packages and eclasses that differ. */
export function checkComparison(comparison: Comparison, options: CheckOptions = {}): Report[] {
  const { root, before, after, differences, commits } = comparison;
  // Over several commits, a bump and the removal of an older version would look like a rename.
  const steps = commits.length > 0 ? commits.flatMap((commit) => commit.differences) : differences;
  const renames = groupBy(renamesAmong(root, steps), ([path]) => parentOf(path));
  const paths = differences.flatMap(({ path, oldPath }) => [path, oldPath]);
  const ofPackages = [...new Set(paths.map(packageFolderOf))].flatMap((folder) => {
    const directory = joinPath(root, folder);
    const [old, context] = [before, after].map((side) => packageContextOf(side, directory, undefined, createAnalysis));
    const former = { ebuilds: old?.ebuilds() ?? [], manifest: old?.manifest, renames: new Map(renames.get(directory)) };
    return context ? checkPackageChange(context, former, options) : [];
  });
  const ofEclasses = differences.flatMap(({ path }) => {
    const source = ECLASS_PATH.test(path) && after.readSource(joinPath(root, path));
    return source ? checkChangedEclass(createAnalysis(after, source), options) : [];
  });
  return [...ofPackages, ...ofEclasses].sort(compareReports);
}

/** The findings on the messages. They stand on the repository's folder. */
export async function checkCommits(
  workspace: Workspace,
  git: Checkout,
  commits: readonly Commit[],
  options: CheckOptions = {},
): Promise<Report[]> {
  const named = commits.flatMap(tagsOf).flatMap(({ name, value }) => (namesCommit(name) && commitIdIn(value)) || []);
  const unknown = await unknownCommits(git, named);
  const subject = { workspace, path: git.root, changed: undefined };
  return commits.flatMap((commit) => run((rule) => rule.commit, { commit, unknownCommits: unknown }, subject, options));
}

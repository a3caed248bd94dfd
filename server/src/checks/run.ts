import { analyse, createAnalysis } from "../analysis/analyse";
import type { Analysis } from "../analysis/model";
import { isAutogenFile } from "../autogen/file-kinds";
import { baseName, parentOf } from "../base/paths";
import type { SourceFile } from "../base/source-file";
import { CONFIG_FILE_NAME } from "../repository/config";
import { profileFileAt } from "../repository/profile-files/kinds";
import type { Workspace } from "../repository/workspace";
import { collect, logFailure, stepsOf, type Step } from "./collect";
import { categoryContextOf, isPackageData, packageContextOf } from "./contexts";
import { eapiFaultOf } from "./evaluated/sourcing";
import { CORE_RULES, loadAllRules } from "./registry";
import { compareReports, type Report } from "./report";
import { isLate, type CategoryContext, type PackageContext, type RepositoryContext, type Rule } from "./rule";
import { selectRules, type CheckOptions, type SelectedRule } from "./selection";

/** The findings on an ebuild or eclass by itself. It need not exist on disk, so generated text can be checked. */
export function checkEbuildSource(workspace: Workspace, source: SourceFile, options: CheckOptions = {}): Report[] {
  const analysis = analyse(workspace, source);
  const rules = selectRules(CORE_RULES, workspace, analysis.repository, options);
  return runOnScript(analysis, rules, options).sort(compareReports);
}

/** Whether checking this file would run its phases. */
export function needsDryRun(workspace: Workspace, source: SourceFile): boolean {
  if (!source.path.endsWith(".ebuild") || isPackageData(workspace, source.path)) return false;
  return dryRunSteps(analyse(workspace, source)).length > 0;
}

/** The findings on an ebuild that `skipsDryRun` leaves out. */
export function checkDryRun(workspace: Workspace, source: SourceFile): Report[] {
  const analysis = analyse(workspace, source);
  return collect(dryRunSteps(analysis), analysis, { workspace, path: source.path, changed: source });
}

/** Whether `checkLate` has a rule for this file of a profile. */
export function hasLateDocumentRules(workspace: Workspace, { path }: SourceFile): boolean {
  return profileFileAt(workspace, path)?.format === "package-flags";
}

/** The findings on an ebuild or a profile's file that `skipsDryRun` leaves out. */
export async function checkLate(workspace: Workspace, source: SourceFile): Promise<Report[]> {
  return source.path.endsWith(".ebuild")
    ? checkDryRun(workspace, source)
    : runOnDocument(workspace, source, {}, isLate);
}

function dryRunSteps(analysis: Analysis): Step<Analysis>[] {
  const rules = selectRules(CORE_RULES, analysis.workspace, analysis.repository, {});
  return runnableSteps(analysis, rules).filter(isLate);
}

/** The findings on a package's folder and everything in it. */
export function checkPackage(workspace: Workspace, directory: string, options: CheckOptions): Report[] | undefined {
  // Each is read once, and would only push the open files out of the cache.
  const context = packageContextOf(workspace, directory, undefined, createAnalysis);
  return context && checkPackageIn(context, options);
}

export function checkPackageIn(context: PackageContext, options: CheckOptions): Report[] {
  const rules = selectRules(CORE_RULES, context.workspace, context.repository, options);
  const ofEbuilds = context.ebuilds().flatMap((analysis) => runOnScript(analysis, rules, options));
  return [...ofEbuilds, ...runOnPackage(context, rules)].sort(compareReports);
}

/** The findings on a category's own metadata.xml. */
export function checkCategory(workspace: Workspace, directory: string, options: CheckOptions): Report[] {
  const context = categoryContextOf(workspace, directory);
  return context ? runOnCategory(context, options) : [];
}

/** The findings that take a look at all of a repository. */
export function checkRepository(
  workspace: Workspace,
  root: string,
  options: CheckOptions,
  summaries?: RepositoryContext["summaries"],
): Report[] {
  const repository = workspace.repositoryOf(root);
  if (!repository) return [];
  const steps = stepsOf(selectRules(CORE_RULES, workspace, repository, options)).repository;
  return collect(steps, { workspace, repository, summaries }, { workspace, path: root, changed: undefined }).sort(
    compareReports,
  );
}

/** The findings on one file of any kind. An ebuild also gets those on its folder, its patches and files that it lacks. */
export async function checkFile(
  workspace: Workspace,
  source: SourceFile,
  options: CheckOptions = {},
): Promise<Report[]> {
  const { path } = source;
  if (isPackageData(workspace, path)) return [];
  if (isAutogenFile(path) || baseName(path) === CONFIG_FILE_NAME) return runOnDocument(workspace, source, options);
  if (path.endsWith(".eclass")) return checkEbuildSource(workspace, source, options);
  const isEbuild = path.endsWith(".ebuild");
  const directory = parentOf(path);
  const reports = isEbuild ? checkEbuildSource(workspace, source, options) : [];
  const inPackage = packageContextOf(workspace, directory, source);
  const inCategory = baseName(path) === "metadata.xml" && categoryContextOf(workspace, directory, source);
  if (inCategory) return runOnCategory(inCategory, options, source);
  if (!inPackage) return isEbuild ? reports : runOnDocument(workspace, source, options);

  const rules = selectRules(CORE_RULES, workspace, inPackage.repository, options);
  const ofPackage = runOnPackage(inPackage, rules, source);
  reports.push(...ofPackage.filter((report) => report.path === path || (isEbuild && !report.source)));
  return reports.sort(compareReports);
}

function runOnScript(analysis: Analysis, rules: readonly SelectedRule[], { skipsDryRun }: CheckOptions): Report[] {
  const { workspace, source } = analysis;
  const steps = runnableSteps(analysis, rules).filter((step) => !skipsDryRun || !isLate(step));
  return collect(steps, analysis, { workspace, path: source.path, changed: source });
}

function runnableSteps(analysis: Analysis, rules: readonly SelectedRule[]): Step<Analysis>[] {
  const { kind, syntax } = analysis;
  // Under the wrong EAPI nearly everything else would be wrong too.
  const isReadable = syntax.problems.length === 0 && !(kind === "ebuild" && eapiFaultOf(analysis));
  const mayRun = ({ needs }: Step<Analysis>) =>
    needs === "text" || (isReadable && (needs === "syntax" || analysis.evaluation.isComplete));
  return stepsOf(rules)[kind].filter(mayRun);
}

function runOnPackage(context: PackageContext, rules: readonly SelectedRule[], changed?: SourceFile): Report[] {
  return collect(stepsOf(rules).package, context, { workspace: context.workspace, path: context.directory, changed });
}

function runOnCategory(context: CategoryContext, options: CheckOptions, changed?: SourceFile): Report[] {
  const { workspace, repository, directory } = context;
  const steps = stepsOf(selectRules(CORE_RULES, workspace, repository, options)).category;
  return collect(steps, context, { workspace, path: directory, changed }).sort(compareReports);
}

async function runOnDocument(
  workspace: Workspace,
  source: SourceFile,
  options: CheckOptions,
  isWanted = (rule: Rule) => !options.skipsDryRun || !isLate(rule),
): Promise<Report[]> {
  const repository = workspace.repositoryOf(source.path);
  const subject = { workspace, path: source.path, changed: source };
  const context = { workspace, repository, source, readsHistory: options.readsHistory };
  const rules = isAutogenFile(source.path) ? await loadAllRules() : CORE_RULES;
  const reports: Report[] = [];
  for (const selected of selectRules(rules, workspace, repository, options)) {
    if (!selected.rule.document || !isWanted(selected.rule)) continue;
    try {
      const findings = await selected.rule.document(context);
      reports.push(...collect([{ selected, find: () => findings }], context, subject));
    } catch (error) {
      logFailure(selected.rule, source.path, error);
    }
  }
  if (source.path.endsWith(".tmpl")) {
    const { checkRendered } = await import("./autogen/rules");
    // The output is checked several times over, with samples for its values, so its phases are left out.
    const check = (ebuild: SourceFile) => checkEbuildSource(workspace, ebuild, { ...options, skipsDryRun: true });
    reports.push(...checkRendered(context, check));
  }
  return reports.sort(compareReports);
}

import { analyse } from "../analysis/analyse";
import type { Analysis } from "../analysis/model";
import { baseName, parentOf } from "../host/paths";
import type { SourceFile } from "../host/source-file";
import { CONFIG_FILE_NAME } from "../repository/config";
import type { Workspace } from "../repository/workspace";
import { categoryContextOf, isPackageData, packageContextOf, readWith } from "./contexts";
import { eapiFaultOf } from "./evaluated/sourcing";
import { isIgnoredByComment } from "./ignore-comments";
import { CORE_RULES, isAutogenFile, loadAllRules } from "./registry";
import { compareReports, type Report, type ResolvedFix } from "./report";
import type { CategoryContext, Finding, PackageContext, Rule } from "./rule";
import { selectRules, type CheckOptions, type SelectedRule } from "./selection";

/** What findings are about unless they say otherwise. */
interface Subject {
  readonly workspace: Workspace;
  readonly path: string;
  readonly changed: SourceFile | undefined;
}

/** The findings on an ebuild or eclass by itself. It need not exist on disk, so generated text can be checked. */
export function checkEbuildSource(workspace: Workspace, source: SourceFile, options: CheckOptions = {}): Report[] {
  const analysis = analyse(workspace, source);
  return runOnScript(analysis, selectRules(CORE_RULES, workspace, analysis.repository, options)).sort(compareReports);
}

/** The findings on a package's folder and everything in it. */
export function checkPackage(workspace: Workspace, directory: string, options: CheckOptions): Report[] | undefined {
  const context = packageContextOf(workspace, directory);
  if (!context) return undefined;
  const rules = selectRules(CORE_RULES, workspace, context.repository, options);
  const ofEbuilds = context.ebuilds.flatMap((analysis) => runOnScript(analysis, rules));
  return [...ofEbuilds, ...runOnPackage(context, rules, undefined)].sort(compareReports);
}

/** The findings on a category's own metadata.xml. */
export function checkCategory(workspace: Workspace, directory: string, options: CheckOptions): Report[] {
  const context = categoryContextOf(workspace, directory);
  return context ? runOnCategory(context, options, undefined) : [];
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

function runOnScript(analysis: Analysis, rules: readonly SelectedRule[]): Report[] {
  const { workspace, source, kind, syntax } = analysis;
  const subject = { workspace, path: source.path, changed: source };
  // Under the wrong EAPI nearly everything else would be wrong too.
  const isReadable = syntax.problems.length === 0 && !(kind === "ebuild" && eapiFaultOf(analysis));
  const mayRun = ({ needs }: Rule) =>
    needs === "text" || (isReadable && (needs !== "evaluation" || analysis.evaluation.isComplete));
  return rules.flatMap((selected) => {
    const { rule } = selected;
    return rule[kind] && mayRun(rule) ? collect(selected, subject, () => rule[kind]?.(analysis)) : [];
  });
}

function runOnPackage(
  context: PackageContext,
  rules: readonly SelectedRule[],
  changed: SourceFile | undefined,
): Report[] {
  const subject = { workspace: context.workspace, path: context.directory, changed };
  return rules.flatMap((selected) =>
    selected.rule.package ? collect(selected, subject, () => selected.rule.package?.(context)) : [],
  );
}

function runOnCategory(context: CategoryContext, options: CheckOptions, changed: SourceFile | undefined): Report[] {
  const { workspace, repository, directory } = context;
  const subject = { workspace, path: directory, changed };
  return selectRules(CORE_RULES, workspace, repository, options)
    .flatMap((selected) => collect(selected, subject, () => selected.rule.category?.(context)))
    .sort(compareReports);
}

async function runOnDocument(workspace: Workspace, source: SourceFile, options: CheckOptions): Promise<Report[]> {
  const repository = workspace.repositoryOf(source.path);
  const subject = { workspace, path: source.path, changed: source };
  const context = { workspace, repository, source };
  const rules = isAutogenFile(source.path) ? await loadAllRules() : CORE_RULES;
  const reports: Report[] = [];
  for (const selected of selectRules(rules, workspace, repository, options)) {
    if (!selected.rule.document) continue;
    try {
      const findings = await selected.rule.document(context);
      reports.push(...collect(selected, subject, () => findings));
    } catch (error) {
      logFailure(selected.rule, source.path, error);
    }
  }
  if (source.path.endsWith(".tmpl")) {
    const { checkRendered } = await import("./autogen/rendered");
    reports.push(...checkRendered(context, (ebuild) => checkEbuildSource(workspace, ebuild, options)));
  }
  return reports.sort(compareReports);
}

/** A rule that throws loses its own findings and nothing else. */
function collect(selected: SelectedRule, subject: Subject, run: () => Iterable<Finding> | undefined): Report[] {
  const reports: Report[] = [];
  let seen: Set<string> | undefined;
  try {
    for (const finding of run() ?? []) {
      const report = reportOf(selected, subject, finding);
      const { path, source, span, code, message } = report;
      // A word that reaches several variables is still one mistake.
      const key = `${path}:${span?.pos}:${span?.end}:${message}`;
      if (seen?.has(key) || (source && isIgnoredByComment(source, code, span))) continue;
      (seen ??= new Set()).add(key);
      reports.push(report);
    }
    return reports;
  } catch (error) {
    logFailure(selected.rule, subject.path, error);
    return [];
  }
}

function reportOf({ rule, severity }: SelectedRule, subject: Subject, finding: Finding): Report {
  const { path = subject.path, message, span } = finding;
  const isText = span !== undefined || /\.(ebuild|eclass|xml)$/.test(path) || path === subject.changed?.path;
  const fixes = (): ResolvedFix[] => {
    try {
      return (finding.fixes?.() ?? []).map(({ title, isSafe, edits = [], operations = [] }) => {
        return { title, isSafe, operations, edits: edits.map((edit) => ({ ...edit, path: edit.path ?? path })) };
      });
    } catch (error) {
      logFailure(rule, path, error);
      return [];
    }
  };
  return {
    rule,
    code: rule.code,
    severity: severity ?? finding.severity ?? rule.severity,
    message,
    path,
    source: isText ? readWith(subject.workspace, path, subject.changed) : undefined,
    span: span && { pos: span.pos, end: span.end },
    related: (finding.related ?? []).map((place) => ({ ...place, path: place.path ?? path })),
    fixes,
  };
}

function logFailure({ code }: Rule, path: string, error: unknown): void {
  console.error(`ebuildkit: the rule ${code} failed on ${path}:`, error);
}

import { memoize } from "../base/lazy";
import type { SourceFile } from "../base/source-file";
import type { Workspace } from "../repository/workspace";
import { readWith } from "./contexts";
import { isIgnoredByComment } from "./ignore-comments";
import type { Report, ResolvedFix } from "./report";
import type { Finding, Rule } from "./rule";
import type { SelectedRule } from "./selection";

/** What findings are about unless they say otherwise. */
interface Subject {
  readonly workspace: Workspace;
  readonly path: string;
  readonly changed: SourceFile | undefined;
}

/** A rule's function for one kind of subject. Looked up once, as rules come in too many shapes to read quickly. */
export interface Step<Context> {
  readonly selected: SelectedRule;
  readonly needs: NonNullable<Rule["needs"]>;
  find(context: Context): Iterable<Finding>;
}

export const stepsOf = memoize((rules: readonly SelectedRule[]) => {
  const stepsBy = <Context>(pick: (rule: Rule) => Step<Context>["find"] | undefined): Step<Context>[] =>
    rules.flatMap((selected) => {
      const find = pick(selected.rule);
      return find ? { selected, needs: selected.rule.needs ?? "syntax", find } : [];
    });
  return {
    ebuild: stepsBy((rule) => rule.ebuild),
    eclass: stepsBy((rule) => rule.eclass),
    package: stepsBy((rule) => rule.package),
    category: stepsBy((rule) => rule.category),
    repository: stepsBy((rule) => rule.repository),
  };
});

/** A rule that throws loses the rest of its own findings and nothing else. */
export function collect<Context>(
  steps: readonly Pick<Step<Context>, "selected" | "find">[],
  context: Context,
  subject: Subject,
): Report[] {
  const reports: Report[] = [];
  const seen = new Set<string>();
  for (const { selected, find } of steps) {
    try {
      for (const finding of find(context)) {
        const report = reportOf(selected, subject, finding);
        const { path, source, span, code, message } = report;
        // A word that reaches several variables is still one mistake.
        const key = `${code}:${path}:${span?.pos}:${span?.end}:${message}`;
        if (seen.has(key) || (source && isIgnoredByComment(source, code, span))) continue;
        seen.add(key);
        reports.push(report);
      }
    } catch (error) {
      logFailure(selected.rule, subject.path, error);
    }
  }
  return reports;
}

function reportOf({ rule, severity }: SelectedRule, subject: Subject, finding: Finding): Report {
  const { path = subject.path, message, span } = finding;
  const isText = span !== undefined || /\.(ebuild|eclass|xml)$/.test(path) || path === subject.changed?.path;
  const fixes = (): ResolvedFix[] => {
    try {
      return (finding.fixes?.() ?? []).map(({ edits = [], operations = [], ...fix }) => {
        const isSafe = fix.isSafe && !fix.command;
        return { ...fix, isSafe, operations, edits: edits.map((edit) => ({ ...edit, path: edit.path ?? path })) };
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

export function logFailure({ code }: Rule, path: string, error: unknown): void {
  console.error(`ebuildkit: the rule ${code} failed on ${path}:`, error);
}

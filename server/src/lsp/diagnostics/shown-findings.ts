import { CORE_RULES } from "../../checks/registry";
import type { CheckResult } from "../../checks/report";
import { SEVERITIES } from "../../checks/rule";
import type { CheckUnit } from "../../checks/units";
import { getOrCompute } from "../../base/lazy";
import { groupBy } from "../../base/lists";
import { isInside } from "../../base/paths";
import { uriOf } from "../../base/positions";
import type { Workspace } from "../../repository/workspace";
import type { ServerContext } from "../server-context";
import { diagnosticOfResult } from "./convert";
import type { RuleCount, RuleCounts } from "../../protocol/checks";

/** What a repository check has found, published for the files that are not open. */
export interface ShownFindings {
  set(unit: CheckUnit, results: readonly CheckResult[]): void;
  removeBelow(folder: string): void;
  clear(): void;
  /** Shows only this rule's findings, or without one all. */
  filter(code: string | undefined): void;
  has(unit: CheckUnit, path: string): boolean;
  counts(): RuleCounts;
}

type ByFile = ReadonlyMap<string, readonly CheckResult[]>;

export function createShownFindings(server: ServerContext): ShownFindings {
  const { connection, workspace } = server;
  const byUnit = new Map<string, ByFile>();
  /** A file has the findings of its own unit, and those of its repository's. */
  const unitsOfFile = new Map<string, Set<string>>();
  let shownCode: string | undefined;

  function publish(path: string): void {
    if (workspace.openDocument(path)) return;
    const results = [...(unitsOfFile.get(path) ?? [])].flatMap((unit) => byUnit.get(unit)?.get(path) ?? []);
    const shown = shownCode === undefined ? results : results.filter(({ code }) => code === shownCode).map(listed);
    const diagnostics = shown.map((result) => diagnosticOfResult(server, result));
    void connection.sendDiagnostics({ uri: uriOf(path), diagnostics });
  }

  function replace(unitPath: string, byFile: ByFile = new Map()): void {
    const paths = new Set([...(byUnit.get(unitPath)?.keys() ?? []), ...byFile.keys()]);
    if (byFile.size > 0) byUnit.set(unitPath, byFile);
    else byUnit.delete(unitPath);
    for (const path of paths) {
      getOrCompute(unitsOfFile, path, () => new Set<string>()).add(unitPath);
      publish(path);
    }
  }

  return {
    set(unit, results) {
      const byFile = groupBy(results, ({ file }) => homeOf(workspace, unit, file));
      replace(unit.path, byFile);
    },
    removeBelow(folder) {
      for (const path of byUnit.keys()) if (isInside(folder, path)) replace(path);
    },
    clear() {
      shownCode = undefined;
      for (const path of byUnit.keys()) replace(path);
    },
    filter(wanted) {
      const [old, files] = [shownCode, [...byUnit.values()].flatMap((byFile) => [...byFile])];
      shownCode = wanted;
      const showsAny = (results: readonly CheckResult[], shown: string | undefined) =>
        shown === undefined || results.some(({ code }) => code === shown);
      for (const [path, results] of files) if (showsAny(results, old) || showsAny(results, wanted)) publish(path);
    },
    has: (unit, path) => byUnit.get(unit.path)?.has(path) === true,
    counts() {
      const results = [...byUnit.values()].flatMap((byFile) => [...byFile.values()].flat());
      const rules = [...groupBy(results, ({ code }) => code)].map(([code, own]): RuleCount => {
        const severity = SEVERITIES.find((each) => own.some((result) => result.severity === each)) ?? "hint";
        return { code, severity, count: own.length };
      });
      const gravityOf = ({ severity }: RuleCount) => SEVERITIES.indexOf(severity);
      rules.sort((a, b) => gravityOf(a) - gravityOf(b) || b.count - a.count || a.code.localeCompare(b.code));
      return { rules, shownCode };
    },
  };
}

const YIELDS_TO = new Map(CORE_RULES.map(({ code, yieldsTo }) => [code, yieldsTo]));

/** Leaves out what an open file would not show either: see `Rule.yieldsTo`. */
export function withoutRepeats(results: readonly CheckResult[]): CheckResult[] {
  const byCode = groupBy(results, ({ code }) => code);
  const encloses = (outer: CheckResult, inner: CheckResult) =>
    outer.file === inner.file &&
    (outer.line - inner.line || outer.column - inner.column) <= 0 &&
    (inner.endLine - outer.endLine || inner.endColumn - outer.endColumn) <= 0;
  return results.filter(
    (result) => !byCode.get(YIELDS_TO.get(result.code) ?? "")?.some((other) => encloses(result, other)),
  );
}

/** An editor's list of problems leaves hints out, and would be empty for a rule that gives them. */
function listed(result: CheckResult): CheckResult {
  return result.severity === "hint" ? { ...result, severity: "info" } : result;
}

/** An editor cannot open a folder or a missing file, so such findings go to the package's last ebuild. */
function homeOf(workspace: Workspace, unit: CheckUnit, path: string): string {
  if (unit.kind !== "package" || workspace.host.files.stat(path)?.kind === "file") return path;
  const ebuild = workspace.list(unit.path).findLast(({ name }) => name.endsWith(".ebuild"));
  return ebuild ? `${unit.path}/${ebuild.name}` : path;
}

import { decodedAs, readSource } from "../base/source-file";
import { applyPlan } from "../changes/apply";
import { linkProblemAt, linkProblemOf } from "../changes/links";
import type { Change, FileChange } from "../changes/plan";
import type { Step } from "../changes/steps";
import type { Workspace } from "../repository/workspace";
import { editedTexts, harmlessFixes, MAX_FIX_ROUNDS, pathsOfOperation } from "./fixing";
import type { Report, ResolvedFix } from "./report";
import type { CheckOptions } from "./selection";
import { reportsOfUnit, type CheckUnit } from "./units";

interface FixOutcome {
  readonly fixCount: number;
  readonly changedPaths: readonly string[];
  /** What is left afterwards. */
  readonly reports: readonly Report[];
  /** Why some fixes were not applied. */
  readonly refusals: readonly string[];
}

/** Applies the safe fixes on disk until none is left. What it writes is added to `written`, even if it then fails. */
export async function fixUnit(
  workspace: Workspace,
  unit: CheckUnit,
  options: CheckOptions,
  written: Step[],
): Promise<FixOutcome> {
  const changedPaths = new Set<string>();
  const refusals = new Set<string>();
  const isAllowed = (fix: ResolvedFix): boolean => {
    const problem = linkProblemOfFix(workspace, fix);
    if (problem) refusals.add(`${problem} It is not fixed.`);
    return !problem;
  };
  let fixCount = 0;
  for (let round = 0; ; round++) {
    const isGone = round > 0 && !workspace.host.files.stat(unit.path);
    const reports = isGone ? [] : await reportsOfUnit(workspace, unit, options);
    const fixes =
      round < MAX_FIX_ROUNDS ? await harmlessFixes(workspace, reports, workspace.readSource, isAllowed) : [];
    const paths = applyFixesOnDisk(workspace, fixes, written);
    if (paths.length === 0) return { fixCount, changedPaths: [...changedPaths], reports, refusals: [...refusals] };
    fixCount += fixes.length;
    for (const path of paths) changedPaths.add(path);
  }
}

/** Applies all of them or none, and returns the paths that changed. */
export function applyFixesOnDisk(workspace: Workspace, fixes: readonly ResolvedFix[], written: Step[] = []): string[] {
  const changes = changesOf(workspace, fixes);
  written.push(...applyPlan(workspace.host.files, { changes }, workspace.settings.folders));
  const paths = changes.flatMap((change) => ("kind" in change ? pathsOfOperation(change) : change.path));
  if (paths.length > 0) workspace.filesChanged(paths);
  return paths;
}

/** Why a symbolic link forbids the fix; undefined when none does. */
export function linkProblemOfFix({ host, settings }: Workspace, fix: ResolvedFix): string | undefined {
  return [...fix.edits, ...fix.operations]
    .map((part) =>
      "kind" in part && (part.kind === "rename" || part.kind === "delete")
        ? linkProblemOf(host.files, part, settings.folders)
        : linkProblemAt(host.files, part.path, settings.folders),
    )
    .find(Boolean);
}

function changesOf({ host: { files } }: Workspace, fixes: readonly ResolvedFix[]): Change[] {
  const texts = new Map<string, FileChange>();
  for (const { source, text } of editedTexts(fixes, (path) => readSource(files, path))) {
    if (text !== source.text) texts.set(source.path, { path: source.path, before: source.text, after: text });
  }
  const others: Change[] = [];
  for (const operation of fixes.flatMap((fix) => fix.operations)) {
    const { path } = operation;
    if (operation.kind === "create") texts.set(path, { path, before: undefined, after: operation.text });
    else if (operation.kind !== "saveClean") others.push(operation);
    else {
      const source = readSource(files, path);
      if (!source) continue;
      const text = texts.get(path)?.after ?? source.text;
      const after = operation.from ? decodedAs({ ...source, text }, operation.from) : text;
      texts.set(path, { path, before: source.text, after, savesClean: true });
    }
  }
  return [...texts.values(), ...others];
}

import { memoize } from "../base/lazy";
import { groupBy } from "../base/lists";
import { applyEdits, type SourceFile, type Span } from "../base/source-file";
import type { Workspace } from "../repository/workspace";
import type { Report, ResolvedFix } from "./report";
import type { FileOperation } from "./rule";
import { checkFile } from "./run";

/** Fixes that touch the same place wait for the next round. A real file is done in three or four. */
export const MAX_FIX_ROUNDS = 50;

type Reader = (path: string) => SourceFile | undefined;

/**
 * The safe fixes of `reports` that can be applied together. They are tried in memory first, and one that would bring a
 * new finding, a syntax error included, is left to the user.
 */
export async function harmlessFixes(
  workspace: Workspace,
  reports: readonly Report[],
  read: Reader,
  isWanted: (fix: ResolvedFix) => boolean = () => true,
): Promise<ResolvedFix[]> {
  const findingsIn = async (source: SourceFile) =>
    groupBy(await checkFile(workspace, source, { allRules: true }), ({ code }) => code);
  const findingsBefore = memoize(findingsIn);
  async function addsFindings(fixes: readonly ResolvedFix[]): Promise<boolean> {
    for (const { source, text } of editedTexts(fixes, read)) {
      const [before, after] = [await findingsBefore(source), await findingsIn({ ...source, text })];
      if ([...after].some(([code, { length }]) => length > (before.get(code)?.length ?? 0))) return true;
    }
    return false;
  }
  async function sift(kept: ResolvedFix[], tried: ResolvedFix[]): Promise<ResolvedFix[]> {
    if (!(await addsFindings([...kept, ...tried]))) return [...kept, ...tried];
    const half = tried.length >> 1;
    return half === 0 ? kept : sift(await sift(kept, tried.slice(0, half)), tried.slice(half));
  }
  let candidates = reports.flatMap((report) => report.fixes().find((fix) => fix.isSafe && isWanted(fix)) ?? []);
  while (candidates.length > 0) {
    const tried = new Set(compatibleFixes(candidates));
    const kept = await sift([], [...tried]);
    if (kept.length > 0) return kept;
    candidates = candidates.filter((fix) => !tried.has(fix));
  }
  return [];
}

/** Less those that come too close to an earlier one. */
function compatibleFixes(fixes: readonly ResolvedFix[]): ResolvedFix[] {
  const taken = new Map<string, Span[]>();
  const chosen: ResolvedFix[] = [];
  for (const fix of fixes) {
    const wholeFiles = fix.operations.flatMap(pathsOfOperation);
    const claims = [...fix.edits, ...wholeFiles.map((path) => ({ path, pos: 0, end: Infinity }))];
    const isFree = ({ path, pos, end }: (typeof claims)[number]) =>
      !taken.get(path)?.some((other) => other.pos <= end && pos <= other.end);
    if (!claims.every(isFree)) continue;
    for (const claim of claims) taken.set(claim.path, [...(taken.get(claim.path) ?? []), claim]);
    chosen.push(fix);
  }
  return chosen;
}

export function pathsOfOperation(operation: FileOperation): string[] {
  return operation.kind === "rename" ? [operation.path, operation.to] : [operation.path];
}

/** The new text of each file that `fixes` edit. */
export function editedTexts(fixes: readonly ResolvedFix[], read: Reader): { source: SourceFile; text: string }[] {
  const edits = fixes.flatMap((fix) => fix.edits);
  return [...groupBy(edits, ({ path }) => path)].flatMap(([path, editsOfFile]) => {
    const source = read(path);
    return source ? { source, text: applyEdits(source.text, editsOfFile) } : [];
  });
}

export function isLocalFix({ edits, operations }: ResolvedFix, source: SourceFile): boolean {
  return operations.length === 0 && edits.every(({ path }) => path === source.path);
}

/** The text of `source` once every safe fix that stays within it is applied. */
export async function fixAllIn(workspace: Workspace, source: SourceFile): Promise<string> {
  let current = source;
  for (let round = 0; round < MAX_FIX_ROUNDS; round++) {
    const reports = await checkFile(workspace, current);
    const fixes = await harmlessFixes(
      workspace,
      reports,
      () => current,
      (fix) => isLocalFix(fix, source),
    );
    const text = editedTexts(fixes, () => current)[0]?.text ?? current.text;
    if (text === current.text) break;
    current = { ...current, text };
  }
  return current.text;
}

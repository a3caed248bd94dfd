import { groupBy } from "../host/lazy";
import { applyEdits, type SourceFile, type Span } from "../host/source-file";
import type { Workspace } from "../repository/workspace";
import { parseSyntax } from "../shell/syntax";
import type { Report, ResolvedFix } from "./report";
import type { FileOperation } from "./rule";
import { checkFile } from "./run";

/** Fixes that touch the same place wait for the next round. A real file is done in three or four. */
export const MAX_FIX_ROUNDS = 50;

/** The first safe fix of each report, less those that come too close to an earlier one. */
export function compatibleFixes(
  reports: readonly Report[],
  isWanted: (fix: ResolvedFix) => boolean = () => true,
): ResolvedFix[] {
  const taken = new Map<string, Span[]>();
  const chosen: ResolvedFix[] = [];
  for (const report of reports) {
    const fix = report.fixes().find((candidate) => candidate.isSafe && isWanted(candidate));
    if (!fix) continue;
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

/** The new text of each file that `fixes` edit; undefined if that would leave a bash file with a new syntax error. */
export function editedTexts(
  fixes: readonly ResolvedFix[],
  read: (path: string) => SourceFile | undefined,
): { source: SourceFile; text: string }[] | undefined {
  const edited = [
    ...groupBy(
      fixes.flatMap(({ edits }) => edits),
      ({ path }) => path,
    ),
  ].flatMap(([path, edits]) => {
    const source = read(path);
    return source ? { source, text: applyEdits(source.text, edits) } : [];
  });
  const isBroken = (text: string) => parseSyntax(text).problems.length > 0;
  const breaks = ({ source, text }: (typeof edited)[number]) =>
    /\.(ebuild|eclass)$/.test(source.path) && isBroken(text) && !isBroken(source.text);
  return edited.some(breaks) ? undefined : edited;
}

export function isLocalFix({ edits, operations }: ResolvedFix, source: SourceFile): boolean {
  return operations.length === 0 && edits.every(({ path }) => path === source.path);
}

/** The text of `source` once every safe fix that stays within it is applied. */
export async function fixAllIn(workspace: Workspace, source: SourceFile): Promise<string> {
  let current = source;
  for (let round = 0; round < MAX_FIX_ROUNDS; round++) {
    const fixes = compatibleFixes(await checkFile(workspace, current), (fix) => isLocalFix(fix, source));
    const text = editedTexts(fixes, () => current)?.[0]?.text ?? current.text;
    if (text === current.text) break;
    current = { ...current, text };
  }
  return current.text;
}

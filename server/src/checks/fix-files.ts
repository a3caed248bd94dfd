import { messageOf, UserError } from "../base/errors";
import { parentOf } from "../base/paths";
import { PLAIN_UTF8, decodedAs, encodeText, readSource } from "../base/source-file";
import type { Workspace } from "../repository/workspace";
import { editedTexts, harmlessFixes, MAX_FIX_ROUNDS, pathsOfOperation } from "./fixing";
import type { Report, ResolvedFix } from "./report";
import type { FileOperation } from "./rule";
import type { CheckOptions } from "./selection";
import { reportsOfUnit, type CheckUnit } from "./units";

interface FixOutcome {
  readonly fixCount: number;
  readonly changedPaths: readonly string[];
  /** What is left afterwards. */
  readonly reports: readonly Report[];
}

/** Applies the safe fixes on disk until none is left. */
export async function fixUnit(workspace: Workspace, unit: CheckUnit, options: CheckOptions): Promise<FixOutcome> {
  const changedPaths = new Set<string>();
  let fixCount = 0;
  for (let round = 0; ; round++) {
    const isGone = round > 0 && !workspace.host.files.stat(unit.path);
    const reports = isGone ? [] : await reportsOfUnit(workspace, unit, options);
    const fixes = round < MAX_FIX_ROUNDS ? await harmlessFixes(workspace, reports, workspace.readSource) : [];
    const paths = applyFixesOnDisk(workspace, fixes);
    if (paths.length === 0) return { fixCount, changedPaths: [...changedPaths], reports };
    fixCount += fixes.length;
    for (const path of paths) changedPaths.add(path);
  }
}

/** Returns the paths that changed. An edited file keeps its encoding and line ends. */
export function applyFixesOnDisk(workspace: Workspace, fixes: readonly ResolvedFix[]): string[] {
  const { files } = workspace.host;
  const edited = editedTexts(fixes, (path) => readSource(files, path));
  const changed = edited.filter(({ source, text }) => text !== source.text);
  const operations = fixes.flatMap((fix) => fix.operations);
  for (const operation of operations) {
    const target = operation.kind === "rename" ? operation.to : operation.kind === "create" ? operation.path : "";
    if (target && files.stat(target)) throw new UserError(`${target} exists already, and is left as it is.`);
  }
  const paths = [...changed.map(({ source }) => source.path), ...operations.flatMap(pathsOfOperation)];
  try {
    for (const { source, text } of changed) writeWhole(workspace, source.path, encodeText(text, source.encoding));
    for (const operation of operations) carryOut(workspace, operation);
  } finally {
    if (paths.length > 0) workspace.filesChanged(paths);
  }
  return paths;
}

function carryOut(workspace: Workspace, operation: FileOperation): void {
  const { files } = workspace.host;
  const { path } = operation;
  switch (operation.kind) {
    case "create":
      files.makeDirectory(parentOf(path));
      return writeWhole(workspace, path, encodeText(operation.text));
    case "delete":
      return files.remove(path);
    case "rename":
      return files.rename(path, operation.to);
    case "clearExecutable":
      return files.setExecutable(path, false);
    case "saveClean": {
      const source = readSource(files, path);
      if (!source) return;
      const text = operation.from ? decodedAs(source, operation.from) : source.text;
      writeWhole(workspace, path, encodeText(text, PLAIN_UTF8));
    }
  }
}

// A full disk or a kill leaves the old file, never half of the new one.
function writeWhole({ host: { files } }: Workspace, path: string, bytes: Uint8Array): void {
  const target = files.realPath(path) ?? path;
  const draft = `${target}.ebuildkit-fix`;
  try {
    files.write(draft, bytes);
    if (files.stat(target)?.isExecutable) files.setExecutable(draft, true);
    files.rename(draft, target);
  } catch (error) {
    files.remove(draft);
    throw new UserError(`${path} cannot be written: ${messageOf(error)}`);
  }
}

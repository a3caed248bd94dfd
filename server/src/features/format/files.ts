import { findUnits } from "../../checks/units";
import type { FileChange } from "../../changes/plan";
import { UserError } from "../../base/errors";
import { parentOf } from "../../base/paths";
import { applyEdits, MAX_SOURCE_BYTES, readSource } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import { languageOf } from "../languages";

const FORMATTED_PATH = /(\.ebuild|\.eclass|\/metadata\.xml)$/;

/** What there is to format at or below `path`. A folder is searched as it is for a check. */
export function findFilesToFormat(workspace: Workspace, path: string): string[] {
  const { files } = workspace.host;
  if (files.stat(path)?.kind === "file") {
    if (FORMATTED_PATH.test(path)) return [path];
    throw new UserError(`${path} is not an ebuild, eclass or metadata.xml.`);
  }
  const found = findUnits(workspace, path).flatMap((unit) => {
    if (unit.kind === "repository") return [];
    if (unit.kind !== "file") return workspace.list(unit.path).map(({ name }) => `${unit.path}/${name}`);
    return unit.path.endsWith(".ebuild") ? [unit.path, `${parentOf(unit.path)}/metadata.xml`] : [unit.path];
  });
  return found.filter((file) => FORMATTED_PATH.test(file) && files.stat(file)?.kind === "file");
}

/** Undefined if the file is well formatted. Throws a `UserError` to say why it is left alone. */
export async function formatFile(workspace: Workspace, path: string): Promise<FileChange | undefined> {
  const { files } = workspace.host;
  const source = readSource(files, path);
  if (!source) throw new UserError(`It cannot be read, or is larger than the limit of ${MAX_SOURCE_BYTES} bytes.`);
  const request = { workspace, source };
  const edits = (await languageOf(request))?.format?.(request);
  if (!edits) throw new UserError("It is not the metadata.xml of a package or category.");
  if (edits.length === 0) return undefined;
  return { path, before: source.text, after: applyEdits(source.text, edits) };
}

import { UserError } from "../base/errors";
import type { Workspace } from "../repository/workspace";
import type { FileChange } from "../changes/plan";
import { joinParagraphs } from "../upstream/drafting/layout";

/** Stands in a new file wherever the user must fill something in. */
export const TO_FILL = "TODO";

export function newFile({ host }: Workspace, path: string, ...paragraphs: readonly (readonly string[])[]): FileChange {
  if (host.files.stat(path)) throw new UserError(`${path} exists already.`);
  return { path, before: undefined, after: joinParagraphs(paragraphs) };
}

import { UserError } from "../base/errors";
import type { Workspace } from "../repository/workspace";
import type { FileChange } from "../changes/plan";

/** Stands in a new file wherever the user must fill something in. */
export const TO_FILL = "TODO";

export function newFile({ host }: Workspace, path: string, lines: readonly string[]): FileChange {
  if (host.files.stat(path)) throw new UserError(`${path} exists already.`);
  return { path, before: undefined, after: `${lines.join("\n").trimEnd()}\n` };
}

/** Blank lines between the paragraphs that are not empty. */
export function paragraphs(...blocks: readonly (readonly string[])[]): string[] {
  return blocks.flatMap((block) => (block.length > 0 ? [...block, ""] : []));
}

export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

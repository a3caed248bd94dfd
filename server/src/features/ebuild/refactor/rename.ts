import type { Range, WorkspaceEdit } from "vscode-languageserver-types";
import type { Analysis } from "../../../analysis/model";
import { UserError } from "../../../base/errors";
import { rangeOf, textEditsOf, uriOf } from "../../../base/positions";
import { mentionAt, type MentionOf } from "../mentions";
import { checkFlagIsOwn, renameFlag } from "./rename-flag";
import { checkFunctionIsOwn, checkVariableIsOwn, renameFunction, renameVariable } from "./rename-name";
import { checkIsFinished, type FileEdits } from "./renaming";

type Renamable = MentionOf<"function" | "variable" | "flag">;

export function prepareRename(analysis: Analysis, offset: number): Range {
  return rangeOf(analysis.source, renamableAt(analysis, offset).span);
}

export async function rename(analysis: Analysis, offset: number, newName: string): Promise<WorkspaceEdit> {
  const mention = renamableAt(analysis, offset);
  const files = newName === mention.name ? [] : await editsFor(analysis, mention, newName);
  const changes = files
    .filter(({ edits }) => edits.length > 0)
    .map(({ source, edits }) => [uriOf(source.path), textEditsOf(source, edits)] as const);
  return { changes: Object.fromEntries(changes) };
}

function renamableAt(analysis: Analysis, offset: number): Renamable {
  checkIsFinished(analysis);
  const mention = mentionAt(analysis, offset);
  if (mention?.kind === "function") checkFunctionIsOwn(analysis, mention.name);
  else if (mention?.kind === "variable") checkVariableIsOwn(analysis, mention);
  else if (mention?.kind === "flag") checkFlagIsOwn(analysis, mention);
  else throw new UserError("Only the file's own functions, variables and USE flags can be renamed.");
  return mention;
}

async function editsFor(analysis: Analysis, mention: Renamable, newName: string): Promise<FileEdits[]> {
  if (mention.kind === "flag") return renameFlag(analysis, mention.name, newName);
  const edits =
    mention.kind === "variable"
      ? renameVariable(analysis, mention, newName)
      : renameFunction(analysis, mention.name, newName);
  return [{ source: analysis.source, edits }];
}

import { TextDocument } from "vscode-languageserver-textdocument";
import type { Location, Range, TextEdit } from "vscode-languageserver-types";
import { pathOf } from "../../server/src/base/positions";
import { sourceFromText } from "../../server/src/base/source-file";
import { ebuildLanguage } from "../../server/src/features/ebuild/language";
import type { Language } from "../../server/src/features/language";
import type { Workspace } from "../../server/src/repository/workspace";
import { absolute, readMarks, WIDGET_EBUILD, withEapi, workspaceOf } from "./fixture";
import type { Files } from "./memory-host";
import { FORGE_REPOSITORY } from "./samples/forge";

export const language = ebuildLanguage as Required<Language>;

export interface Options {
  /** Of the edited file, in the repository. */
  readonly path?: string;
  readonly files?: Files;
}

/** A request at the cursor of `marked`, which is an open document, as it stands, in the forge repository. */
export function requestIn(marked: string, { path = WIDGET_EBUILD, files }: Options = {}) {
  const { text, cursor } = readMarks(path.endsWith(".ebuild") ? withEapi(marked) : marked);
  const source = sourceFromText(absolute(path), text);
  const workspace = workspaceOf("", { files: { ...FORGE_REPOSITORY, [path]: source.text, ...files } });
  workspace.setOpenDocument(source);
  return { workspace, source, offset: cursor };
}

const documentOf = (text: string) => TextDocument.create("", "", 0, text);

export const textIn = (text: string, range: Range) => documentOf(text).getText(range);

export const edited = (text: string, edits: TextEdit[]) => TextDocument.applyEdits(documentOf(text), edits);

/** Such as `eclass/forge.eclass:37 forge_use`. */
export function placeOf(workspace: Workspace, { uri, range }: Location) {
  const text = textIn(workspace.readSource(pathOf(uri))!.text, range);
  return pathOf(uri).replace("/repo/", "") + (text && `:${range.start.line + 1} ${text}`);
}

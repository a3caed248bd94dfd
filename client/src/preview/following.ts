import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import { CLOSE_PREVIEW, DID_CHANGE_PREVIEW, PREVIEW, type PreviewParams } from "../../../server/src/protocol/preview";
import { isAutogenScript, isAutogenYaml } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import { TEMPLATE_LANGUAGE } from "./template-language";
import { isPreview, type PreviewView } from "./view";

/** Keeps the view on the template or autogen that is being worked on, for as long as the preview is open. */
export interface Following {
  /** What is previewed now, for a request about the same ebuild. */
  params(): PreviewParams | undefined;
  /** Turns to a file, at the cursor if it is in an editor. `id` chooses one of its ebuilds instead. */
  follow(uri: vscode.Uri, id?: string): Promise<void>;
  refresh(): Promise<void>;
}

export function canPreview({ uri, languageId }: vscode.TextDocument): boolean {
  return (
    uri.scheme === "file" && (languageId === TEMPLATE_LANGUAGE || isAutogenYaml(uri.path) || isAutogenScript(uri.path))
  );
}

function isPreviewOpen(): boolean {
  return vscode.window.tabGroups.all.some(({ tabs }) =>
    tabs.some(({ input }) =>
      input instanceof vscode.TabInputText
        ? isPreview(input.uri)
        : input instanceof vscode.TabInputTextDiff && isPreview(input.modified),
    ),
  );
}

export function followEditors({ client, extension }: ClientContext, view: PreviewView): Following {
  let followed: { readonly uri: string; id: string | undefined } | undefined;
  let latest = 0;

  async function request(params: PreviewParams): Promise<void> {
    const turn = ++latest;
    followed = { uri: params.uri, id: params.id };
    const preview = await client.sendRequest(PREVIEW, params);
    if (turn !== latest) return;
    followed = { uri: params.uri, id: preview.chosen?.id ?? params.id };
    view.show(preview);
  }

  function follow(uri: vscode.Uri, id?: string): Promise<void> {
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
    const position =
      id === undefined && editor ? client.code2ProtocolConverter.asPosition(editor.selection.active) : undefined;
    return request({ uri: uri.toString(), id: id ?? followed?.id, position });
  }

  const refresh = async () => followed && request(followed);
  // Nobody asked for these, so a file that has just vanished is no reason for a message.
  const quietly = (work: Promise<void>) => void work.catch(() => undefined);
  const followEditor = (editor: vscode.TextEditor | undefined) => {
    if (editor && canPreview(editor.document) && isPreviewOpen()) quietly(follow(editor.document.uri));
  };

  extension.subscriptions.push(
    client.onNotification(DID_CHANGE_PREVIEW, (preview) => {
      if (preview.uri !== followed?.uri) return;
      // The package is being renamed, so only the cursor can tell which entry is meant.
      const isLost = preview.chosen && preview.chosen.id !== followed.id;
      if (isLost) quietly(follow(vscode.Uri.parse(preview.uri)));
      else view.show(preview);
    }),
    client.onDidChangeState(({ newState }) => newState === State.Running && quietly(refresh())),
    vscode.window.onDidChangeActiveTextEditor(
      (editor) => editor?.document.uri.toString() !== followed?.uri && followEditor(editor),
    ),
    // A template gets its language only after its editor has opened.
    vscode.workspace.onDidOpenTextDocument((document) => {
      if (document === vscode.window.activeTextEditor?.document) followEditor(vscode.window.activeTextEditor);
    }),
    vscode.window.onDidChangeTextEditorSelection(
      ({ textEditor }) => isAutogenYaml(textEditor.document.uri.path) && followEditor(textEditor),
    ),
    vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
      if (closed.length === 0 || !followed || isPreviewOpen()) return;
      followed = undefined;
      quietly(client.sendNotification(CLOSE_PREVIEW));
    }),
  );
  // A preview that the window restored.
  followEditor(vscode.window.visibleTextEditors.find(({ document }) => canPreview(document)));
  return { params: () => followed, follow, refresh };
}

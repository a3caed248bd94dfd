import { DocumentFormattingRequest, MessageType, ShowMessageNotification } from "vscode-languageserver";
import type { ClientCapabilities, ServerCapabilities, TextEdit } from "vscode-languageserver";
import { languageOf } from "../features/languages";
import { reasonOf } from "../base/errors";
import { baseName } from "../base/paths";
import { pathOf, rangeOf } from "../base/positions";
import type { SourceFile } from "../base/source-file";
import { guarded, logFault } from "./requests";
import type { ServerContext } from "./server-context";

const FORMATTED_FILES = ["**/*.ebuild", "**/*.eclass", "**/metadata.xml"];

const registersLater = (client: ClientCapabilities): boolean =>
  client.textDocument?.formatting?.dynamicRegistration === true;

export function formattingCapabilities(client: ClientCapabilities): ServerCapabilities {
  return registersLater(client) ? {} : { documentFormattingProvider: true };
}

/** By file name, so as not to compete with the user's formatters for an autogen's Python and YAML. */
export function announceFormatting({ connection, clientCapabilities }: ServerContext): void {
  if (!registersLater(clientCapabilities())) return;
  const documentSelector = FORMATTED_FILES.map((pattern) => ({ scheme: "file", pattern }));
  connection.client
    .register(DocumentFormattingRequest.type, { documentSelector })
    .catch((error: unknown) => logFault(connection, error));
}

export function registerFormatting({ connection, workspace }: ServerContext): void {
  async function editsFor(source: SourceFile): Promise<TextEdit[] | undefined> {
    const request = { workspace, source };
    try {
      const edits = (await languageOf(request))?.format?.(request);
      return edits?.map((edit) => {
        return { range: rangeOf(source, edit), newText: edit.text.replaceAll("\n", source.encoding.lineEnd) };
      });
    } catch (error) {
      // As the request's error, VS Code would show it only as "Request failed".
      const message = `${baseName(source.path)} is left alone. ${reasonOf(error)}`;
      await connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
      return undefined;
    }
  }

  connection.onDocumentFormatting(({ textDocument: { uri } }) => {
    const source = uri.startsWith("file:") ? workspace.readSource(pathOf(uri)) : undefined;
    return source ? guarded(connection, () => editsFor(source)) : null;
  });
}

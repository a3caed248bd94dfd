import { PassThrough } from "node:stream";
import { createConnection, ErrorCodes, Message, ResponseError } from "vscode-languageserver/node";
import { StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import type { Connection, RequestMessage, ResponseMessage, WorkspaceEdit } from "vscode-languageserver/node";
import { messageOf } from "../base/errors";
import { recordOf } from "../repository/settings";
import { APPLY_EDIT_COMMAND } from "./capabilities/edits";
import { exit, refusalOf, type Stage } from "./life-cycle";
import { logFault } from "./requests";

/** Given what is about to be sent, and the parameters of the request that it answers. */
type Adapt = (method: string, sent: unknown, asked?: unknown) => unknown;

/** The connection on standard input and output. It keeps the protocol's life cycle, and sends nothing past `adapt`. */
export function connect(adapt: Adapt): Connection {
  let stage: Stage = "starting";
  let written: Promise<unknown> = Promise.resolve();
  const unanswered = new Map<RequestMessage["id"], RequestMessage>();

  function answerOf(response: ResponseMessage): ResponseMessage {
    const request = unanswered.get(response.id);
    unanswered.delete(response.id);
    if (!request || response.error) return response;
    if (request.method === "initialize") stage = "running";
    try {
      return { ...response, result: adapt(request.method, response.result, request.params) as object };
    } catch (error) {
      if (error instanceof ResponseError) return failure(response.id, error);
      logFault(connection, error);
      return failure(response.id, new ResponseError(ErrorCodes.InternalError, messageOf(error)));
    }
  }

  const writer = new (class extends StreamMessageWriter {
    override write(message: Message): Promise<void> {
      const adapted = Message.isNotification(message) && { ...message, params: adapt(message.method, message.params) };
      const writing = send(adapted || (Message.isResponse(message) ? answerOf(message) : message));
      written = writing.catch(() => undefined);
      return writing;
    }
  })(process.stdout);

  function handleMessage(message: Message, next: (message: Message) => void | Promise<void>): void | Promise<void> {
    if (Message.isNotification(message)) {
      if (message.method === "exit") return exit(() => stage, written);
      return refusalOf(stage, message.method) ? undefined : next(message);
    }
    if (!Message.isRequest(message)) return next(message);
    const refusal = refusalOf(stage, message.method);
    if (refusal) return writer.write(failure(message.id, refusal));
    if (message.method === "shutdown") stage = "shut down";
    unanswered.set(message.id, message);
    // A connection has one handler for all commands, and this one belongs to no feature.
    const carriesEdit = recordOf(message.params).command === APPLY_EDIT_COMMAND;
    return next(carriesEdit ? ({ ...message, method: APPLY_EDIT_COMMAND } as RequestMessage) : message);
  }

  // The end of the input is kept from the connection, which would drop the messages that are still waiting.
  const reader = new StreamMessageReader(process.stdin.pipe(new PassThrough(), { end: false }));
  process.stdin.once("close", () => void exit(() => stage)).once("end", () => void exit(() => stage));
  reader.onError((error) => {
    if (error instanceof SyntaxError)
      void writer.write(failure(null, new ResponseError(ErrorCodes.ParseError, error.message)));
  });

  const connection = createConnection(reader, writer, { messageStrategy: { handleMessage } });
  connection.onRequest(APPLY_EDIT_COMMAND, async ({ arguments: [edit] }: { arguments: [WorkspaceEdit] }) => {
    await connection.workspace.applyEdit({ edit });
  });
  return connection;
}

/** In one write and at once, where the library takes two writes and several turns of the event loop. */
function send(message: Message): Promise<void> {
  return new Promise((resolve, reject) => {
    const json = JSON.stringify(message);
    const framed = `Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`;
    process.stdout.write(framed, (error) => (error ? reject(error) : resolve()));
  });
}

function failure(id: ResponseMessage["id"], error: ResponseError<unknown>): ResponseMessage {
  return { jsonrpc: "2.0", id, error: error.toJson() };
}

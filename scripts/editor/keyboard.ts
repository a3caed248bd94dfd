import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { buildSync } from "esbuild";
import { withEditor, type Editor, type EditorOptions } from "./driver";

export const CURSOR = "‸";
export const KEY_INTERVAL_MS = 30;
/** After the server has answered, for the list to be drawn. */
const PAUSE_MS = 300;
/** Without a GPU, drawing is most of the cost of a key. */
const SMALL_WINDOW = { width: 900, height: 480 };
const LIST = ".suggest-widget.visible:not(.message)";

/** An editor for tests of what keys do to a file. Nothing is saved. */
export interface Keyboard extends Editor {
  /** Opens an existing file with `marked` as its unsaved text, and the cursor at its `‸`. */
  show(path: string, marked: string): Promise<void>;
  /** The open file's text, with `‸` at the cursor. */
  read(): Promise<string>;
  /** Long enough for a list to open, however busy the server is. */
  pause(): Promise<void>;
  /** The labels that the list of suggestions shows now. */
  suggestions(): Promise<string[]>;
  /** Waits until the list shows `label`. */
  waitForSuggestion(label: string, timeoutMs?: number): Promise<void>;
}

function addProbe(extensions: string): void {
  const directory = join(extensions, "ebuildkit.probe-1.0.0");
  const manifest = {
    name: "probe",
    publisher: "ebuildkit",
    version: "1.0.0",
    engines: { vscode: "^1.91.0" },
    main: "main.js",
    activationEvents: ["onStartupFinished"],
  };
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(directory, "package.json"), JSON.stringify(manifest));
  buildSync({ entryPoints: ["scripts/editor/probe-extension.js"], outfile: join(directory, "main.js"), format: "cjs" });
}

function keyboardOn(editor: Editor, socket: Socket, folder: string): Keyboard {
  const { page } = editor;
  const answers = createInterface({ input: socket })[Symbol.asyncIterator]();
  async function ask<Result>(name: string, parameters?: object): Promise<Result> {
    socket.write(`${JSON.stringify({ name, parameters })}\n`);
    const answer = await answers.next();
    if (answer.done) throw new Error("The editor's extension host has stopped.");
    const { result, error } = JSON.parse(answer.value) as { result: Result; error?: string };
    if (error !== undefined) throw new Error(error);
    return result;
  }
  const labels = page.locator(`${LIST} .monaco-list-row .label-name`);
  return {
    ...editor,
    async show(path, marked) {
      const offset = marked.indexOf(CURSOR);
      await ask("show", { path: resolve(folder, path), text: marked.replace(CURSOR, ""), offset });
      await ask("waitForServer");
    },
    async read() {
      const { text, offset } = await ask<{ text: string; offset: number }>("read");
      return text.slice(0, offset) + CURSOR + text.slice(offset);
    },
    async type(text) {
      // By the clock: a typist does not wait for a busy window.
      const pressed = [];
      for (const key of text) {
        pressed.push(page.keyboard.type(key));
        await sleep(KEY_INTERVAL_MS);
      }
      await Promise.all(pressed);
    },
    async pause() {
      await ask("waitForServer");
      await sleep(PAUSE_MS);
    },
    suggestions: () => labels.allTextContents(),
    waitForSuggestion: (label, timeout) =>
      labels
        .and(page.locator(`:has-text(${JSON.stringify(label)})`))
        .first()
        .waitFor({ ...(timeout && { timeout }) }),
  };
}

export async function withKeyboard<Result>(
  options: Omit<EditorOptions, "addExtensions">,
  use: (keyboard: Keyboard) => Promise<Result>,
): Promise<Result> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const connected = once(server, "connection") as Promise<[Socket]>;
  const environment = { ...options.environment, PROBE_PORT: String((server.address() as AddressInfo).port) };
  try {
    return await withEditor({ ...options, environment, addExtensions: addProbe }, async (editor) => {
      await editor.page.setViewportSize(SMALL_WINDOW);
      const [socket] = await connected;
      try {
        return await use(keyboardOn(editor, socket, options.folder));
      } finally {
        socket.destroy();
      }
    });
  } finally {
    server.close();
  }
}

import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, expect, test } from "vitest";
import { CLI, temporaryFolder } from "../support/cli";

type Message = { id?: number | null; method?: string; params?: unknown; error?: { code: number } };

const initialize = (id: number, processId: number | null = null): Message => ({
  id,
  method: "initialize",
  params: { processId, rootUri: null, capabilities: {} },
});
const symbols = (id: number): Message => ({ id, method: "workspace/symbol", params: { query: "" } });
const shutdown = (id: number): Message => ({ id, method: "shutdown" });
const EXIT = { method: "exit" };
const PATIENCE = { timeout: 60_000 };

const started: ChildProcess[] = [];
afterAll(() => started.forEach((server) => server.kill()));

function start(...args: string[]) {
  const server = spawn(process.execPath, [CLI, "lsp", "--stdio", ...args]);
  started.push(server);
  let output = "";
  server.stdout.on("data", (chunk) => (output += chunk));
  const received = (): Message[] =>
    output
      .split(/Content-Length: \d+\r\n\r\n/)
      .filter(Boolean)
      .map((json) => JSON.parse(json));
  return {
    server,
    received,
    status: once(server, "close").then(([status]) => status),
    /** The error code of each answer, by the request's id; 0 for a result. */
    outcomes: () =>
      Object.fromEntries(received().flatMap(({ id, method, error }) => (method ? [] : [[id, error?.code ?? 0]]))),
    send(...messages: (Message | string)[]) {
      for (const message of messages) {
        const json = typeof message === "string" ? message : JSON.stringify({ jsonrpc: "2.0", ...message });
        server.stdin.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
      }
    },
  };
}

test("requests out of turn are refused, and a session piped in whole is answered", async () => {
  const { server, send, status, outcomes } = start();
  send(symbols(1), shutdown(2), initialize(3), initialize(4), "{oops", { id: 5, method: "no/such" });
  send(shutdown(6), symbols(7), EXIT);
  server.stdin.end();
  expect(await status).toBe(0);
  expect(outcomes()).toEqual({ 1: -32002, 2: -32002, 3: 0, 4: -32600, null: -32700, 5: -32601, 6: 0, 7: -32600 });
});

test("a document opened before initialize is dropped", async () => {
  const { send, received } = start();
  const root = pathToFileURL(temporaryFolder());
  const open = (name: string) => ({
    method: "textDocument/didOpen",
    params: { textDocument: { uri: `${root}/${name}-1.ebuild`, languageId: "ebuild", version: 1, text: "EAPI=8\n" } },
  });
  send(open("early"), initialize(1), open("timely"));
  await expect.poll(() => JSON.stringify(received()), PATIENCE).toContain("timely-1.ebuild");
  expect(JSON.stringify(received())).not.toContain("early-1.ebuild");
});

// These mostly wait, so they do it together.
test.concurrent.each([
  ["exit before initialize", [EXIT], 1],
  ["exit without shutdown", [initialize(1), EXIT], 1],
  ["exit after shutdown", [initialize(1), shutdown(2), EXIT], 0],
])("the status for %s", async (_, messages, expected) => {
  const { send, status } = start();
  send(...messages);
  expect(await status).toBe(expected);
});

test.concurrent("the server ends with its input", async () => {
  const { server, send, status } = start();
  send(initialize(1, process.pid));
  server.stdin.end();
  expect(await status).toBe(1);
});

test.concurrent("the server ends with the editor, named in initialize or on the command line", async ({ expect }) => {
  const editor = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  const servers = [start(), start(`--clientProcessId=${editor.pid}`)];
  servers[0]!.send(initialize(1, editor.pid));
  servers[1]!.send(initialize(1));
  await expect.poll(() => servers.map(({ outcomes }) => outcomes()), PATIENCE).toEqual([{ 1: 0 }, { 1: 0 }]);
  editor.kill();
  expect(await Promise.all(servers.map(({ status }) => status))).toEqual([1, 1]);
});

test.runIf(process.platform === "linux").each(["shutdown", "exit"])("a running autogen ends on %s", async (ending) => {
  const root = temporaryFolder({
    "metadata/layout.conf": "masters =\n",
    "app-misc/tool/autogen.py": [
      "import os, pathlib, time",
      "async def generate(hub, **pkginfo):",
      '    (pathlib.Path(__file__).parent / "pid").write_text(str(os.getpid()))',
      "    time.sleep(100)",
    ].join("\n"),
  });
  const { send } = start();
  const uri = pathToFileURL(`${root}/app-misc/tool/autogen.py`).href;
  send(initialize(1), { id: 2, method: "ebuild/runAutogen", params: { uri } });
  const read = (path: string) => (existsSync(path) ? readFileSync(path, "utf8") : "");
  await expect.poll(() => read(`${root}/app-misc/tool/pid`), PATIENCE).toMatch(/\d/);
  // It is empty for a process that has ended and not yet been reaped.
  const commandLine = () => read(`/proc/${read(`${root}/app-misc/tool/pid`)}/cmdline`);
  expect(commandLine()).toContain("python");
  send(ending === "exit" ? EXIT : shutdown(3));
  await expect.poll(commandLine, PATIENCE).toBe("");
});

import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import type { Host, ProcessRequest, ProcessResult } from "../../server/src/host/host";
import { run } from "../../server/src/host/node-processes";

const SERVER = resolve("test/support/shared_python.py");

let address: Promise<string> | undefined;

/** The server ends with this process, whose end closes its input. */
async function startServer({ program, args }: ProcessRequest): Promise<string> {
  const path = join(tmpdir(), `ebuildkit-${randomUUID().slice(0, 8)}`);
  const server = spawn(program, args.toSpliced(-1, 0, SERVER, path), { stdio: ["pipe", "pipe", "inherit"] });
  await new Promise((listening, failed) => {
    server.stdout.once("data", listening);
    server.on("error", failed).on("exit", () => failed(new Error(`${SERVER} has ended.`)));
  });
  for (const handle of [server, server.stdin as Socket, server.stdout as Socket]) handle.unref();
  return path;
}

async function runInFork(request: ProcessRequest): Promise<ProcessResult> {
  const { directory, environment, input, signal, onLine, onErrorLine } = request;
  const path = await (address ??= startServer(request));
  const [channel, errors] = [connect(path), connect(path)];
  const setup = Buffer.from(JSON.stringify([directory, { ...process.env, ...environment }]));
  channel.write(`${String(setup.length).padStart(8)}${setup}${input}`);
  const send = (line: string) => void channel.write(`${line}\n`);
  // An answer may be on its way as the fork ends.
  createInterface({ input: channel })
    .on("line", (line) => onLine?.(line, send))
    .on("error", () => undefined);
  createInterface({ input: errors }).on("line", (line) => onErrorLine?.(line));
  try {
    await Promise.all([new Promise((closed) => channel.on("close", closed)), once(errors, "close", { signal })]);
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    channel.destroy();
    errors.destroy();
  }
  return { status: 0, stdout: "", stderr: "" };
}

const canFork = process.platform !== "win32";

/** Runs autogens in forks of one Python, since importing the hub takes far longer than a run. The status is lost. */
export const sharedPython: Pick<Host, "processes"> = {
  processes: {
    run: (request) => (canFork && request.args.at(-1)?.endsWith("run_autogens.py") ? runInFork : run)(request),
  },
};

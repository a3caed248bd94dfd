import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { UserError } from "../base/errors";
import type { ProcessRequest, ProcessResult } from "./host";

/** Output is held as one string, which Node cannot make much longer. */
const MAX_OUTPUT_MIB = 256;

export function run(request: ProcessRequest): Promise<ProcessResult> {
  const { program, args, directory, environment, input, signal, onLine, onErrorLine } = request;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    // A program that we talk to runs a user's code. In a group of its own, what it starts can be stopped with it.
    const leadsGroup = onLine !== undefined && process.platform !== "win32";
    const env = { ...process.env, ...environment };
    const child = spawn(program, args, { cwd: directory, env, detached: leadsGroup, windowsHide: true });
    const kill = (): void => {
      try {
        if (leadsGroup && child.pid !== undefined) process.kill(-child.pid, "SIGKILL");
        else child.kill("SIGKILL");
      } catch {
        // Nothing of the group is left.
      }
    };
    const abort = (): void => {
      kill();
      reject(signal?.reason);
    };
    signal?.addEventListener("abort", abort, { once: true });

    const send = (line: string): void => void child.stdin.write(`${line}\n`);
    const overflow = (): void => {
      kill();
      reject(new UserError(`${program} printed more than the limit of ${MAX_OUTPUT_MIB} MiB.`));
    };
    const stdout = collect(child.stdout, onLine && ((line) => onLine(line, send)), overflow, request.isBinary);
    const stderr = collect(child.stderr, onErrorLine, overflow);
    child.on("error", (error) => reject(new UserError(`Cannot run ${program}: ${error.message}`)));
    // A process that it left behind would hold the pipes open.
    if (leadsGroup) child.on("exit", kill);
    child.on("close", (status) => {
      signal?.removeEventListener("abort", abort);
      resolve({ status: status ?? 1, stdout: stdout(), stderr: stderr() });
    });
    // A program may exit without reading its input; its status tells the rest.
    child.stdin.on("error", () => undefined);
    if (onLine) child.stdin.write(input ?? "");
    else child.stdin.end(input);
  });
}

function collect(
  stream: Readable,
  onLine: ((line: string) => void) | undefined,
  overflow: () => void,
  isBinary = false,
): () => string {
  let text = "";
  const add = (chunk: string) => (text.length + chunk.length > MAX_OUTPUT_MIB * 2 ** 20 ? overflow() : (text += chunk));
  if (onLine) createInterface({ input: stream, crlfDelay: Infinity }).on("line", onLine);
  else stream.setEncoding(isBinary ? "latin1" : "utf8").on("data", add);
  return () => text;
}

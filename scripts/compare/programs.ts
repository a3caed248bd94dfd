import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, resolve } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { findProgram } from "../../server/src/host/find-program";
import { writeFiles } from "../peers/checkouts";

export const CLI = resolve("dist/cli.js");

export interface RunOptions {
  readonly cwd?: string;
  /** Added to this process's, unless `isAlone`. */
  readonly env?: NodeJS.ProcessEnv;
  readonly isAlone?: boolean;
  readonly input?: string | Uint8Array;
  readonly timeout?: number;
  /** Takes the output as it comes, which is then not kept. */
  readonly onLine?: (line: string) => void;
}

export interface Outcome {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function needPeer(name: string): string {
  const path = findProgram([name]);
  if (!path) throw new Error(`${name} is not on PATH.`);
  return path;
}

export async function run(program: string, args: readonly string[], options: RunOptions = {}): Promise<Outcome> {
  const { cwd, env, isAlone, input, timeout, onLine } = options;
  const child = spawn(program, args, {
    cwd,
    env: { ...(!isAlone && process.env), ...env },
    timeout,
    killSignal: "SIGKILL",
  });
  let [stdout, stderr] = ["", ""];
  if (onLine) createInterface(child.stdout).on("line", onLine);
  else child.stdout.setEncoding("utf8").on("data", (text: string) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));
  // A program may end without reading its input.
  child.stdin.on("error", () => undefined).end(input);
  const [status] = (await once(child, "close")) as [number | null];
  return { status, stdout, stderr };
}

/** Throws unless the program succeeds. */
export async function outputOf(program: string, args: readonly string[], options?: RunOptions): Promise<string> {
  const outcome = await run(program, args, options);
  if (outcome.status !== 0) throw new Error(`${program} failed: ${complaintOf(outcome)}`);
  return outcome.stdout;
}

export function complaintOf({ stdout, stderr }: Outcome): string {
  return (stderr.trim() || stdout.trim()).replace(/\s+/g, " ").slice(-400);
}

/** Status 1 also means findings, so the caller judges it. */
export async function runProduct(args: readonly string[], master?: string, options?: RunOptions): Promise<Outcome> {
  const outcome = await run(process.execPath, [CLI, ...args, ...(master ? ["--master", master] : [])], options);
  if (outcome.status === null || outcome.status > 1 || outcome.stderr.includes("internal error"))
    throw new Error(`ebuildkit ${args[0]} failed: ${complaintOf(outcome)}`);
  return outcome;
}

/** For a peer that would download what it lacks. `folder` gets a wget that always fails. */
export function withoutWget(folder: string): NodeJS.ProcessEnv {
  writeFiles(folder, { wget: "#!/bin/sh\nexit 1\n" }, 0o755);
  return { PATH: folder + delimiter + process.env.PATH };
}

export function jsonLinesOf<Row>(text: string): Row[] {
  return text.split("\n").flatMap((line) => (line ? [JSON.parse(line) as Row] : []));
}

/** Runs a script of this folder, which imports `library`. The question and the answer are JSON. */
export async function askPython<Answer>(library: string, script: string, question: unknown): Promise<Answer> {
  const python = needPeer("python3");
  if ((await run(python, ["-c", `import ${library}`])).status !== 0)
    throw new Error(`${python} cannot import ${library}.`);
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(await outputOf(python, ["-B", path], { input: JSON.stringify(question) })) as Answer;
}

export async function withServer(answer: RequestListener, use: (url: string) => Promise<void>): Promise<void> {
  const server = createServer(answer);
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  } finally {
    server.close().closeAllConnections();
  }
}

import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { CLI, startInProcess } from "./in-process";
import type { Files } from "./memory-host";

export { CLI };

/** A real folder for the running test, holding `files` by relative path. Its name has a space and an accent. */
export function temporaryFolder(files: Files = {}): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "ebuildkit tést-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  return root;
}

interface Outcome {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Empty but for the bytecode, which all processes share, as a user's do. */
function cacheWithCode(): string {
  const [cache, code] = [temporaryFolder(), resolve(".cache/test/cache-home/ebuildkit/code")];
  for (const folder of [code, join(cache, "ebuildkit")]) mkdirSync(folder, { recursive: true });
  symlinkSync(code, join(cache, "ebuildkit/code"), "junction");
  return cache;
}

/** Runs dist/cli.js in `cwd` as a process, with a cache of its own. For tests of threads, signals or Node itself. */
export function spawnCli(cwd: string, args: string[], environment: Record<string, string> = {}) {
  const env = { ...process.env, XDG_CACHE_HOME: cacheWithCode(), ...environment };
  return new Promise<Outcome>((done) => {
    execFile(process.execPath, [CLI, ...args], { cwd, env, maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
      done({ status: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
    );
  });
}

/** Commands take turns, since a process has one environment and one working directory. */
let lastCommand: Promise<unknown> = Promise.resolve();

/** The same within this process, unless `environment` has a variable that Node reads as it starts. */
export function runCli(cwd: string, args: string[], environment: Record<string, string> = {}): Promise<Outcome> {
  if (Object.keys(environment).some((name) => name.startsWith("NODE_"))) return spawnCli(cwd, args, environment);
  const variables = { XDG_CACHE_HOME: temporaryFolder(), ...environment };
  const outcome = lastCommand.then(() => within(cwd, variables, () => outcomeOf(args)));
  lastCommand = outcome.catch(() => undefined);
  return outcome;
}

async function outcomeOf(args: string[]): Promise<Outcome> {
  const command = startInProcess(args);
  const [stdout, stderr] = [text(command.stdout), text(command.stderr)];
  const status = await command.status;
  command.kill();
  command.stdout.end();
  command.stderr.end();
  return { status, stdout: await stdout, stderr: await stderr };
}

const text = async (stream: Readable) => (await buffer(stream)).toString();

async function within<Result>(cwd: string, variables: Record<string, string>, run: () => Promise<Result>) {
  const before = { cwd: process.cwd(), env: { ...process.env } };
  process.chdir(cwd);
  Object.assign(process.env, variables);
  try {
    return await run();
  } finally {
    process.chdir(before.cwd);
    for (const name of Object.keys(variables)) Reflect.deleteProperty(process.env, name);
    Object.assign(process.env, before.env);
  }
}

import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import type { Files } from "./memory-host";

export const CLI = resolve("dist/cli.js");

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

/** Runs the built command line in `cwd`, with a cache of its own. */
export function runCli(cwd: string, args: string[], environment: Record<string, string> = {}) {
  const env = { ...process.env, XDG_CACHE_HOME: temporaryFolder(), ...environment };
  return new Promise<{ status: number; stdout: string; stderr: string }>((done) => {
    execFile(process.execPath, [CLI, ...args], { cwd, env, maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
      done({ status: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
    );
  });
}

import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Runs a program to its end with its output on stderr, and throws if it fails. */
export function runProgram(program: string, args: readonly string[], options: SpawnSyncOptions = {}): void {
  // On Windows npm and code are batch files, which only a shell can start.
  const shell = process.platform === "win32";
  const quoted = (word: string): string => (shell ? `"${word}"` : word);
  const result = spawnSync(quoted(program), args.map(quoted), { stdio: ["ignore", 2, 2], shell, ...options });
  if (result.status !== 0) {
    const cause = result.error?.message ?? `status ${result.status}\n${result.stderr ?? ""}`;
    throw new Error(`${[program, ...args].join(" ")} failed: ${cause}`);
  }
}

/** The first of `names` that is on PATH. */
export function findProgram(names: readonly string[]): string | undefined {
  const directories = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const endings = process.platform === "win32" ? [".cmd", ".exe"] : [""];
  return names
    .flatMap((name) => directories.flatMap((directory) => endings.map((ending) => join(directory, name + ending))))
    .find((path) => existsSync(path));
}

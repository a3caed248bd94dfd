import { spawnSync, type SpawnSyncOptions } from "node:child_process";

/** Runs a program to its end with its output on stderr, and throws if it fails. Returns what was piped. */
export function runProgram(program: string, args: readonly string[], options: SpawnSyncOptions = {}): string {
  // On Windows npm and code are batch files, which only a shell can start.
  const shell = process.platform === "win32";
  const quoted = (word: string): string => (shell ? `"${word}"` : word);
  const result = spawnSync(quoted(program), args.map(quoted), { stdio: ["ignore", 2, 2], shell, ...options });
  const output = `${result.stdout ?? ""}${result.stderr ?? ""}`;
  if (result.status !== 0) {
    const cause = result.error?.message ?? `status ${result.status}\n${output}`;
    throw new Error(`${[program, ...args].join(" ")} failed: ${cause}`);
  }
  return output;
}

import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { runProgram } from "./programs";

/** About 1 GB, so every checkout of one user shares it. */
export const TOOL_CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "ebuildkit-development");

export function npmInstall(cwd: string, ...args: string[]): void {
  runProgram("npm", ["install", "--prefix", ".", "--no-audit", "--no-fund", "--loglevel=error", ...args], { cwd });
}

/** The cache's folder of that name. The first call has `install` fill it, starting from an empty npm package. */
export function installOnce(name: string, install: (directory: string) => void): string {
  const directory = join(TOOL_CACHE, name);
  if (existsSync(directory)) return directory;

  console.error(`Installing ${name} in ${directory}`);
  mkdirSync(TOOL_CACHE, { recursive: true });
  // Renamed once it is whole, so that an interrupted installation is never taken for a finished one.
  const partial = mkdtempSync(`${directory}.partial-`);
  try {
    writeFileSync(join(partial, "package.json"), '{ "private": true }\n');
    install(partial);
    if (!existsSync(directory)) renameSync(partial, directory);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return directory;
}

import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { runProgram } from "./programs";

const CODE_SERVER_VERSION = "4.139.1";
/** code-server runs on this major of Node only, whichever one runs the project. */
const NODE_MAJOR = "24";

export interface CodeServerInstallation {
  readonly node: string;
  readonly entry: string;
  /** VS Code itself, with its built-in extensions. */
  readonly vscode: string;
}

/** 750 MB, so every checkout of one user shares it. */
const EDITOR_CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "ebuildkit-development");

function installationIn(directory: string): CodeServerInstallation {
  const codeServer = join(directory, "node_modules/code-server");
  return {
    node: join(directory, "node_modules/node/bin/node"),
    entry: join(codeServer, "out/node/entry.js"),
    vscode: join(codeServer, "lib/vscode"),
  };
}

function npmInstall(cwd: string, ...args: string[]): void {
  runProgram("npm", ["install", "--prefix", ".", "--no-audit", "--no-fund", "--loglevel=error", ...args], { cwd });
}

/** Real VS Code, from npm. The first call takes about a minute. */
export function installCodeServer(): CodeServerInstallation {
  const directory = join(EDITOR_CACHE, `code-server-${CODE_SERVER_VERSION}`);
  if (existsSync(directory)) return installationIn(directory);

  console.error(`Installing code-server ${CODE_SERVER_VERSION} in ${directory}`);
  mkdirSync(EDITOR_CACHE, { recursive: true });
  // Renamed once it is whole, so that an interrupted installation is never taken for a finished one.
  const partial = mkdtempSync(`${directory}.partial-`);
  try {
    const { vscode } = installationIn(partial);
    writeFileSync(join(partial, "package.json"), '{ "private": true }\n');
    npmInstall(partial, `node@${NODE_MAJOR}`);
    // The install scripts would compile native modules that the editor runs without.
    npmInstall(partial, "--ignore-scripts", `code-server@${CODE_SERVER_VERSION}`);
    npmInstall(vscode, "--omit=dev", "--ignore-scripts");
    npmInstall(join(vscode, "extensions"), "--omit=dev", "--ignore-scripts");
    if (!existsSync(directory)) renameSync(partial, directory);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return installationIn(directory);
}

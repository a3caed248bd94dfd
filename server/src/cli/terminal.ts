import { resolve as resolveNatively } from "node:path";
import { UserError } from "../base/errors";
import { lazy } from "../base/lazy";
import { createNodeHost } from "../host/node-host";
import { normalizePath } from "../base/paths";
import { createWorkspace, withHttp } from "../repository/workspace";
import type { CommandContext } from "./command-context";

export const INTERRUPTED = 130;

export interface SharedOptions {
  readonly master?: readonly string[];
  readonly root?: string;
}

export function createTerminalContext({ master = [], root }: SharedOptions): CommandContext {
  const host = createNodeHost();
  // On Windows an argument may also be relative to a drive, as `\overlay` and `C:overlay` are.
  const resolve = (path: string): string => normalizePath(resolveNatively(path));
  const existingFolder = (option: string, path: string): string => {
    if (host.files.stat(resolve(path))?.kind !== "directory") throw new UserError(`${option} ${path}: no such folder.`);
    return resolve(path);
  };
  let workspace = createWorkspace(host, {
    forcedMasters: master.map((path) => existingFolder("--master", path)),
    ...(root === undefined ? {} : { root: existingFolder("--root", root) }),
  });

  let isProgressShown = false;
  function clearProgress(): void {
    if (isProgressShown) process.stderr.write("\r\x1b[K");
    isProgressShown = false;
  }
  process.on("exit", clearProgress);

  // Only a command that watches the signal takes Ctrl+C over; a second one ends it at once.
  const signal = lazy(() => {
    const controller = new AbortController();
    process.once("SIGINT", () => {
      process.exitCode = INTERRUPTED;
      controller.abort();
    });
    return controller.signal;
  });

  return {
    get workspace() {
      return workspace;
    },
    useHttp(http) {
      workspace = withHttp(workspace, http);
    },
    resolve,
    existing(path) {
      if (host.files.stat(resolve(path))) return resolve(path);
      throw new UserError(`${path}: no such file or folder.`);
    },
    job: {
      get signal() {
        return signal();
      },
      progress(message, fraction) {
        if (!process.stderr.isTTY) return;
        const line = `${fraction === undefined ? "" : `${Math.floor(fraction * 100)}% `}${message}`;
        process.stderr.write(`\r\x1b[K${line.replace(/\p{Cc}/gu, " ").slice(0, (process.stderr.columns || 80) - 1)}`);
        isProgressShown = true;
      },
    },
    print(text) {
      clearProgress();
      process.stdout.write(text);
    },
    tell(message) {
      clearProgress();
      process.stderr.write(`${message}\n`);
    },
    markFailed() {
      process.exitCode ??= 1;
    },
  };
}

import { homedir } from "node:os";
import { fileURLToPath } from "node:url";
import { userCacheDirectory } from "./cache-directory";
import type { Host } from "./host";
import { nodeFiles } from "./node-files";
import { nodeThreads } from "./node-threads";
import { normalizePath } from "../base/paths";

export function createNodeHost(): Host {
  return {
    files: nodeFiles,
    // Loaded on first use: editing needs neither.
    http: { get: async (request) => (await import("./node-http")).get(request) },
    processes: { run: async (request) => (await import("./node-processes")).run(request) },
    threads: nodeThreads,
    environment: process.env,
    homeDirectory: normalizePath(homedir()),
    cacheDirectory: userCacheDirectory(),
    installDirectory: normalizePath(fileURLToPath(new URL(".", import.meta.url))),
    now: () => new Date(),
  };
}

import { homedir } from "node:os";
import { fileURLToPath } from "node:url";
import type { Host } from "./host";
import { nodeFiles } from "./node-files";
import { nodeThreads } from "./node-threads";
import { joinPath, normalizePath } from "../base/paths";

export function createNodeHost(): Host {
  const homeDirectory = normalizePath(homedir());
  const cacheHome = process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || joinPath(homeDirectory, ".cache");
  return {
    files: nodeFiles,
    // Loaded on first use: editing needs neither.
    http: { get: async (request) => (await import("./node-http")).get(request) },
    processes: { run: async (request) => (await import("./node-processes")).run(request) },
    threads: nodeThreads,
    environment: process.env,
    homeDirectory,
    cacheDirectory: joinPath(normalizePath(cacheHome), "ebuildkit"),
    installDirectory: normalizePath(fileURLToPath(new URL(".", import.meta.url))),
    now: () => new Date(),
  };
}

import { homedir } from "node:os";
import { joinPath, normalizePath } from "../base/paths";

/** What `Host.cacheDirectory` is on this machine. */
export function userCacheDirectory(): string {
  const cacheHome = process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || `${homedir()}/.cache`;
  return joinPath(normalizePath(cacheHome), "ebuildkit");
}

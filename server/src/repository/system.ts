import type { Host } from "../host/host";
import { isInside, joinPath, resolvePath } from "../base/paths";
import type { Settings } from "./settings";

/** A path as a user writes it in a setting: `~` is the home folder, and a relative one starts from `base`. */
export function userPath(host: Host, base: string, path: string): string {
  return /^~($|[\\/])/.test(path) ? joinPath(host.homeDirectory, path.slice(1)) : resolvePath(base, path);
}

export function settingPath({ host, settings }: { host: Host; settings: Settings }, path: string): string {
  const base = settings.folders[0] ?? host.homeDirectory;
  return userPath(host, base, path.replace("${workspaceFolder}", base));
}

/** A path from the system's own files. A chroot writes it without its root, and a prefix with it. */
export function systemPath(root: string, path: string): string {
  const absolute = resolvePath("/", path);
  return isInside(root, absolute) ? absolute : joinPath(root, absolute);
}

import type { Host } from "../host/host";
import { isInside, joinPath, resolvePath } from "../base/paths";
import type { FileView } from "./file-cache";
import { parseIni } from "./ini";
import { filesAt, wordsOf } from "./line-files";
import type { Settings } from "./settings";

const REPOS_CONF = ["usr/share/portage/config/repos.conf", "etc/portage/repos.conf"];

/** A section of repos.conf. */
export interface ConfiguredRepository {
  readonly names: readonly string[];
  readonly location: string;
}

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

export function readReposConf(view: FileView, root: string): ConfiguredRepository[] {
  const texts = REPOS_CONF.flatMap((path) => filesAt(view, joinPath(root, path))).map(
    (path) => view.readSource(path)?.text ?? "",
  );
  return [...parseIni(texts.join("\n[]\n"))].flatMap(([name, keys]) => {
    // A prefix's own repos.conf starts its locations with this.
    const location = keys.get("location")?.replace(/%\(EPREFIX\)s/i, "");
    if (!location || name === "DEFAULT" || name === "") return [];
    return { names: [name, ...wordsOf(keys.get("aliases"))], location: systemPath(root, location) };
  });
}

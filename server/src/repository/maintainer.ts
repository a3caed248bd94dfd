import { isInside, joinPath, normalizePath, parentOf, resolvePath } from "../base/paths";
import { gitDirectoryOf } from "./git/checkout";
import { MAX_VALUE_LENGTH } from "./make-conf";
import type { Maintainer } from "./metadata-xml";
import { userPath } from "./system";
import type { Workspace } from "./workspace";

/** git's own limit. */
const MAX_INCLUDE_DEPTH = 10;
/** A file that includes itself a few times would be read millions of times within that depth. */
const MAX_INCLUDED_FILES = 100;

/** From the settings, else git's configuration as it applies in `directory`. git itself is never run. */
export function defaultMaintainer(workspace: Workspace, directory: string): Maintainer | undefined {
  const { host, settings } = workspace;
  const gitDirectory = findGitDirectory(workspace, directory);
  const user = new Map<string, string>();
  let includedFiles = 0;

  function read(path: string, depth: number): void {
    let section = "";
    for (const line of workspace.readSource(path)?.text.split("\n") ?? []) {
      if (line.length > MAX_VALUE_LENGTH) continue;
      const [heading = "", name] = /^\s*\[([^\]]*)\]/.exec(line) ?? [];
      section = name ?? section;
      const [, key = "", written = ""] = /^\s*(\w+)\s*=(.*)/.exec(line.slice(heading.length)) ?? [];
      const value = (/^(?:"(?:[^"\\]|\\.)*"|[^"#;])*/.exec(written)?.[0] ?? "").trim().replace(/\\(.)|"/g, "$1");
      if (section.toLowerCase() === "user") user.set(key.toLowerCase(), value);
      else if (
        key === "path" &&
        depth < MAX_INCLUDE_DEPTH &&
        isIncluded(section, path) &&
        ++includedFiles <= MAX_INCLUDED_FILES
      ) {
        read(userPath(host, parentOf(path), value), depth + 1);
      }
    }
  }

  function isIncluded(section: string, path: string): boolean {
    const folder = /^includeif "gitdir(?:\/i)?:([^*]+)(?:\*\*)?"$/i.exec(section)?.[1];
    if (folder === undefined) return section.toLowerCase() === "include";
    return isInside(userPath(host, parentOf(path), folder), gitDirectory ?? directory);
  }

  const configHome = normalizePath(host.environment.XDG_CONFIG_HOME || joinPath(host.homeDirectory, ".config"));
  const paths = ["/etc/gitconfig", joinPath(configHome, "git/config"), joinPath(host.homeDirectory, ".gitconfig")];
  for (const path of gitDirectory ? [...paths, joinPath(gitDirectory, "config")] : paths) read(path, 0);
  const email = settings.maintainer.email || host.environment.GIT_AUTHOR_EMAIL || user.get("email");
  const name = settings.maintainer.name || host.environment.GIT_AUTHOR_NAME || user.get("name");
  return email ? { email, name } : undefined;
}

/** The configuration of a linked work tree is in the folder that all the trees share. */
function findGitDirectory(workspace: Workspace, directory: string): string | undefined {
  const own = gitDirectoryOf(workspace, directory);
  return own && resolvePath(own, workspace.readSource(joinPath(own, "commondir"))?.text.trim() ?? ".");
}

import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { createNodeHost } from "../../server/src/host/node-host";
import { createWorkspace, type Workspace } from "../../server/src/repository/workspace";

export interface Checkouts {
  readonly root: string;
  readonly master: string | undefined;
}

export function openWorkspace(master: string | undefined): Workspace {
  return createWorkspace(createNodeHost(), { forcedMasters: master ? [master] : [] });
}

/** Sorted, and relative to `root`. */
export function namesBelow(root: string, pattern: RegExp): string[] {
  return readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((name) => pattern.test(name))
    .sort();
}

/** As `category/package/file`. */
export function ebuildsOf(root: string): string[] {
  return namesBelow(root, /^[^/.][^/]*\/[^/]+\/[^/]+\.ebuild$/);
}

export function cpvOfPath(ebuild: string): string {
  return `${basename(dirname(dirname(ebuild)))}/${basename(ebuild, ".ebuild")}`;
}

export function writeFiles(folder: string, files: Readonly<Record<string, string | Uint8Array>>, mode?: number): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode });
  }
}

/** By `owner/name` in lower case, the git clones `folder/OWNER+NAME` or `folder/OWNER+NAME/repo`. */
export function clonesIn(folder: string): Map<string, string> {
  const names = readdirSync(folder).filter((name) => name.includes("+"));
  return new Map(
    names.map((name) => {
      const inner = join(folder, name, "repo");
      return [name.replace("+", "/").toLowerCase(), existsSync(inner) ? inner : join(folder, name)];
    }),
  );
}

import { createHash } from "node:crypto";
import { joinPath } from "../base/paths";
import { wordsOf } from "../repository/line-files";
import { mergeLayers, readVariableLayers } from "../repository/profile-variables";
import { settingPath, systemPath } from "../repository/system";
import type { Workspace } from "../repository/workspace";

const DEFAULT_DISTDIR = "/var/cache/distfiles";

export interface DistfileFolders {
  /** Where the user may have put a distfile, in order. */
  readonly searched: readonly string[];
  /** DISTDIR, which takes downloads if it can be written. Undefined on a machine that has none. */
  readonly distdir: string | undefined;
  /** Takes the other downloads. A name alone does not say what a file is, so each set of URLs has a folder. */
  cacheFor(urls: readonly string[]): string;
}

/** `chosen` is a folder that the user named for this run. */
export function distfileFolders(workspace: Workspace, chosen?: string): DistfileFolders {
  const { host, settings, systemRoot } = workspace;
  const variables = mergeLayers(readVariableLayers(workspace, []));
  const setting = settings.distdir || host.environment.DISTDIR;
  const named = chosen ?? (setting ? settingPath(workspace, setting) : undefined);
  const system = systemPath(systemRoot, variables.get("DISTDIR") || DEFAULT_DISTDIR);
  const readOnly = wordsOf(variables.get("PORTAGE_RO_DISTDIRS")).map((path) => systemPath(systemRoot, path));
  const cache = joinPath(host.cacheDirectory, "distfiles");
  const distdir = named ?? (host.files.stat(system) ? system : undefined);
  return {
    searched: [distdir ?? cache, ...readOnly],
    distdir,
    cacheFor: (urls) => joinPath(cache, createHash("sha256").update(urls.join(" ")).digest("hex").slice(0, 16)),
  };
}

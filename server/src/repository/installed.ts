import { joinPath } from "../base/paths";
import { parseCpv, type PackageIdentity } from "../pms/identity";
import { compareVersions } from "../pms/version";
import { wordsOf } from "./line-files";
import type { Workspace } from "./workspace";

export interface InstalledPackage extends PackageIdentity {
  readonly slot: string | undefined;
  /** The name of the repository that it came from. */
  readonly repository: string | undefined;
  /** The flags that it was built with. */
  readonly use: readonly string[];
}

/** Lowest first. Read anew on each call, as nothing tells the server when emerge has run. */
export function installedVersions(workspace: Workspace, category: string, name: string): InstalledPackage[] {
  const directory = joinPath(workspace.systemRoot, "var/db/pkg", category);
  return workspace.host.files
    .list(directory)
    .flatMap((entry) => {
      const identity = entry.name.startsWith(`${name}-`) ? parseCpv(`${category}/${entry.name}`) : undefined;
      if (identity?.name !== name) return [];
      const field = (key: string) => wordsOf(workspace.readSource(joinPath(directory, entry.name, key))?.text);
      return { ...identity, slot: field("SLOT")[0], repository: field("repository")[0], use: field("USE") };
    })
    .sort((left, right) => compareVersions(left.version, right.version));
}

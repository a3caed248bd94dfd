import { qualifiedNameOf, type PackageIdentity } from "../pms/identity";
import type { Repository } from "../repository/repository";
import { recordOf } from "../repository/settings";

/** A package's entry under `upstreams` in .ebuildkit.jsonc. The schema describes each key. */
export interface Preferences {
  readonly ignore?: boolean | readonly string[];
  readonly pin?: string;
  readonly preReleases?: boolean;
  readonly source?: string;
}

export function preferencesOf(
  repository: Repository | undefined,
  identity: Pick<PackageIdentity, "category" | "name">,
): Preferences {
  return recordOf(recordOf(repository?.config.section("upstreams"))[qualifiedNameOf(identity)]);
}

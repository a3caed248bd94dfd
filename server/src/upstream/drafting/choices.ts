import type { EbuildFile } from "../../repository/catalog";

export interface VersionChoice {
  readonly version: string;
  readonly isDefault: boolean;
  readonly isPreRelease: boolean;
  /** The reason, which may be empty; absent unless the release is yanked. */
  readonly yanked?: string;
  /** False for a release that has only wheels. */
  readonly hasSdist?: boolean;
  /** The repositories that have an ebuild of it. */
  readonly packagedIn: readonly string[];
}

/** What can be chosen for one version, and what .ebuildkit.jsonc has chosen. */
export interface ProjectChoices {
  readonly name: string;
  /** Absent when a local project computes it. */
  readonly version?: string;
  /** Those that can become USE flags. */
  readonly extras?: readonly { readonly name: string; readonly isChosen: boolean }[];
  readonly hasGitRepository: boolean;
  readonly live?: boolean;
  readonly dependencies?: boolean;
  readonly isTracked: boolean;
  /** Whether each switch of the form is on. One that the project has no use for is absent. */
  readonly [switchKey: string]: unknown;
}

/** For `VersionChoice.packagedIn`. */
export function repositoriesWith(ebuilds: readonly EbuildFile[], pv: string | undefined): string[] {
  return [...new Set(ebuilds.filter(({ version }) => version.base === pv).map((each) => each.repositoryName))];
}

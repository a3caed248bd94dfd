import type { Downloads, Packaging } from "../packaging";

/** The tags of a repository or the files of a folder, of which some are releases of a package. */
export interface Published {
  readonly names: readonly string[];
  readonly packaging: Packaging;
  /** What the project may call itself in a name. */
  readonly projectNames: readonly string[];
  /** The names that the ebuild asks this source for, always in the same order. */
  namesIn(downloads: Downloads): readonly string[];
  /** Whether upstream has done nothing since, so that no snapshot can be later. */
  isLatestWork?(name: string): boolean;
}

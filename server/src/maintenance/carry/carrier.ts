import type { Analysis } from "../../analysis/model";
import type { FileChange, Job } from "../../changes/plan";
import type { Archive } from "../../distfiles/archive";
import type { SourceTree } from "../../distfiles/source-tree";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import type { UpstreamProject } from "../../upstream/upstream";
import type { Downloads } from "./downloads";
import type { Editing } from "./editing";

/**
 * Brings one kind of change from upstream into the new ebuild. It compares the old release with the new one, so that
 * what upstream left alone stays as the maintainer wrote it. A `UserError` costs only this carrier.
 */
export type Carrier = (bump: Carrying) => void | Promise<void>;

/** A bump from one release to another, while it is made. */
export interface Carrying extends Editing {
  readonly workspace: Workspace;
  readonly repository: Repository;
  readonly job: Job;
  /** Where the package's releases are listed, the best place first. None when no server may be asked. */
  readonly projects: readonly UpstreamProject[];
  /** The first of them that has the releases' archives too. */
  readonly index: UpstreamProject | undefined;
  /** Undefined when nothing may be downloaded. */
  readonly downloads: Downloads | undefined;
  /** The other changes of the same review. */
  readonly pending: readonly FileChange[];
  readonly old: Release;
  readonly fresh: Release;
  /** Names what could not be compared for want of sources, such as "the patches". */
  miss(subject: string): void;
}

export interface Release {
  readonly pv: string;
  /** That of the new release has every edit so far, so read it again after each. */
  readonly ebuild: Analysis;
  /**
   * The main archive of SRC_URI, downloaded on first use. Undefined when there is none or it cannot be had, which the
   * review is told. `alsoKeeps` is that of `readArchive`, and costs another reading.
   */
  sources(alsoKeeps?: (path: string) => boolean): Promise<Sources | undefined>;
  /** Any file of SRC_URI. */
  distfile(name: string): Promise<Uint8Array | undefined>;
}

/** The files below S. */
export interface Sources extends SourceTree {
  readonly archive: Archive;
  /** Where they are in the archive, below its top folder. */
  readonly folder: string;
  /** False when the archive lacks the folder that S names, and these are all its files. */
  readonly isAtS: boolean;
}

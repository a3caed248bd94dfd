import type { Metadata } from "../python/core-metadata";

/** Where Python projects are published. The generator knows an index only through this. */
export interface PackageIndex {
  /** Such as "PyPI", for messages. */
  readonly title: string;
  /** False for PyPI and its mirrors, whose files every user can fetch from PyPI. */
  readonly isPrivate: boolean;
  /** Newest first; undefined when the index has no such project. */
  releasesOf(project: string): Promise<readonly Release[] | undefined>;
  /** Known once `releasesOf` has answered. Undefined for an active project. */
  statusOf(project: string): ProjectStatus | undefined;
  /** What the index itself says of a release, if anything. */
  listedMetadata(release: Release): Promise<Metadata | undefined>;
  wheelMetadata(release: Release): Promise<Metadata | undefined>;
  /** Undefined when the index has none for the file. */
  provenanceOf(file: IndexFile): Promise<Provenance | undefined>;
  /** Checked against the file's digest. */
  download(file: IndexFile): Promise<Uint8Array>;
}

/** PEP 740. */
export interface Provenance {
  /** A repository's URL, or `gcp:` and an account, as PYPI_VERIFY_REPO takes it. */
  readonly publisher: string;
  readonly bytes: Uint8Array;
}

/** PEP 792. */
export interface ProjectStatus {
  readonly marker: "archived" | "deprecated" | "quarantined";
  readonly reason: string | undefined;
}

export interface Release {
  /** Normalised. */
  readonly project: string;
  /** As upstream spells it. */
  readonly version: string;
  readonly sdist: IndexFile | undefined;
  readonly wheels: readonly IndexFile[];
  /** The reason, which may be empty; undefined unless the release is yanked. */
  readonly yanked: string | undefined;
  readonly requiresPython: string | undefined;
}

export interface IndexFile {
  readonly name: string;
  readonly url: string;
  /** By hashlib's names. */
  readonly digests: Readonly<Record<string, string | undefined>>;
  readonly requiresPython?: string;
  readonly yanked?: string;
  /** The index serves the file's metadata by itself (PEP 658). */
  readonly hasMetadataFile?: boolean;
  readonly provenanceUrl?: string;
  /** Known only from the JSON API; otherwise it is read from the name. */
  readonly version?: string;
}

import type { Sources } from "../carrier";

/** A build system whose options an ebuild sets with `-DNAME=value`. */
export interface OptionSystem {
  /** Such as "CMake". */
  readonly title: string;
  /** The command that takes the options. Its eclasses have that in their names. */
  readonly program: string;
  /** What comes of passing an option that the project lacks, as a sentence. */
  readonly ifUnknown: string;
  /** Undefined when the sources do not tell. `folder` holds the project, relative to S. */
  read(sources: Sources, folder: string): ProjectOptions | undefined;
  /** The eclass's variable for that folder. */
  readonly folderVariable: string;
}

export interface ProjectOptions {
  /** Those that are offered to whoever builds the project. */
  readonly declared: ReadonlyMap<string, BuildOption>;
  /** Whether setting it may have an effect. */
  mayUse(name: string): boolean;
}

export interface BuildOption {
  /** Undefined when it is computed. */
  readonly initial: string | undefined;
  /** Undefined when any value is accepted. */
  readonly choices?: readonly string[] | undefined;
}

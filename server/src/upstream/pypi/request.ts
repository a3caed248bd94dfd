import type { SyncRequest as AnySyncRequest } from "../upstream";
import type { IndexChoice } from "./index/pypi-index";

/** What the user says in place of upstream. */
export interface Overrides {
  readonly category?: string;
  readonly pn?: string;
  readonly pv?: string;
  readonly keywords?: readonly string[];
  readonly license?: string;
  readonly homepage?: string;
  readonly description?: string;
  /** `{version}` stands for upstream's version. */
  readonly srcUri?: string;
  readonly maintainer?: { readonly email: string; readonly name?: string };
  /** Extras that become USE flags. */
  readonly extras?: readonly string[];
  /** Build the Sphinx documentation under USE=doc. */
  readonly docs?: boolean;
  /** Install the examples under USE=examples. */
  readonly examples?: boolean;
  /** Also write a 9999 ebuild. */
  readonly live?: boolean;
  readonly gitUrl?: string;
}

/** An item of `pypi.packages` in .ebuildkit.jsonc. */
export interface ProjectRequest extends Overrides {
  readonly name: string;
  /** Exact, or a PEP 440 specifier. */
  readonly version?: string;
}

export interface OverlayOptions extends IndexChoice {
  /** A repository, or a path inside one. */
  readonly overlay: string;
  /** Generate the dependencies that are missing. Default: .ebuildkit.jsonc, else true. */
  readonly dependencies?: boolean;
}

export interface GenerateRequest extends OverlayOptions, Partial<ProjectRequest> {
  /** A local source tree, in place of `name`. */
  readonly directory?: string;
  /** Write autogen.yaml entries instead of ebuilds. */
  readonly autogen?: boolean;
  /** Add the project to the list that `sync` keeps current. */
  readonly track?: boolean;
}

export type SyncRequest = OverlayOptions & AnySyncRequest;

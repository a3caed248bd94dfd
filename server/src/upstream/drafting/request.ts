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
  /** Also write a 9999 ebuild. */
  readonly live?: boolean;
  readonly gitUrl?: string;
}

/** An item of a generator's `packages` in .ebuildkit.jsonc. */
export interface ListedProject extends Overrides {
  readonly name: string;
  /** Exact, or a range in upstream's notation. */
  readonly version?: string;
}

export interface OverlayRequest {
  /** A repository, or a path inside one. */
  readonly overlay: string;
  /** Generate the dependencies that are missing. Default: .ebuildkit.jsonc, else true. */
  readonly dependencies?: boolean;
}

/** What every generator takes. The options of its form come beside these. */
export interface DraftRequest extends OverlayRequest, Partial<ListedProject> {
  /** A local source tree, in place of `name`. */
  readonly directory?: string;
  /** Write autogen.yaml entries instead of ebuilds. */
  readonly autogen?: boolean;
  /** Add the project to the list that `sync` keeps current. */
  readonly track?: boolean;
}

export interface SyncRequest extends OverlayRequest {
  /** Generate again the versions that have an ebuild. */
  readonly overwrite?: boolean;
}

/** `never` reads only what is cached, however old. `ifStale` takes an answer from the last hour as it is. */
export type Asking = "never" | "ifStale" | "always";

/** A release to which an ebuild could be bumped. */
export interface Update {
  /** `category/name`. */
  readonly package: string;
  /** The ebuild that the bump would start from. */
  readonly path: string;
  /** Its PV. */
  readonly current: string;
  readonly newest: string;
  /** As upstream spells it. */
  readonly upstreamVersion: string;
  /** Such as `pypi:widget` or `git:https://example.org/widget`. */
  readonly source: string;
  /** Set when the package has a later slot. */
  readonly slot?: string | undefined;
  /** Set when it is only worth a look, and says why. */
  readonly doubt?: string | undefined;
}

export interface Unchecked {
  readonly package: string;
  /** The ebuild that could not be checked. */
  readonly path: string;
  readonly reason: string;
}

export interface OutdatedReport {
  /** By package, then by version. */
  readonly updates: readonly Update[];
  /** Those whose upstream did not answer. */
  readonly failures: readonly Unchecked[];
  /** Those that download something, from no source that is known. */
  readonly unrecognised: readonly Unchecked[];
  /** The number of packages that upstream has answered for. */
  readonly checked: number;
}

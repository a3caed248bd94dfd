import type { SpanEdit } from "../../../base/source-file";
import type { CargoEclass } from "../crate-lines";
import type { CrateSet } from "../crates/crate-set";
import type { CrateId } from "../crates/lockfile";

export interface Target {
  readonly set: CrateSet;
  readonly eclass: CargoEclass;
  /** "listed" has every crate in CRATES. "packed" has them in a tarball, and "vendored" those from git too. */
  readonly supply: "listed" | "packed" | "vendored";
  /** Entries of CRATES that stay, whatever the lock says. */
  keeps(crate: CrateId): boolean;
}

export interface Renewal {
  /** Undefined when there is no sure way. */
  readonly edits: SpanEdit[] | undefined;
  /** Sentences. */
  readonly cause: string;
  readonly effect: string;
  readonly at: string;
  /** It takes a licence away. */
  readonly dropsLicense?: boolean;
}

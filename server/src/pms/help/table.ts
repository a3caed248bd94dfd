import type { Lifetime } from "../eapi";
import type { Scope } from "../phases";

/** What sets one entry apart from its group. */
interface Exceptions extends Lifetime {
  readonly scope?: Scope;
  readonly link?: string;
  readonly replacement?: string;
}

export interface CommandGroup {
  readonly link: string;
  readonly scope: Scope;
  /** By name and usage. */
  readonly entries: Readonly<Record<string, readonly [help: string, exceptions?: Exceptions]>>;
}

/** The same table, keyed by name alone. */
export interface VariableGroup extends CommandGroup {
  /** "ebuild" variables are there to be set; the others are given to the ebuild. */
  readonly setBy: "ebuild" | "package-manager" | "profile";
  readonly origin: "pms" | "portage";
}

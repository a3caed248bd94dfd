import type { Position } from "vscode-languageserver-types";
import type { FlagSetting } from "../../analysis/dry-run/model";

/** A dry run as people read it, in the editor or a terminal. Every string is plain text. */
export interface Listing {
  readonly title: string;
  readonly profile: string | undefined;
  /** What `${S}` stands for. */
  readonly sourceFolder: string | undefined;
  readonly flags: readonly ListedFlag[];
  readonly notices: readonly Notice[];
  readonly phases: readonly ListedPhase[];
  readonly installed: readonly ListedFile[];
  /** Set when the listing was compared with that of other flags. */
  readonly comparison: string | undefined;
  /** The text cannot be run as it is now, so this is the listing of an earlier one, or empty. */
  readonly isStale: boolean;
}

export interface ListingOptions {
  /** Words such as `ssl` and `-doc`, on top of the profile and the IUSE defaults. */
  readonly use?: readonly string[] | undefined;
  /** Other such words. What differs from their run is marked. */
  readonly previousUse?: readonly string[] | undefined;
  /** Also the commands that run inside `$( )`, and nothing folded. */
  readonly showsAll?: boolean | undefined;
}

export interface ListedFlag extends FlagSetting {
  readonly isOnByDefault: boolean;
}

export interface Link {
  /** Such as `cmake.eclass:732`. */
  readonly label: string;
  readonly uri: string;
  readonly position: Position;
}

export interface Notice {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly link?: Link | undefined;
  /** Words of USE that would settle it. */
  readonly remedy?: readonly string[] | undefined;
}

export interface Changeable {
  /** What is "removed" is there only for the comparison. */
  readonly change?: "added" | "removed" | undefined;
}

export interface ListedPhase {
  readonly name: string;
  /** Such as "ebuild", "cmake.eclass" or "default". */
  readonly definedBy: string;
  readonly groups: readonly StepGroup[];
}

export interface StepGroup {
  /** Set for a run of an eclass's housekeeping, and shown in its place. */
  readonly summary: string | undefined;
  readonly steps: readonly ListedStep[];
}

export interface ListedStep extends Changeable {
  /** Quoted for bash, as the arguments are. */
  readonly name: string;
  readonly arguments: readonly ListedArgument[];
  /** Too long for one line. */
  readonly isLong: boolean;
  readonly role: "command" | "message" | "housekeeping" | "query" | "die";
  readonly isCertain: boolean;
  /** Where the command is written. Undefined in a default phase. */
  readonly link: Link | undefined;
  /** For a command of an eclass: the ebuild's line that led to it. */
  readonly caller: Link | undefined;
  readonly misuses: readonly string[];
}

/** A word, or an option together with the word after it. */
export interface ListedArgument extends Changeable {
  readonly text: string;
}

export interface ListedFile extends Changeable {
  /** A path. A folder ends in a slash, and a symlink in `-> target`. */
  readonly text: string;
  readonly isCertain: boolean;
  readonly link: Link | undefined;
}

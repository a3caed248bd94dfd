import type { Span } from "../../base/source-file";
import type { PhaseName } from "../../pms/eapi";
import type { Place } from "../model";

/** What the phases of one ebuild would do under one set of flags. */
export interface DryRun {
  /** Undefined when no profile was found, which leaves CHOST, the architecture and the like unknown. */
  readonly profile: string | undefined;
  /** Every flag of IUSE. */
  readonly flags: readonly FlagSetting[];
  /** The constraints of REQUIRED_USE that these flags break, as written. */
  readonly unmetConstraints: readonly string[];
  /** Those that were started, in order. */
  readonly phases: readonly PhaseRun[];
  readonly steps: readonly Step[];
  /** What is certain to go wrong. Empty unless `isComplete`. */
  readonly problems: readonly Problem[];
  readonly installed: readonly InstalledFile[];
  /** What PATCHES held when src_prepare ended. */
  readonly patches: readonly string[];
  /** The flags of IUSE that some code tested. */
  readonly askedFlags: ReadonlySet<string>;
  /** What each expansion in the ebuild's functions gave, by the offset of its `$`. */
  readonly expansions: ReadonlyMap<number, Expansion>;
  /** False when an eclass is missing, sourcing fails or a budget ran out. */
  readonly isComplete: boolean;
  /** The budget that ran out, such as "more than 1000000 steps". */
  readonly stoppedBy: string | undefined;
  /** How many of the interpreter's steps it took. */
  readonly cost: number;
}

export interface FlagSetting {
  readonly name: string;
  readonly isOn: boolean;
  /** Set when the profile leaves no choice. */
  readonly fixedBy: "mask" | "force" | undefined;
}

export interface PhaseRun {
  readonly name: PhaseName;
  /** Every function that was called, certainly or not. */
  readonly calledFunctions: ReadonlySet<string>;
  /** Code that cannot be seen ran, so the phase may have done more than its steps show. */
  readonly hasUnseenCode: boolean;
}

export interface Step {
  readonly phase: PhaseName;
  /** A "helper" is the package manager's; a "program" is any name that nothing defines. */
  readonly kind: "helper" | "program" | "message" | "die";
  /** Unknown text is `UNKNOWN_MARK`. */
  readonly command: readonly string[];
  /** The same words for a person: a pattern that stands for unknown files is left as it was written. */
  readonly shown: readonly string[];
  /** Where it runs. */
  readonly directory: string;
  readonly isCertain: boolean;
  /** It runs inside `$( )`, for the text that it prints. */
  readonly isQuery: boolean;
  /** Where the command is written. Undefined for a step of a default phase that nothing called by name. */
  readonly place: Place | undefined;
  /** In the ebuild: the command itself, the call that led to it, or the inherit that brought the phase. */
  readonly origin: Span | undefined;
  /** The functions around it, innermost first. */
  readonly calls: readonly Call[];
}

export interface Call {
  readonly name: string;
  /** Where it was called; undefined when the package manager did. */
  readonly place: Place | undefined;
}

export interface Problem {
  /**
   * "die" is a call of `die` itself, by the ebuild or an eclass. The others are misuses of a helper: one that this EAPI
   * lacks, the wrong arguments or phase, a flag outside IUSE, a path that holds D or EPREFIX twice, a file missing from
   * FILESDIR, a src_prepare without `eapply_user`.
   */
  readonly kind:
    | "die"
    | "unavailable"
    | "arguments"
    | "phase"
    | "flag"
    | "doubled-path"
    | "doubled-prefix"
    | "missing-file"
    | "user-patches";
  readonly message: string;
  /** The build stops here. */
  readonly isFatal: boolean;
  readonly step: Step;
}

export interface InstalledFile {
  /** Below the image. A pattern that stands for unknown files is left as it was written. */
  readonly path: string;
  /** "tree" was installed with `-r`, so it may be a folder with its content. */
  readonly kind: "file" | "tree" | "directory" | "symlink";
  readonly target?: string;
  readonly step: Step;
}

export interface Expansion {
  readonly span: Span;
  /** Each different result, as in a loop. An array's items are joined by spaces. */
  readonly values: readonly string[];
}

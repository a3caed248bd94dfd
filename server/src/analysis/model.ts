import type { SourceFile, Span } from "../base/source-file";
import type { Eapi } from "../pms/eapi";
import type { PackageIdentity } from "../pms/identity";
import type { Eclass } from "../repository/eclass";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import type { Syntax } from "../shell/syntax-model";

/** Everything known of one ebuild or eclass. Every feature and check reads this. */
export interface Analysis {
  readonly kind: "ebuild" | "eclass";
  readonly source: SourceFile;
  readonly syntax: Syntax;
  /** The file itself, if it is an eclass. */
  readonly ownEclass: Eclass | undefined;
  readonly workspace: Workspace;
  readonly repository: Repository | undefined;
  /** Undefined for an eclass, or when the file is not named `name-version.ebuild`. */
  readonly identity: PackageIdentity | undefined;
  /** Undefined when the ebuild names none that is known. An eclass is read under the newest it supports. */
  readonly eapi: Eapi | undefined;
  /** Computed on first use. */
  readonly evaluation: Evaluation;
}

export const METADATA_KEYS = [
  "EAPI",
  "DESCRIPTION",
  "HOMEPAGE",
  "SRC_URI",
  "LICENSE",
  "SLOT",
  "KEYWORDS",
  "IUSE",
  "REQUIRED_USE",
  "RESTRICT",
  "PROPERTIES",
  "DEPEND",
  "RDEPEND",
  "BDEPEND",
  "PDEPEND",
  "IDEPEND",
  "INHERIT",
  "DEFINED_PHASES",
] as const;
export type MetadataKey = (typeof METADATA_KEYS)[number];

/** Where a piece of computed text was written. */
export interface Origin {
  /**
   * In the analysed file: the word as written, else the expansion that yielded it, else the inherit of the eclass
   * that added it. Undefined for text that nobody wrote, such as a default.
   */
  readonly span: Span | undefined;
  /** The text at `span` is exactly the computed text, so a fix may replace it. */
  readonly isVerbatim: boolean;
  /** Set when an eclass added the text without the analysed file writing or expanding it. */
  readonly eclass: string | undefined;
}

/** A computed string. A stretch that could not be computed is the character `UNKNOWN_MARK` in `text`. */
export interface Computed {
  /** As the shell holds it, with its newlines and tabs. */
  readonly text: string;
  /** False if any of it is unknown. Draw no conclusion then from what it lacks. */
  readonly isKnown: boolean;
  /** Split at whitespace; spans are offsets into `text`. */
  readonly words: readonly ComputedWord[];
  /** `span` is offsets into `text`, such as a word's or a dependency parser's. */
  originOf(span: Span): Origin;
}

export interface ComputedWord extends Span {
  readonly text: string;
  readonly isKnown: boolean;
}

/** For an array, `text` is its items joined by spaces. */
export interface ComputedVariable extends Computed {
  readonly items: readonly Computed[] | undefined;
  /** The keys of an associative array, in the order of `items`. */
  readonly keys: readonly string[] | undefined;
  /** The last assignment that ran; undefined for what the package manager sets. */
  readonly assignedAt: Place | undefined;
}

export interface Place {
  readonly path: string;
  readonly span: Span;
}

export interface DefinedFunction extends Place {
  readonly name: string;
  /** The eclass that defined it; undefined for the analysed file's own. */
  readonly eclass: string | undefined;
  /** For a phase that came from EXPORT_FUNCTIONS: the function it calls, such as `cmake_src_compile`. */
  readonly forwardsTo: string | undefined;
}

/** One name on an `inherit` that ran in the analysed file. */
export interface Inherit {
  readonly name: string;
  /** The argument as written. */
  readonly span: Span;
  /** Undefined when no repository has it. */
  readonly eclass: Eclass | undefined;
}

/** One phase of an EXPORT_FUNCTIONS that ran. */
export interface PhaseExport {
  readonly phase: string;
  /** The function that the phase calls, such as `cmake_src_compile`. */
  readonly target: string;
  /** The inherit of the analysed file that led to it. */
  readonly via: Inherit | undefined;
}

/** Why sourcing would fail. Reported only when the failing code certainly runs. */
export interface EvaluationProblem {
  readonly kind: "die" | "shell";
  readonly message: string;
  /** In the analysed file: the failing command, the call that led to it, or the inherit of the eclass. */
  readonly span: Span;
  /** The eclass whose code failed. */
  readonly eclass: string | undefined;
}

/** The global scope after sourcing. */
export interface Evaluation {
  /** With what the eclasses accumulated. Every key is present; an unset one is empty. */
  readonly metadata: Readonly<Record<MetadataKey, Computed>>;
  /** False after a syntax error, a missing eclass, a `die` or an exhausted budget: anything else may be defined. */
  readonly isComplete: boolean;
  readonly inherits: readonly Inherit[];
  /** Every eclass that was sourced, directly or not. */
  readonly eclasses: readonly Eclass[];
  /** From a phase to the eclass function exported for it, even where the file defines its own. */
  readonly exportedPhases: ReadonlyMap<string, string>;
  /** In the order in which they took effect, with those that a later one replaced. */
  readonly phaseExports: readonly PhaseExport[];
  readonly problems: readonly EvaluationProblem[];
  /** Commands of the analysed file that certainly ran and are neither a function nor a builtin. */
  readonly externalCommands: readonly { readonly name: string; readonly span: Span }[];
  /** Set when a budget ran out. `limit` reads like "more than 1000000 steps". */
  readonly stoppedAt: { readonly limit: string; readonly span: Span } | undefined;
  definesFunction(name: string): boolean;
  functions(): ReadonlyMap<string, DefinedFunction>;
  variableNames(): readonly string[];
  /** Undefined when nothing set it. IUSE and the like are the file's own here, without the eclasses' share. */
  variable(name: string): ComputedVariable | undefined;
  /**
   * Expands shell text such as `"${FILESDIR}"/${P}.patch` to its arguments, in the final global scope. FILESDIR and
   * WORKDIR hold the text `${FILESDIR}` and `${WORKDIR}`; an unset variable is unknown. The caller rules out locals.
   */
  expand(shellText: string): readonly Computed[];
}

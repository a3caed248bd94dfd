import type { Analysis } from "../analysis/model";
import type { DirectoryEntry } from "../host/host";
import type { SourceFile, Span, SpanEdit } from "../base/source-file";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import type { Example } from "./example";

/** The gravest first. */
export const SEVERITIES = ["error", "warning", "info", "hint"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** One finding code, with everything that belongs to it. Rules that share a pass over a file `memoize` it. */
export interface Rule {
  /** pkgcheck's keyword where it has one. */
  readonly code: string;
  readonly severity: Severity;
  /** Markdown for the rule reference: what is wrong, why it matters and what to write instead. */
  readonly help: string;
  /** For the rule reference: what the quick fix does. */
  readonly fixHelp?: string;
  /** For the rule reference. A test runs it. */
  readonly example: Example;
  /** The place in the PMS, the devmanual, the policy guide, the Python guide or a GLEP that covers the subject. */
  readonly reference?: string;
  /** The pkgcheck checks that report this keyword, such as `WhitespaceCheck`; pkgcheck.conf selects by them. */
  readonly checks?: readonly string[];
  /** Off until it is asked for. */
  readonly isOptional?: boolean;
  /** Policy of the ::gentoo repository, and off in any other until it is asked for. */
  readonly isGentooOnly?: boolean;
  /** Editors fade out what is unnecessary and strike through what is deprecated. */
  readonly tag?: "unnecessary" | "deprecated";
  /** An editor leaves a finding out where one with this code stands within it, and says the same in better words. */
  readonly yieldsTo?: string;
  /** The file cannot be read past such a finding, so other rules fall silent. An editor keeps what they last said. */
  readonly hidesOthers?: boolean;
  /**
   * What must be sound for `ebuild` and `eclass` to run, so that one fault gives one finding. "text" always runs;
   * "syntax", the default, waits until the file parses; "evaluation" also until `Evaluation.isComplete`.
   * "dry-run" is the same for a rule that reads `explorationOf`, and "profiles" for one that reads every profile
   * or evaluates every package that a profile names.
   */
  readonly needs?: "text" | "syntax" | "evaluation" | "dry-run" | "profiles";

  ebuild?(analysis: Analysis): Iterable<Finding>;
  eclass?(analysis: Analysis): Iterable<Finding>;
  /** Runs on each edit of any file of the package, so `memoize` what is costly by `SourceFile` or `Analysis`. */
  package?(context: PackageContext): Iterable<Finding>;
  category?(context: CategoryContext): Iterable<Finding>;
  /** Runs only when a whole repository is checked. Each finding names its `path`. */
  repository?(context: RepositoryContext): Iterable<Finding>;
  /** Any other file: a template, an autogen, a profile's file, `.ebuildkit.jsonc`. The rule picks its own by path. */
  document?(context: DocumentContext): Iterable<Finding> | Promise<Iterable<Finding>>;
}

/** Such a rule takes long enough that the editor runs it after the others. */
export function isLate({ needs }: Pick<Rule, "needs">): boolean {
  return needs === "dry-run" || needs === "profiles";
}

export interface Finding {
  /** A full sentence or two: what is wrong and what to write instead. Code goes in `backticks`. */
  readonly message: string;
  /** In the file's clean text. Without one, the finding is about the file as a whole. */
  readonly span?: Span | undefined;
  /**
   * By default the checked file, or the folder of the package or category. A finding on a package's folder, or on a
   * file of it that is missing or a patch, is shown at the top of its ebuilds in the editor.
   */
  readonly path?: string;
  /** Where it differs from the rule's. The user's choice wins over both. */
  readonly severity?: Severity;
  /** Other places that explain the finding, such as the first of two definitions. */
  readonly related?: readonly RelatedPlace[];
  /** Best first. Called only when a fix is wanted. */
  fixes?(): readonly Fix[];
}

export interface RelatedPlace {
  readonly message: string;
  readonly span: Span;
  /** By default the finding's file. */
  readonly path?: string;
}

export interface Fix {
  /** Such as "Add `zlib` to IUSE". */
  readonly title: string;
  /** Needs no judgement and removes the finding without adding another, so fix-all and `--fix` apply it. */
  readonly isSafe: boolean;
  readonly edits?: readonly FixEdit[];
  /** Carried out after the edits. */
  readonly operations?: readonly FileOperation[];
  /** In place of edits, for work that needs the network or a review. Fix-all and `--fix` never run it. */
  readonly command?: EditorCommand;
}

export interface EditorCommand {
  /** Such as "ebuild.updateManifest". */
  readonly id: string;
  readonly arguments?: readonly unknown[];
}

export interface FixEdit extends SpanEdit {
  /** By default the finding's file. */
  readonly path?: string;
}

export type FileOperation =
  | { readonly kind: "create"; readonly path: string; readonly text: string }
  | { readonly kind: "delete"; readonly path: string }
  | { readonly kind: "rename"; readonly path: string; readonly to: string }
  | { readonly kind: "clearExecutable"; readonly path: string }
  /** Saves the same text as UTF-8 with LF line ends and no byte-order mark. `from` is its code page, if known. */
  | { readonly kind: "saveClean"; readonly path: string; readonly from?: string | undefined };

export interface DocumentContext {
  readonly workspace: Workspace;
  readonly repository: Repository | undefined;
  readonly source: SourceFile;
  /** See `CheckOptions`. */
  readonly readsHistory?: boolean | undefined;
}

export interface RepositoryContext {
  readonly workspace: Workspace;
  readonly repository: Repository;
  /** By folder, for the packages that this run has checked. */
  readonly summaries?: ReadonlyMap<string, PackageSummary> | undefined;
}

/** What the rules on a whole repository need of one package, so that they need not read it again. Plain data. */
export interface PackageSummary {
  readonly usages: readonly Usage[];
  /** For each distfile: its name, its size and the start of each hash, with spaces between. */
  readonly distfiles: readonly string[];
}

/** What a repository defines for its ebuilds to name. */
export type Resource = "eclass" | "licence" | "mirror" | "flag";

/** The names that one ebuild uses. */
export interface Usage {
  readonly path: string;
  readonly names: Readonly<Record<Resource, readonly string[]>>;
  /** Of an ebuild that cannot be evaluated in full, the names in its text and in that of the eclasses that it names. */
  readonly possible: readonly string[];
}

export interface CategoryContext extends RepositoryContext {
  readonly directory: string;
  readonly category: string;
  /** With unsaved edits, as are all the sources here. */
  readonly metadataXml: SourceFile | undefined;
}

/** A folder of a repository that holds at least one ebuild. */
export interface PackageContext extends CategoryContext {
  /** The folder's name. */
  readonly name: string;
  readonly entries: readonly DirectoryEntry[];
  /** Every `*.ebuild` of the folder in name order, broken and misnamed ones too: see `evaluation.isComplete`. */
  ebuilds(): readonly Analysis[];
  readonly manifest: SourceFile | undefined;
}

import type { Analysis } from "../../analysis/model";
import type { SourceFile } from "../../base/source-file";
import type { Commit } from "../../repository/git/commits";
import type { Finding, PackageContext, Rule } from "../rule";

/** A rule that compares two states of a git repository. Only `--commits`, `--staged` and the editor run it. */
export interface HistoryRule extends Rule {
  change?(change: PackageChange): Iterable<Finding>;
  /** An eclass that was added or edited. */
  changedEclass?(analysis: Analysis): Iterable<Finding>;
  commit?(context: CommitContext): Iterable<Finding>;
}

/** A package as it was. A new one has no ebuilds. */
export interface FormerPackage {
  readonly ebuilds: readonly Analysis[];
  readonly manifest: SourceFile | undefined;
  /** By the path of a renamed ebuild, the `category/name` that it came from. That may be the package's own. */
  readonly renames: ReadonlyMap<string, string>;
}

/** A package that differs from what it was, and still has an ebuild. Misnamed ebuilds are left out. */
export interface PackageChange extends PackageContext {
  readonly former: FormerPackage;
  /** With the new names of renamed ones, as `removed` has the old. */
  readonly added: readonly Analysis[];
  readonly removed: readonly Analysis[];
  readonly modified: readonly { readonly old: Analysis; readonly edited: Analysis }[];
}

export interface CommitContext {
  readonly commit: Commit;
  /** Of the commits that the tags of the message name, those that do not exist. */
  readonly unknownCommits: ReadonlySet<string>;
}

export const OF_PACKAGE_COMMITS = { checks: ["GitPkgCommitsCheck"], isGentooOnly: true } as const;

import type { Analysis } from "../analysis/model";
import { UserError } from "../base/errors";
import { joinPath, parentOf } from "../base/paths";
import { applyEdits, matchesIn, sourceFromText, type SourceFile, type SpanEdit } from "../base/source-file";
import { insertAt } from "../changes/edits";
import { cpvOf, identityFromPath, type PackageIdentity } from "../pms/identity";
import { compareVersions, isLive, type Version } from "../pms/version";
import type { Workspace } from "../repository/workspace";
import { parseSyntax } from "../shell/syntax";
import { withFollowUps, type FollowUp, type Plan } from "../changes/plan";
import { requireVersion } from "./input";
import { ebuildsIn, packageFolderOf, requireRepository } from "../changes/package-folder";

const STABLE_KEYWORD = /^[a-z\d][\w-]*$/;

/** The ebuild that a bump starts from. */
export interface BumpOrigin extends PackageIdentity {
  readonly source: SourceFile;
  /** All versions of the package, lowest first. */
  readonly versions: readonly Version[];
}

export interface BumpOptions {
  /** Removes the old ebuild. */
  readonly renames?: boolean | undefined;
  readonly keepsKeywords?: boolean | undefined;
}

/** `path` itself if it is an ebuild, else the newest release of the package that it is in. */
export function bumpOriginAt(workspace: Workspace, path: string): BumpOrigin {
  const directory = packageFolderOf(workspace, path);
  const ebuilds = ebuildsIn({ workspace, directory, pending: [] })
    .flatMap((source) => {
      const identity = identityFromPath(source.path);
      return identity ? { ...identity, source } : [];
    })
    .sort((left, right) => compareVersions(left.version, right.version));
  const origin = path.endsWith(".ebuild")
    ? ebuilds.find(({ source }) => source.path === path)
    : (ebuilds.findLast(({ version }) => !isLive(version)) ?? ebuilds.at(-1));
  if (!origin) throw new UserError(`${path}: no such ebuild.`);
  return { ...origin, versions: ebuilds.map(({ version }) => version) };
}

/** One above the highest revision of the origin's version. */
export function nextRevisionOf({ version, versions }: BumpOrigin): string {
  const highest = versions.findLast(({ base }) => base === version.base) ?? version;
  return `${version.base}-r${BigInt(highest.revision) + 1n}`;
}

/** The ebuild under its new name, with its year and keywords. */
export function copiedEbuild(
  workspace: Workspace,
  origin: BumpOrigin,
  newVersion: string,
  options: BumpOptions,
): SourceFile {
  const { source, name } = origin;
  const version = requireVersion(newVersion);
  const same = origin.versions.find((each) => compareVersions(each, version) === 0);
  if (same) throw new UserError(`${cpvOf({ ...origin, version: same })} exists already.`);
  const text = applyEdits(source.text, [
    ...copyrightEdits(source.text, workspace.host.now().getUTCFullYear()),
    ...(dropsKeywords(workspace, origin, options) ? testingEdits(source.text) : []),
  ]);
  return sourceFromText(joinPath(parentOf(source.path), `${name}-${version.text}.ebuild`), text);
}

/** The new ebuild alone, with what is left to edit in it. `planBump` completes the plan. */
export function planBumpedEbuild(origin: BumpOrigin, before: Analysis, after: Analysis, options: BumpOptions): Plan {
  const { workspace, source } = before;
  const { path, text } = after.source;
  const version = after.identity?.version ?? origin.version;
  const plan = {
    title: `Bump ${cpvOf(origin)} to ${version.text}`,
    changes: [
      { path, before: undefined, after: text, origin: { path: source.path, text: source.text } },
      ...(options.renames ? [{ path: source.path, before: source.text, after: undefined }] : []),
    ],
    warnings: [],
    open: path,
  };
  return withFollowUps(plan, [
    ...(dropsKeywords(workspace, origin, options) ? stableKeywordWarnings(after) : []),
    ...(version.base === origin.version.base ? [] : sameSourceWarnings(before, after)),
  ]);
}

function dropsKeywords(workspace: Workspace, { source }: BumpOrigin, options: BumpOptions): boolean {
  return requireRepository(workspace, source.path).dialect.bumpsToTesting && !options.keepsKeywords;
}

export function copyrightEdits(text: string, year: number): SpanEdit[] {
  const [whole, head = "", first, last = first] = /^(# Copyright )(\d{4})(?:-(\d{4}))?(?= )/.exec(text) ?? [];
  return whole && Number(last) < year ? [{ pos: head.length, end: whole.length, text: `${first}-${year}` }] : [];
}

/** Whether a bump would turn some of its keywords into testing ones. */
export function hasStableKeywords(workspace: Workspace, origin: BumpOrigin): boolean {
  return dropsKeywords(workspace, origin, {}) && testingEdits(origin.source.text).length > 0;
}

function testingEdits(text: string): SpanEdit[] {
  return parseSyntax(text)
    .assignmentsOf("KEYWORDS")
    .flatMap(({ node }) => {
      // With a substitution, a word may be a command or a pattern instead of a keyword.
      const written = node ? text.slice(node.value.pos, node.value.end) : "";
      if (!node || /\$\(|`|\$\{\w+[^\w}]/.test(written)) return [];
      return matchesIn(text, /[^\s"']+/g, node.value).flatMap((word) =>
        STABLE_KEYWORD.test(word.text) ? insertAt(word.pos, "~") : [],
      );
    });
}

function stableKeywordWarnings({ evaluation, source: { path } }: Analysis): FollowUp[] {
  const { KEYWORDS: keywords } = evaluation.metadata;
  // An eclass that sets them, such as acct-user, means them to stay.
  const own = keywords.words.filter((word) => keywords.originOf(word).eclass === undefined);
  const stable = own.map(({ text }) => text).filter((word) => STABLE_KEYWORD.test(word));
  const message = `KEYWORDS is computed, and still has the stable ${stable.join(" ")}.`;
  return stable.length > 0 ? [{ message, path, at: "KEYWORDS" }] : [];
}

/** A URL that does not change with the version has it, or a commit, written out. */
function sameSourceWarnings(before: Analysis, after: Analysis): FollowUp[] {
  const [old = [], fresh = []] = [before, after].map(({ evaluation }) =>
    evaluation.metadata.SRC_URI.words.filter(({ text }) => text.includes("://")),
  );
  const isKept = fresh.every(({ text, isKnown }) => isKnown && old.some((word) => word.text === text));
  const message = "SRC_URI has the same URLs as before: it may name a commit or a version.";
  return fresh.length > 0 && isKept ? [{ message, path: after.source.path, at: "SRC_URI" }] : [];
}

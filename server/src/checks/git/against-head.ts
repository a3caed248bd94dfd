import { analyse, createAnalysis } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { memoizePerGeneration } from "../../base/lazy";
import { baseName, joinPath, parentOf, relativePath } from "../../base/paths";
import { sourceFromBytes, type SourceFile } from "../../base/source-file";
import { qualifiedNameOf } from "../../pms/identity";
import { headOf, readObjects, type Checkout } from "../../repository/git/checkout";
import { stagedDifferences } from "../../repository/git/differences";
import type { Workspace } from "../../repository/workspace";
import { packageContextOf } from "../contexts";
import type { Report } from "../report";
import type { PackageContext } from "../rule";
import { checkChangedEclass, checkPackageChange, ECLASS_PATH, renamesAmong } from "./run";

/** What HEAD has of one package or one eclass. */
export interface Committed {
  readonly sources: readonly SourceFile[];
  /** Those that are staged, for a package that HEAD lacks. */
  readonly renames: ReadonlyMap<string, string>;
  /** With today's eclasses. */
  ebuilds(): readonly Analysis[];
}

/** The eclass itself, or the folder of an ebuild or Manifest. Undefined for a file that is never compared. */
export function comparedPathOf(root: string, path: string): string | undefined {
  const relative = relativePath(root, path);
  if (ECLASS_PATH.test(relative)) return path;
  return /^[^/]+\/[^/]+\/(Manifest|[^/]+\.ebuild)$/.test(relative) ? parentOf(path) : undefined;
}

const analysesOf = memoizePerGeneration((workspace: Workspace, scripts: readonly SourceFile[]) =>
  scripts.map((source) => createAnalysis(workspace, source)),
);

/** `compared` is from `comparedPathOf`. Git reads only its own objects for this, and never the files on disk. */
export async function readCommitted(workspace: Workspace, git: Checkout, compared: string): Promise<Committed> {
  const { root } = git;
  const head = await headOf(git);
  const relative = relativePath(root, compared);
  const isEclass = ECLASS_PATH.test(relative);
  const listing = await git.read(["ls-tree", "-z", head, "--", `./${relative}${isEclass ? "" : "/"}`]);
  const files = [...listing.matchAll(/(\d+) blob (\w+)\t([^\0]+)\0/g)]
    .map(([, mode, id = "", path = ""]) => ({ id, path: joinPath(root, path), isLink: mode === "120000" }))
    .filter(({ path }) => comparedPathOf(root, path) === compared);
  const objects = await readObjects(
    git,
    files.map(({ id }) => id),
  );
  const sources = files.flatMap(({ id, path, isLink }) =>
    isLink ? (workspace.readSource(path) ?? []) : sourceFromBytes(path, objects.get(id) ?? new Uint8Array()),
  );
  const staged = sources.length === 0 && !isEclass ? await stagedDifferences(git, head) : [];
  const renames = [...renamesAmong(root, staged)].filter(([path]) => parentOf(path) === compared);

  const scripts = sources.filter(({ path }) => path.endsWith(".ebuild"));
  return { sources, renames: new Map(renames), ebuilds: () => analysesOf(workspace, scripts) };
}

/** The findings that `--staged` would give on `source` if all were saved and staged. */
export function checkAgainstHead(workspace: Workspace, source: SourceFile, committed: Committed): Report[] {
  const { path } = source;
  if (path.endsWith(".eclass")) {
    return committed.sources[0]?.text === source.text ? [] : checkChangedEclass(analyse(workspace, source));
  }
  const context = packageContextOf(workspace, parentOf(path), source);
  if (!context) return [];
  const reports = checkPackageChange(context, {
    ebuilds: committed.ebuilds(),
    manifest: committed.sources.find((each) => baseName(each.path) === "Manifest"),
    renames: committed.renames.size > 0 ? committed.renames : likelyRenames(context, committed),
  });
  return reports.filter((report) => report.path === path || (path.endsWith(".ebuild") && !report.source));
}

/** Git sees a rename only once it is staged. Until then, a new ebuild counts as one if an old one went or moved. */
function likelyRenames(context: PackageContext, committed: Committed): Map<string, string> {
  const name = qualifiedNameOf(context);
  const paths = context.ebuilds().map(({ source }) => source.path);
  const old = committed.ebuilds();
  const isRenamed =
    old.length === 0
      ? [...context.repository.own.packageMoves().values()].includes(name)
      : old.some(({ source }) => !paths.includes(source.path));
  return new Map(isRenamed ? paths.map((path) => [path, name]) : []);
}

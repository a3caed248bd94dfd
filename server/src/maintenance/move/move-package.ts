import { createAnalysis } from "../../analysis/analyse";
import { UserError } from "../../base/errors";
import { baseName, isInside, parentOf, relativePath, resolvePath } from "../../base/paths";
import { sourceFromText } from "../../base/source-file";
import { ebuildsIn, filesBelow, packageFolderOf, requireRepository, requireText } from "../../changes/package-folder";
import { withFollowUps, type FileChange, type FollowUp, type Plan } from "../../changes/plan";
import { buildManifest } from "../../distfiles/build-manifest";
import { packageNamesOf } from "../../repository/catalog";
import { forEachInTurns } from "../../repository/indexing";
import { filesAt } from "../../repository/line-files";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import { dependentsIn, type Scope } from "../dependents";
import { requireValid } from "../input";
import { withPackageRenamed } from "./mentions";
import { updateEntries } from "./updates";

interface Move {
  readonly workspace: Workspace;
  readonly repository: Repository;
  /** Both are `category/name`. */
  readonly from: string;
  readonly to: string;
}

/** Renames the package that `path` is in, records that in profiles/updates, and mends what names it in the repository. */
export async function planMove(scope: Scope, path: string, to: string): Promise<Plan> {
  const { workspace } = scope;
  const repository = requireRepository(workspace, path);
  const from = relativePath(repository.root, packageFolderOf(workspace, path));
  const move = { workspace, repository, from, to };
  const [category = "", name = "", ...more] = to.split("/");
  if (more.length > 0 || !to.includes("/")) throw new UserError(`'${to}' is not of the form category/name.`);
  requireValid("category", category);
  requireValid("package", name);
  if (filesBelow({ workspace, directory: "", pending: [] }, `${repository.root}/${to}`, true).length > 0) {
    throw new UserError(`${to} exists already.`);
  }
  const moved = movedFiles(move);
  const mended = await mendedMentions(scope, move);
  const changes = [...moved, ...mended, ...updateEntries(workspace, repository.root, from, to)];
  const master = repository.masters.find(({ own }) => own.ebuildsOf(category, name).length > 0);
  const warnings = [
    ...(master ? [`::${master.name} has a ${to} too, which this one will shadow.`] : []),
    ...(repository.declaredCategories().has(category) ? [] : [`${category} is not in profiles/categories.`]),
  ];
  const plan = { title: `Move ${from} to ${to}`, changes: await withThickManifests(move, changes), warnings };
  return withFollowUps(plan, [...changedUrls(move, moved), ...(await missedDependents(scope, move, changes))]);
}

/** A link moves as it is, so it must lead to the same file from its new place. `moves` has each file's new path. */
function requireMovableLinks(move: Move, folder: string, moves: ReadonlyMap<string, string>): void {
  const { files } = move.workspace.host;
  for (const { name, kind, isSymbolicLink } of files.list(folder)) {
    const path = `${folder}/${name}`;
    if (kind === "directory" && !isSymbolicLink) requireMovableLinks(move, path, moves);
    const written = isSymbolicLink ? files.readLink(path) : undefined;
    if (written === undefined) continue;
    const [target, newPath] = [resolvePath(folder, written), moves.get(path)];
    if (newPath && resolvePath(parentOf(newPath), written) === (moves.get(target) ?? target)) continue;
    const fault = newPath ? "which the move would break" : "which is not a file";
    throw new UserError(
      `${path} is a symbolic link to ${written}, ${fault}. Remove it, and make it anew after the move to ${move.to}.`,
    );
  }
}

function movedFiles(move: Move): FileChange[] {
  const { workspace, repository, from, to } = move;
  const folder = { workspace, directory: `${repository.root}/${from}`, pending: [] };
  const ebuilds = ebuildsIn(folder);
  const [oldName, newName] = [baseName(from), baseName(to)];
  // A name that no ebuild spells out is reached through ${PN} or ${P}, and must follow them.
  const followsName = (part: string) =>
    part.startsWith(oldName) &&
    !/^\w/.test(part.slice(oldName.length)) &&
    !ebuilds.some(({ text }) => text.includes(`/${part}`));
  const renamed = (part: string) => newName + part.slice(oldName.length);
  const moves = new Map<string, string>();
  const changes = filesBelow(folder, folder.directory, true).flatMap((path) => {
    const [first = "", ...rest] = relativePath(folder.directory, path).split("/");
    const isEbuild = ebuilds.some((ebuild) => ebuild.path === path);
    const parts = [
      isEbuild ? renamed(first) : first,
      ...rest.map((part) => (followsName(part) ? renamed(part) : part)),
    ];
    const newPath = [repository.root, to, ...parts].join("/");
    moves.set(path, newPath);
    const { text } = requireText(workspace, path);
    const after = isEbuild || first === "metadata.xml" ? withPackageRenamed(text, from, to) : text;
    return [
      { path: newPath, before: undefined, after, origin: { path, text, isMoved: true } },
      { path, before: text, after: undefined },
    ];
  });
  requireMovableLinks(move, folder.directory, moves);
  return changes;
}

async function mendedMentions({ job }: Scope, { workspace, repository, from, to }: Move): Promise<FileChange[]> {
  const { root, own } = repository;
  const inPackages = packageNamesOf(own).flatMap(({ category, name }) => [
    `${root}/${category}/${name}/metadata.xml`,
    ...own.ebuildsOf(category, name).map(({ path }) => path),
  ]);
  const paths = [...inPackages, ...own.eclassPaths().values(), ...filesAt(workspace, `${root}/profiles`)].filter(
    (path) => !isInside(`${root}/${from}`, path) && !isInside(`${root}/profiles/updates`, path),
  );
  const changes: FileChange[] = [];
  await forEachInTurns(paths, `Looking for ${from}`, job, (path) => {
    const before = workspace.readSource(path)?.text ?? "";
    const after = withPackageRenamed(before, from, to);
    if (after !== before) changes.push({ path, before, after });
  });
  return changes;
}

async function withThickManifests({ workspace, repository }: Move, pending: FileChange[]): Promise<FileChange[]> {
  if (repository.layout.thinManifests) return pending;
  const written = pending.filter(({ path, after }) => after !== undefined && /\.ebuild$|\/metadata\.xml$/.test(path));
  const manifests: FileChange[] = [];
  for (const directory of new Set(written.map(({ path }) => parentOf(path)))) {
    const built = await buildManifest({ workspace, directory, pending }, (recorded) => [...recorded.values()]);
    if (built) manifests.push(built.change);
  }
  return [...pending.filter(({ path }) => !manifests.some((manifest) => manifest.path === path)), ...manifests];
}

function changedUrls({ workspace }: Move, moved: readonly FileChange[]): FollowUp[] {
  const urlsOf = (path: string, text: string) =>
    createAnalysis(workspace, sourceFromText(path, text)).evaluation.metadata.SRC_URI.text;
  return moved.flatMap(({ path, after = "", origin }) => {
    if (!origin || !path.endsWith(".ebuild") || urlsOf(origin.path, origin.text) === urlsOf(path, after)) return [];
    const message = `SRC_URI of ${baseName(path)} changes with the name. Keep upstream's name in it, and in S.`;
    return { message, path, at: "SRC_URI" };
  });
}

/** Those that compute the name, as in `dev-libs/${PN}-core`. */
async function missedDependents(scope: Scope, { repository, from }: Move, changes: FileChange[]): Promise<FollowUp[]> {
  const { dependents } = await dependentsIn(scope, repository, from);
  const eclasses = changes
    .filter(({ path }) => path.endsWith(".eclass"))
    .map(({ path }) => baseName(path).slice(0, -".eclass".length));
  const isMended = (path: string) =>
    changes.some((change) => change.path === path) ||
    createAnalysis(scope.workspace, requireText(scope.workspace, path)).evaluation.eclasses.some(({ name }) =>
      eclasses.includes(name),
    );
  return dependents
    .filter(({ path }) => !isMended(path))
    .map(({ cpv, path }) => ({ message: `${cpv} depends on ${from} without spelling it out.`, path, at: "DEPEND" }));
}

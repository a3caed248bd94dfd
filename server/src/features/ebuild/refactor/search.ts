import { createAnalysis } from "../../../analysis/analyse";
import type { Analysis } from "../../../analysis/model";
import { isInside, joinPath, parentOf } from "../../../base/paths";
import { readSource } from "../../../base/source-file";
import { packageNamesOf } from "../../../repository/catalog";
import { forEachInTurns } from "../../../repository/indexing";
import type { Repository } from "../../../repository/repository";

const NO_PROGRESS = { progress: () => undefined };

/** The file's own repository, and those in the editor's folders that build on it or it builds on. */
export function searchedRepositories({ workspace, source }: Analysis): Repository[] {
  const own = workspace.repositoryOf(source.path);
  if (!own) return [];
  const isOpen = ({ root }: Repository) => workspace.settings.folders.some((folder) => isInside(folder, root));
  const isRelated = (other: Repository) => other.lineage.some((member) => own.lineage.includes(member));
  return [...new Set([own, ...workspace.repositories().filter((other) => isOpen(other) && isRelated(other))])];
}

/** Visits the analysed file, then each other ebuild of `repositories` and eclass that they can inherit whose text `mayMention` takes. */
export async function forEachFile(
  analysis: Analysis,
  repositories: readonly Repository[],
  mayMention: (text: string) => boolean,
  visit: (file: Analysis) => void,
): Promise<void> {
  const { workspace } = analysis;
  function visitPath(path: string): void {
    // Past the workspace's cache, which thousands of files would flush.
    const source =
      path === analysis.source.path
        ? undefined
        : (workspace.openDocument(path) ?? readSource(workspace.host.files, path));
    if (source && mayMention(source.text)) visit(createAnalysis(workspace, source));
  }
  visit(analysis);
  const eclasses = new Set(repositories.flatMap((repository) => [...repository.eclassPaths().values()]));
  await forEachInTurns([...eclasses], "", NO_PROGRESS, visitPath);
  const packages = repositories.flatMap(({ own }) => packageNamesOf(own).map((each) => ({ own, ...each })));
  await forEachInTurns(packages, "", NO_PROGRESS, ({ own, category, name }) => {
    for (const { path } of own.ebuildsOf(category, name)) visitPath(path);
  });
}

/** The analysed ebuild and the others in its folder. */
export function ebuildsOfPackage(analysis: Analysis): Analysis[] {
  const { workspace, source } = analysis;
  const directory = parentOf(source.path);
  const paths = workspace.list(directory).map(({ name }) => joinPath(directory, name));
  const others = paths.filter((path) => path.endsWith(".ebuild") && path !== source.path && analysis.kind === "ebuild");
  return [
    analysis,
    ...others.flatMap((path) => workspace.readSource(path) ?? []).map((other) => createAnalysis(workspace, other)),
  ];
}

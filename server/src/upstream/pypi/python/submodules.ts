import type { SourceTree } from "../../../distfiles/source-tree";

/** The git submodules whose files the tree lacks, as a forge's archive always does. */
export function missingSubmodulesOf(tree: SourceTree): string[] {
  return [...(tree.read(".gitmodules") ?? "").matchAll(/^[ \t]*path[ \t]*=[ \t]*(\S+)/gm)]
    .map(([, path = ""]) => path)
    .filter((path) => !tree.paths.some((file) => file.startsWith(`${path}/`)));
}

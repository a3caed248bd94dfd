import type { Analysis } from "../../analysis/model";
import { isInside, joinPath, parentOf } from "../../base/paths";
import { expandAt } from "./scope";

const PREFIX = "${FILESDIR}";

export function filesDirectoryOf({ source }: Analysis): string {
  return joinPath(parentOf(source.path), "files");
}

/** The paths that a shell word such as `"${FILESDIR}"/${P}-{a,b}.patch` names. They need not exist. */
export function pathsUnderFiles(analysis: Analysis, shellWord: string, offset: number): string[] {
  const directory = filesDirectoryOf(analysis);
  return expandAt(analysis, shellWord, offset)
    .filter(({ isKnown, text }) => isKnown && text.startsWith(PREFIX))
    .map(({ text }) => joinPath(directory, text.slice(PREFIX.length)))
    .filter((path) => isInside(directory, path));
}

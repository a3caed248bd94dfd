import { isInside, joinPath, resolvePath } from "../base/paths";
import type { FileView } from "./file-cache";
import type { Nameplate } from "./layout";
import { fieldsOf, readLines } from "./line-files";

/** The largest real stacks have some 40 folders. Parents that repeat each other can double a stack at each level. */
const MAX_STACK_SIZE = 1000;

export interface ProfileStack {
  /** Parents before their children. A folder that is reached twice is listed twice, as it is applied twice. */
  readonly directories: readonly string[];
  readonly problems: readonly string[];
}

/** The folder that a line of `directory`'s parent file names. Undefined when its repository is not among these. */
export function parentPath(
  directory: string,
  written: string,
  repositories: readonly Pick<Nameplate, "root" | "names">[],
): string | undefined {
  const [, name, path = ""] = /^([\w-]*):(.*)$/.exec(written) ?? [];
  if (name === undefined) return resolvePath(directory, written);
  const repository = repositories.find(({ root, names }) => (name ? names.includes(name) : isInside(root, directory)));
  return repository && joinPath(repository.root, "profiles", path);
}

export function profileStackOf(
  view: FileView,
  start: string,
  repositories: readonly Pick<Nameplate, "root" | "names">[],
  resolveFolder: (path: string) => string | undefined = (path) => path,
): ProfileStack {
  const directories: string[] = [];
  const problems = new Set<string>();
  let visits = 0;

  function visit(directory: string, below: readonly string[]): void {
    const file = joinPath(directory, "parent");
    for (const [written = ""] of readLines(view, file).map(fieldsOf)) {
      const path = parentPath(directory, written, repositories);
      const parent = path && resolveFolder(path);
      if (++visits > MAX_STACK_SIZE) problems.add(`The stack has more than the limit of ${MAX_STACK_SIZE} profiles.`);
      else if (!path) problems.add(`${file} names ${written}, but that repository was not found.`);
      else if (!parent) problems.add(`${file} names ${written}, but ${path} does not exist.`);
      else if (below.includes(parent)) problems.add(`${file} names ${written}, which leads back to itself.`);
      else visit(parent, [...below, parent]);
    }
    directories.push(directory);
  }

  visit(start, [start]);
  return { directories, problems: [...problems] };
}

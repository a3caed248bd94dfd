import { getOrCompute } from "../base/lazy";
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
  resolveFolder?: (path: string) => string | undefined,
): ProfileStack {
  return profileStacksIn(view, repositories, resolveFolder)(start);
}

/** A line of a parent file, and where it leads. */
interface Parent {
  readonly written: string;
  readonly path: string | undefined;
  readonly folder: string | undefined;
}

/** For many profiles, which share most of their parents. */
export function profileStacksIn(
  view: FileView,
  repositories: readonly Pick<Nameplate, "root" | "names">[],
  resolveFolder: (path: string) => string | undefined = (path) => path,
): (start: string) => ProfileStack {
  const known = new Map<string, Parent[]>();
  const readParents = (directory: string): Parent[] =>
    readLines(view, joinPath(directory, "parent")).map((line) => {
      const [written = ""] = fieldsOf(line);
      const path = parentPath(directory, written, repositories);
      return { written, path, folder: path && resolveFolder(path) };
    });
  return (start) => stackFrom(start, (directory) => getOrCompute(known, directory, () => readParents(directory)));
}

function stackFrom(start: string, parentsOf: (directory: string) => readonly Parent[]): ProfileStack {
  const directories: string[] = [];
  const problems = new Set<string>();
  const children: string[] = [];
  let visits = 0;

  function visit(directory: string): void {
    children.push(directory);
    for (const { written, path, folder } of parentsOf(directory)) {
      if (++visits > MAX_STACK_SIZE) {
        problems.add(`The stack has more than the limit of ${MAX_STACK_SIZE} profiles.`);
      } else if (folder && !children.includes(folder)) {
        visit(folder);
      } else {
        const missing = path ? `but ${path} does not exist` : "but that repository was not found";
        const fault = folder ? "which leads back to itself" : missing;
        problems.add(`${joinPath(directory, "parent")} names ${written}, ${fault}.`);
      }
    }
    children.pop();
    directories.push(directory);
  }

  visit(start);
  return { directories, problems: [...problems] };
}

import { memoize } from "../base/lazy";
import { groupBy } from "../base/lists";
import { parseQuery } from "../pms/atom";
import type { AtomEntry, FlagDescription, Project } from "./catalog";
import type { FileView } from "./file-cache";
import { fieldsOf, readLines, type Line } from "./line-files";
import { childrenNamed, parseXml } from "./xml";

export function readFlagDescriptions(
  view: FileView,
  path: string,
  group: string | undefined,
): [string, FlagDescription][] {
  return readLines(view, path).map((line) => {
    const name = /^\S+/.exec(line.text)?.[0] ?? "";
    const flag = group === undefined ? name : `${group}_${name}`;
    const description = line.text.slice(name.length).replace(/^\s*-\s*/, "");
    const span = { pos: line.span.pos, end: line.span.pos + name.length };
    return [flag, { flag, description, group: group?.toUpperCase(), path: line.path, span }];
  });
}

export function readAtomEntries(view: FileView, path: string): AtomEntry[] {
  return readLines(view, path).flatMap((line) => atomEntryOf(line) ?? []);
}

/** Undefined if the line starts with no atom. */
export const atomEntryOf = memoize((line: Line): AtomEntry | undefined => {
  const [written = "", ...values] = fieldsOf(line);
  const isRemoval = written.startsWith("-");
  const { atom } = parseQuery(isRemoval ? written.slice(1) : written);
  return atom && { atom, isRemoval, values, reason: line.comment, path: line.path, span: line.span };
});

/** By `category/name`. */
export function readAtomList(view: FileView, path: string): Map<string, AtomEntry[]> {
  const entries = readAtomEntries(view, path).filter(({ isRemoval }) => !isRemoval);
  return groupBy(entries, ({ atom }) => `${atom.category}/${atom.name}`);
}

/** The files of profiles/updates that count, oldest first: 4Q-2019 comes before 1Q-2020. */
export function inOrderOfUpdates(names: readonly string[]): string[] {
  const sortKey = (name: string) => name.replace(/^(\d)Q-(\d{4})$/, "$2-$1");
  return names.filter((name) => !name.startsWith(".")).sort((left, right) => (sortKey(left) < sortKey(right) ? -1 : 1));
}

/** A package that moved twice maps to its last name, and one that moved back to nothing. */
export function readMoves(view: FileView, directory: string): Map<string, string> {
  const names = view.list(directory).map(({ name }) => name);
  const lines = inOrderOfUpdates(names).flatMap((name) => readLines(view, `${directory}/${name}`));
  const moves = new Map<string, string>();
  const reused = new Set<string>();
  for (const [command, from, to] of lines.map(fieldsOf).reverse()) {
    if (command !== "move" || !from || !to || moves.has(from)) continue;
    const last = moves.get(to) ?? to;
    moves.set(from, last);
    reused.add(last);
  }
  for (const name of reused) moves.delete(name);
  return moves;
}

export function readProjects(text: string): Map<string, Project> {
  const projects = childrenNamed(parseXml(text).root, "project").map((project) => ({
    email: childrenNamed(project, "email")[0]?.text ?? "",
    name: childrenNamed(project, "name")[0]?.text ?? "",
  }));
  return new Map(projects.map((project) => [project.email, project]));
}

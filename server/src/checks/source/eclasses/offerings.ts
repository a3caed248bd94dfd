import { outlineOf } from "../../../analysis/eclass-outline";
import type { Analysis } from "../../../analysis/model";
import { getOrCompute, memoize, memoizePerGeneration } from "../../../base/lazy";
import type { Eclass } from "../../../repository/eclass";
import type { Repository } from "../../../repository/repository";
import type { Workspace } from "../../../repository/workspace";
import { literalOf } from "../../../shell/words";
import { addInherit } from "../../edits/inherit";
import type { Fix } from "../../rule";
import { offer } from "../fixes";

const OFFERED_NAME = /\n(?:# @(?:FUNCTION|ECLASS[_-]VARIABLE): *(\S+)|([\w.+-]*[_-][\w.+-]*) ?\(\))/g;

/**
 * An eclass's functions and documented variables. They are found without parsing, as every eclass of the repository is
 * asked. An undocumented function with a one-word name is left out: it usually wraps the program of that name.
 */
export function namesIn(text: string): Set<string> {
  return new Set(Array.from(`\n${text}`.matchAll(OFFERED_NAME), (match) => match[1] ?? match[2] ?? ""));
}

export const namesOf = memoize(({ source }: Eclass) => namesIn(source.text));

const currentIndexOf = memoizePerGeneration(({ inputs }: Workspace, repository: Repository) =>
  inputs.unnoted(() => indexOf(repository)),
);

function indexOf(repository: Repository): Map<string, Eclass[]> {
  const byName = new Map<string, Eclass[]>();
  for (const eclass of allEclasses(repository)) {
    for (const offered of namesOf(eclass)) getOrCompute(byName, offered, () => []).push(eclass);
  }
  return byName;
}

/** The eclasses that offer a function or variable, inherited or not. */
export function eclassesOffering({ workspace, repository }: Analysis, name: string): readonly Eclass[] {
  if (!repository) return [];
  const { inputs } = workspace;
  const eclasses = currentIndexOf(workspace, repository).get(name) ?? [];
  // Of the other eclasses, the answer depends only on the names that they offer.
  for (const { root } of repository.lineage) inputs.note("names", `${root}/eclass`);
  for (const { path } of eclasses) inputs.noteFile(path);
  return eclasses;
}

function closure(
  { repository }: Analysis,
  names: Iterable<string>,
  next: (eclass: Eclass) => readonly string[],
): Eclass[] {
  const reached = new Set(names);
  const eclasses: Eclass[] = [];
  for (const name of reached) {
    const eclass = repository?.eclass(name);
    if (!eclass) continue;
    eclasses.push(eclass);
    for (const other of next(eclass)) reached.add(other);
  }
  return eclasses;
}

/** The named eclasses and all that their `@PROVIDES` promise. */
export function withProvided(analysis: Analysis, names: Iterable<string>): Eclass[] {
  return closure(analysis, names, ({ docs }) => docs.header?.provides ?? []);
}

/** The named eclasses and all that they inherit, under any condition. */
export function withInherited(analysis: Analysis, names: Iterable<string>): Eclass[] {
  return closure(analysis, names, (eclass) => outlineOf(analysis.workspace, eclass).inherits);
}

/** The names on every `inherit` of a file, whether it runs or not. */
export function writtenInherits({ syntax }: Pick<Eclass, "syntax">): string[] {
  return syntax.callsOf("inherit").flatMap(({ args }) => args.flatMap((arg) => literalOf(arg) ?? []));
}

/** The eclasses that the file has asked for, and so may use. */
export const requestedEclasses = memoize((analysis: Analysis): Eclass[] =>
  withProvided(analysis, [...analysis.evaluation.inherits.map(({ name }) => name), ...writtenInherits(analysis)]),
);

export function inheritFix({ syntax }: Analysis, { name, docs }: Eclass): Fix[] {
  const settings = [...docs.variables.values()].filter(({ isPreInherit }) => isPreInherit).map((doc) => doc.name);
  return offer(`Inherit \`${name}\``, addInherit(syntax, name, settings));
}

export function allEclasses(repository: Repository | undefined): Eclass[] {
  return repository?.eclassNames().flatMap((name) => repository.eclass(name) ?? []) ?? [];
}

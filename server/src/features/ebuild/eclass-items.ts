import type { Analysis, Place } from "../../analysis/model";
import { eclassesOffering, writtenInherits } from "../../checks/source/eclasses/offerings";
import { memoize } from "../../base/lazy";
import type { Eclass } from "../../repository/eclass";
import type { EclassDocs, FunctionDoc, VariableDoc } from "../../repository/eclass-docs";

export interface EclassItem<Doc> extends Place {
  readonly eclass: Eclass;
  readonly doc: Doc;
  /** False when the file would have to inherit the eclass first. */
  readonly isInScope: boolean;
}

/** The eclasses whose functions and variables the file can use, the strongest first. An eclass sees itself. */
export const eclassesInScope = memoize((analysis: Analysis): readonly Eclass[] => {
  const { source, syntax, repository, evaluation, ownEclass } = analysis;
  // An inherit in a branch that did not run still brings names that are worth explaining.
  const named = writtenInherits({ syntax: syntax.recovered }).flatMap((name) => repository?.eclass(name) ?? []);
  const others = [...new Set([...evaluation.eclasses.toReversed(), ...named])].filter(
    ({ path }) => path !== source.path,
  );
  return ownEclass ? [ownEclass, ...others] : others;
});

export function isUsable(eclass: Eclass, analysis: Analysis): boolean {
  return supportsEapi(eclass, analysis) && !eclass.docs.header?.deprecated;
}

export function supportsEapi({ docs }: Eclass, { eapi }: Analysis): boolean {
  const supported = docs.header?.supportedEapis ?? [];
  return !eapi || supported.length === 0 || supported.includes(eapi.name);
}

export function findFunctionDoc(
  analysis: Analysis,
  name: string,
  preferred?: string,
): EclassItem<FunctionDoc> | undefined {
  const definer = preferred ?? analysis.evaluation.functions().get(name)?.eclass;
  return findItem(analysis, name, (docs) => docs.functions.get(name), definer);
}

export function findVariableDoc(
  analysis: Analysis,
  name: string,
  preferred?: string,
): EclassItem<VariableDoc> | undefined {
  return findItem(analysis, name, (docs) => variableDocIn(docs, name), preferred);
}

export function variableDocIn(docs: EclassDocs, name: string): VariableDoc | undefined {
  return docs.variables.get(name) ?? docs.functionVariables.get(name);
}

function findItem<Doc extends FunctionDoc | VariableDoc>(
  analysis: Analysis,
  name: string,
  pick: (docs: EclassDocs) => Doc | undefined,
  preferred: string | undefined,
): EclassItem<Doc> | undefined {
  const has = (eclass: Eclass) => pick(eclass.docs) !== undefined;
  const usableFirst = (eclasses: Eclass[]) => [...eclasses.filter((eclass) => isUsable(eclass, analysis)), ...eclasses];
  const inScope = eclassesInScope(analysis).filter(has);
  const candidates = inScope.length > 0 ? inScope : usableFirst(eclassesOffering(analysis, name).filter(has));
  const eclass = candidates.find((candidate) => candidate.name === preferred) ?? candidates[0];
  const doc = eclass && pick(eclass.docs);
  return doc && { eclass, doc, isInScope: inScope.length > 0, path: eclass.path, span: doc.nameSpan };
}

/** The functions that an eclass calls if the ebuild defines them, such as `python_test`. */
export const callbacksOf = memoize(({ source, docs }: Eclass): readonly string[] => {
  const probed = [...source.text.matchAll(/^[^#\n]*\bdeclare -[fF] "?([a-z]\w+)"?\s/gm)].map(([, name = ""]) => name);
  return [...new Set(probed)].filter((name) => !docs.functions.has(name));
});

/** Public by their name, and defined at the start of a line. Found without parsing. */
export const undocumentedFunctionsOf = memoize(({ source, docs }: Eclass): readonly string[] => {
  const defined = Array.from(source.text.matchAll(/^([a-z][\w.+-]*) ?\(\)/gm), ([, name = ""]) => name);
  return defined.filter((name) => !docs.functions.has(name));
});

/** The arrays such as `mycmakeargs` that an eclass's phases expect the ebuild to set as locals. */
export const argumentArraysOf = memoize(({ source }: Eclass): readonly string[] => {
  const read = source.text.matchAll(/^[^#\n]*\$\{((?:my|e)[a-z]+(?:args|features|conf))\[@\]/gm);
  return [...new Set(Array.from(read, ([, name = ""]) => name))];
});

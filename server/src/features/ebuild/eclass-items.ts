import type { Analysis, Place } from "../../analysis/model";
import { memoize } from "../../host/lazy";
import { createEclass, type Eclass } from "../../repository/eclass";
import type { EclassDocs, FunctionDoc, VariableDoc } from "../../repository/eclass-docs";

export interface EclassItem<Doc> extends Place {
  readonly eclass: Eclass;
  readonly doc: Doc;
  /** False when the file would have to inherit the eclass first. */
  readonly isInScope: boolean;
}

/** The analysed file, if it is an eclass. */
export const ownEclass = memoize(({ kind, source, workspace }: Analysis): Eclass | undefined => {
  if (kind !== "eclass") return undefined;
  const known = workspace.eclassAt(source.path);
  return known?.source.text === source.text ? known : createEclass(source);
});

/** The eclasses whose functions and variables the file can use, the strongest first. An eclass sees itself. */
export const eclassesInScope = memoize((analysis: Analysis): readonly Eclass[] => {
  const { source, syntax, repository, evaluation } = analysis;
  // An inherit in a branch that did not run still brings names that are worth explaining.
  const written = syntax.recovered.callsOf("inherit").flatMap(({ args }) => args);
  const named = written.flatMap((word) => repository?.eclass(word.value) ?? []);
  const others = [...new Set([...evaluation.eclasses.toReversed(), ...named])].filter(
    ({ path }) => path !== source.path,
  );
  const own = ownEclass(analysis);
  return own ? [own, ...others] : others;
});

/** Those that the file could inherit come first. */
export const eclassesOutOfScope = memoize((analysis: Analysis): readonly Eclass[] => {
  const { repository } = analysis;
  const inScope = new Set(eclassesInScope(analysis).map(({ name }) => name));
  const others =
    repository?.eclassNames().flatMap((name) => (inScope.has(name) ? [] : (repository.eclass(name) ?? []))) ?? [];
  return others.sort((left, right) => Number(isUsable(right, analysis)) - Number(isUsable(left, analysis)));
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
  const definer = preferred ?? analysis.evaluation.functions.get(name)?.eclass;
  return findItem(analysis, (docs) => docs.functions.get(name), definer);
}

export function findVariableDoc(
  analysis: Analysis,
  name: string,
  preferred?: string,
): EclassItem<VariableDoc> | undefined {
  return findItem(analysis, (docs) => variableDocIn(docs, name), preferred);
}

export function variableDocIn(docs: EclassDocs, name: string): VariableDoc | undefined {
  return docs.variables.get(name) ?? docs.functionVariables.get(name);
}

function findItem<Doc extends FunctionDoc | VariableDoc>(
  analysis: Analysis,
  pick: (docs: EclassDocs) => Doc | undefined,
  preferred: string | undefined,
): EclassItem<Doc> | undefined {
  const has = (eclass: Eclass) => pick(eclass.docs) !== undefined;
  const inScope = eclassesInScope(analysis).filter(has);
  const candidates = inScope.length > 0 ? inScope : eclassesOutOfScope(analysis).filter(has);
  const eclass = candidates.find(({ name }) => name === preferred) ?? candidates[0];
  const doc = eclass && pick(eclass.docs);
  return doc && { eclass, doc, isInScope: inScope.length > 0, path: eclass.path, span: doc.nameSpan };
}

/** The functions that an eclass calls if the ebuild defines them, such as `python_test`. */
export const callbacksOf = memoize(({ source, docs }: Eclass): readonly string[] => {
  const probed = [...source.text.matchAll(/^[^#\n]*\bdeclare -[fF] "?([a-z]\w+)"?\s/gm)].map(([, name = ""]) => name);
  return [...new Set(probed)].filter((name) => !docs.functions.has(name));
});

import { insertAt } from "../../../changes/edits";
import { addInherit } from "../../../checks/edits/inherit";
import { allEclasses, withProvided, writtenInherits } from "../../../checks/source/eclasses/offerings";
import { memoize, memoizePerGeneration } from "../../../base/lazy";
import { groupBy } from "../../../base/lists";
import type { SpanEdit } from "../../../base/source-file";
import type { Eclass } from "../../../repository/eclass";
import type { EclassDocs, FunctionDoc, VariableDoc } from "../../../repository/eclass-docs";
import type { Repository } from "../../../repository/repository";
import type { Workspace } from "../../../repository/workspace";
import { eclassesInScope, isUsable } from "../eclass-items";
import { fits } from "../name-search";
import { MIN_SEARCH_LENGTH, search, type Cursor, type Suggestion } from "./suggestion";

interface Member<Doc> {
  readonly name: string;
  readonly eclass: Eclass;
  readonly doc: Doc;
  readonly isPublic: boolean;
}

interface Members<Doc> {
  ofEclass(eclass: Eclass): readonly Member<Doc>[];
  /** Those that an ebuild should use. */
  ofRepository(workspace: Workspace, repository: Repository): readonly Member<Doc>[];
}

function membersBy<Doc extends FunctionDoc | VariableDoc>(pick: (docs: EclassDocs) => Doc[]): Members<Doc> {
  const ofEclass = memoize((eclass: Eclass) =>
    pick(eclass.docs).map((doc) => ({
      name: doc.name,
      eclass,
      doc,
      isPublic: !doc.isInternal && !doc.name.startsWith("_"),
    })),
  );
  const ofRepository = memoizePerGeneration((_: Workspace, repository: Repository) =>
    allEclasses(repository)
      .flatMap(ofEclass)
      .filter(({ isPublic, doc }) => isPublic && !doc.deprecated),
  );
  return { ofEclass, ofRepository };
}

export const FUNCTIONS = membersBy((docs) => [...docs.functions.values()]);
export const ECLASS_VARIABLES = membersBy((docs) => [...docs.variables.values(), ...docs.functionVariables.values()]);

/** The public members of the eclasses in scope, and those of other eclasses that match `typed`, with their inherit. */
export function suggestMembers<Doc extends FunctionDoc | VariableDoc>(
  cursor: Cursor,
  typed: string,
  members: Members<Doc>,
  suggest: (doc: Doc) => Suggestion | undefined,
): Suggestion[] {
  const { analysis } = cursor;
  const { workspace, repository } = analysis;
  const inScope = eclassesInScope(analysis);
  const named = [
    ...analysis.evaluation.inherits.map(({ name }) => name),
    ...writtenInherits({ syntax: analysis.syntax.recovered }),
  ];
  const requested = new Set(withProvided(analysis, named));
  const isOwn = (eclass: Eclass) => eclass.path === analysis.source.path;

  function suggestionOf({ eclass, doc }: Member<Doc>): Suggestion[] {
    const suggestion = suggest(doc);
    if (!suggestion) return [];
    const isDeprecated = doc.deprecated !== undefined;
    const topic = suggestion.topic && { ...suggestion.topic, eclass: eclass.name };
    const described = { ...suggestion, topic, isDeprecated, detail: `${eclass.name}.eclass` };
    if (isOwn(eclass) || requested.has(eclass)) return [isDeprecated ? { ...described, rank: "unlikely" } : described];
    // What only another eclass inherits may vanish with its next change, so it needs an inherit of its own too.
    const rank = inScope.includes(eclass) ? "unlikely" : "elsewhere";
    return [
      { ...described, rank, detail: `inherit ${eclass.name}`, extraEdits: inheritEdits(cursor, eclass, doc.name) },
    ];
  }

  const available = inScope.flatMap((eclass) =>
    members.ofEclass(eclass).filter(({ name, isPublic }) => (isPublic || isOwn(eclass)) && fits(typed, name)),
  );
  const taken = new Set(available.map(({ name }) => name));
  const isWanted = ({ name, eclass }: Member<Doc>) =>
    !taken.has(name) && !requested.has(eclass) && !isOwn(eclass) && isUsable(eclass, analysis);
  const all = typed.length < MIN_SEARCH_LENGTH || !repository ? [] : members.ofRepository(workspace, repository);
  const foreign = membersMeantBy(typed, all).filter(isWanted);
  return [...available, ...search(foreign, typed, ({ name }) => name)].flatMap(suggestionOf);
}

const startOf = (name: string): string => name.slice(0, MIN_SEARCH_LENGTH);
const byStart = memoize((members: readonly Member<unknown>[]) => groupBy(members, ({ name }) => startOf(name)));

/** Out of thousands of names, one that merely has the typed letters somewhere is noise. */
function membersMeantBy<Doc>(typed: string, members: readonly Member<Doc>[]): Member<Doc>[] {
  if (/[_-]/.test(typed)) return members.filter(({ name }) => name.includes(typed));
  const alike = (byStart(members).get(startOf(typed)) ?? []) as Member<Doc>[];
  return alike.filter(({ name }) => name.startsWith(typed));
}

function inheritEdits({ analysis, site, offset, restOfLine }: Cursor, eclass: Eclass, member: string): SpanEdit[] {
  const preInherit = ECLASS_VARIABLES.ofEclass(eclass)
    .filter(({ doc }) => doc.isPreInherit)
    .map(({ name }) => name);
  const isWrittenFirst = preInherit.includes(member) && site.role.kind === "command" && !site.functionName;
  const edits = addInherit(analysis.syntax.recovered, eclass.name, preInherit);
  if (!isWrittenFirst || edits.every((edit) => edit.pos > offset)) return edits;
  // The variable being written must stand above the inherit that reads it.
  const nextLine = offset + restOfLine.length + 1;
  return nextLine > analysis.source.text.length ? [] : [insertAt(nextLine, `inherit ${eclass.name}\n`)];
}

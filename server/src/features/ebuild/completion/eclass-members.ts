import { addInherit } from "../../../checks/edits/inherit";
import { memoize } from "../../../host/lazy";
import type { Eclass } from "../../../repository/eclass";
import type { FunctionDoc, VariableDoc } from "../../../repository/eclass-docs";
import { eclassesInScope, eclassesOutOfScope, isUsable } from "../eclass-items";
import { fits } from "../name-search";
import { search, type Cursor, type Suggestion } from "./suggestion";

interface Member<Doc> {
  readonly eclass: Eclass;
  readonly doc: Doc;
}

type MembersOf<Doc> = (eclass: Eclass) => readonly Member<Doc>[];

export const functionsOf: MembersOf<FunctionDoc> = memoize((eclass: Eclass) =>
  [...eclass.docs.functions.values()].map((doc) => ({ eclass, doc })),
);

export const variablesOf: MembersOf<VariableDoc> = memoize((eclass: Eclass) =>
  [...eclass.docs.variables.values(), ...eclass.docs.functionVariables.values()].map((doc) => ({ eclass, doc })),
);

/** The public members of the eclasses in scope, and those of other eclasses that match `typed`, with their inherit. */
export function suggestMembers<Doc extends FunctionDoc | VariableDoc>(
  cursor: Cursor,
  typed: string,
  membersOf: MembersOf<Doc>,
  suggest: (doc: Doc) => Suggestion | undefined,
): Suggestion[] {
  const { analysis } = cursor;
  const inScope = eclassesInScope(analysis);
  const direct = new Set(
    analysis.evaluation.inherits.flatMap(({ name, eclass }) => [name, ...(eclass?.docs.header?.provides ?? [])]),
  );
  const isOwn = (eclass: Eclass) => eclass.path === analysis.source.path;
  const isPublic = ({ eclass, doc }: Member<Doc>) => isOwn(eclass) || !(doc.isInternal || doc.name.startsWith("_"));

  function suggestionOf({ eclass, doc }: Member<Doc>, isInScope: boolean): Suggestion[] {
    const suggestion = fits(typed, doc.name) ? suggest(doc) : undefined;
    if (!suggestion) return [];
    const isDeprecated = doc.deprecated !== undefined;
    const topic = suggestion.topic && { ...suggestion.topic, eclass: eclass.name };
    const described = { ...suggestion, topic, isDeprecated, detail: `${eclass.name}.eclass` };
    if (isOwn(eclass) || direct.has(eclass.name))
      return [isDeprecated ? { ...described, rank: "unlikely" } : described];
    // What only another eclass inherits may vanish with its next change, so it needs an inherit of its own too.
    const rank = isInScope ? "unlikely" : "elsewhere";
    return [{ ...described, rank, detail: `inherit ${eclass.name}`, extraEdits: inheritEdits(eclass, doc.name) }];
  }

  function inheritEdits(eclass: Eclass, member: string) {
    const preInherit = variablesOf(eclass).flatMap(({ doc }) => (doc.isPreInherit ? [doc.name] : []));
    const isWrittenFirst =
      preInherit.includes(member) && cursor.site.role.kind === "command" && !cursor.site.functionName;
    const edits = addInherit(analysis.syntax.recovered, eclass.name, preInherit);
    if (!isWrittenFirst || edits.every((edit) => edit.pos > cursor.offset)) return edits;
    // The variable being written must stand above the inherit that reads it.
    const nextLine = cursor.offset + cursor.restOfLine.length + 1;
    return nextLine > analysis.source.text.length
      ? []
      : [{ pos: nextLine, end: nextLine, text: `inherit ${eclass.name}\n` }];
  }

  const own = inScope.flatMap(membersOf).filter(isPublic);
  const ownNames = new Set(own.map(({ doc }) => doc.name));
  const usable = eclassesOutOfScope(analysis).filter((eclass) => isUsable(eclass, analysis));
  const foreign = search(usable.flatMap(membersOf), typed, ({ doc }) => doc.name).filter(
    (member) => isPublic(member) && !ownNames.has(member.doc.name) && !member.doc.deprecated,
  );
  return [
    ...own.flatMap((member) => suggestionOf(member, true)),
    ...foreign.flatMap((member) => suggestionOf(member, false)),
  ];
}

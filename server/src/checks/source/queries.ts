import type * as bash from "unbash";
import { memoize } from "../../base/lazy";
import { encloses, type Span } from "../../base/source-file";
import type { Analysis } from "../../analysis/model";
import { findCommand } from "../../pms/commands";
import { existsIn } from "../../pms/eapi";
import { findVariable, type BuiltinVariable } from "../../pms/variables";
import type { Eclass } from "../../repository/eclass";
import type { CommandCall, Syntax, VariableAssignment, VariableReference } from "../../shell/syntax-model";

export interface ValueAssignment extends VariableAssignment {
  readonly node: bash.Assignment;
}

/** Outside functions, under a condition or not. `A=1 command` sets nothing in the file's scope. */
export function isGlobalValue(assignment: VariableAssignment): assignment is ValueAssignment {
  return assignment.node !== undefined && !assignment.inFunction && assignment.kind !== "prefix";
}

export function globalValuesOf(syntax: Syntax, name: string): ValueAssignment[] {
  return syntax.assignmentsOf(name).filter(isGlobalValue);
}

/** The assignments that are statements of the file itself, in no block. */
export const topLevelAssignments = memoize((syntax: Syntax): bash.Assignment[] =>
  syntax.script.commands.flatMap(({ command }) =>
    command.type === "Command" && !command.name ? command.prefix.filter((item) => item.type === "Assignment") : [],
  ),
);

export function nameSpanOf({ pos, name }: bash.Assignment): Span {
  return { pos, end: pos + name.length };
}

export function referencesIn(syntax: Syntax, span: Span): VariableReference[] {
  return syntax.references.filter(({ nameSpan }) => encloses(span, nameSpan));
}

export function isRead(syntax: Syntax, name: string): boolean {
  return syntax.references.some((reference) => reference.name === name);
}

/** It neither appends nor reads the variable's earlier value. */
export function replacesValue(syntax: Syntax, assignment: bash.Assignment): boolean {
  return !assignment.append && !referencesIn(syntax, assignment).some(({ name }) => name === assignment.name);
}

export function callsOfAny(syntax: Syntax, names: readonly string[]): CommandCall[] {
  return names.flatMap((name) => syntax.callsOf(name));
}

/** The nodes around `node`, innermost first. */
export function ancestorsOf(syntax: Syntax, node: bash.SyntaxNode): bash.SyntaxNode[] {
  const ancestors: bash.SyntaxNode[] = [];
  for (let parent = syntax.parentOf(node); parent; parent = syntax.parentOf(parent)) ancestors.push(parent);
  return ancestors;
}

/** The parts of a word, with those between double quotes in place of the quoted string. */
export function flatPartsOf(word: bash.Word): bash.WordPart[] {
  return (word.parts ?? []).flatMap((part): readonly bash.WordPart[] =>
    part.type === "DoubleQuoted" ? part.parts : [part],
  );
}

/** A word's span without the quotes around all of it. */
export function contentOf(word: bash.Word): Span {
  const isQuoted = word.parts?.length === 1 && /^["']/.test(word.text);
  return isQuoted ? { pos: word.pos + 1, end: word.end - 1 } : { pos: word.pos, end: word.end };
}

/** As written, less the quotes: `"${PN}".gz` gives `${PN}.gz`. */
export function unquoted(word: bash.Word): string {
  return word.text.replace(/["']/g, "");
}

/** Whether the function declares the variable for itself, so that it is not the one of that name outside. */
export function isOwnedByFunction(syntax: Syntax, { name, inFunction }: VariableReference): boolean {
  return syntax
    .assignmentsOf(name)
    .some((other) => other.inFunction === inFunction && ["local", "declare", "loop"].includes(other.kind));
}

/** Directly or through another eclass. */
export function sourcedEclass({ evaluation }: Analysis, name: string): Eclass | undefined {
  return evaluation.eclasses.find((eclass) => eclass.name === name);
}

export function hasEclass(analysis: Analysis, name: string): boolean {
  return sourcedEclass(analysis, name) !== undefined;
}

export function hasFunction(syntax: Syntax, name: string): boolean {
  return syntax.functions.some((own) => own.name === name);
}

/** Whether the ebuild or an eclass gives the name a meaning of its own. */
export function isRedefined({ syntax, evaluation }: Analysis, name: string): boolean {
  return hasFunction(syntax, name) || evaluation.definesFunction(name);
}

/** In the file's EAPI. */
export function isBuiltinCommand({ eapi }: Analysis, name: string): boolean {
  const command = findCommand(name);
  return !!command && !!eapi && existsIn(eapi, command.lifetime);
}

/** Undefined unless the file's EAPI has it. */
export function builtinVariableOf({ eapi }: Analysis, name: string): BuiltinVariable | undefined {
  const variable = findVariable(name);
  return variable && eapi && existsIn(eapi, variable.lifetime) ? variable : undefined;
}

import type { Analysis, Computed, MetadataKey } from "../../analysis/model";
import { getOrCompute, memoize } from "../../base/lazy";
import type { Span } from "../../base/source-file";
import { detectEapi } from "../../pms/eapi";
import type { Atom } from "../../pms/atom";
import {
  DEPENDENCY_VARIABLES,
  parseDependencySpec,
  type DependencySpec,
  type SpecVariable,
} from "../../pms/dependency-spec";
import { leavesOf, type Condition, type Leaf, type Placed, type SpecNode, isGroup } from "../../pms/dependency-tree";
import { withoutDefault } from "../../pms/names";
import type { Repository } from "../../repository/repository";
import { addWordToVariable, removeWord, replace } from "../../changes/edits";
import type { Finding, Fix } from "../rule";
import { offer } from "../source/fixes";
import { changeTo, closestName, didYouMean } from "../suggestions";

export interface Spec extends DependencySpec {
  readonly value: Computed;
  readonly leaves: readonly Placed<Leaf>[];
  /** Known and well-formed throughout, so what it lacks is really missing. */
  readonly isWhole: boolean;
}

export type DependencyVariable = (typeof DEPENDENCY_VARIABLES)[number];

export interface Dependency extends Placed<Leaf> {
  readonly atom: Atom;
  readonly variable: DependencyVariable;
  readonly value: Computed;
}

/** Virtuals and accounts have no upstream, so neither a licence nor a home page. */
export function hasNoUpstream({ identity }: Analysis): boolean {
  return ["virtual", "acct-group", "acct-user"].includes(identity?.category ?? "");
}

/** It builds from version control, as its eclass or the ebuild itself declares. */
export function isLiveEbuild(analysis: Analysis): boolean {
  return specOf(analysis, "PROPERTIES").nodes.some((node) => node.type === "name" && node.text === "live");
}

/** The value, if all of it is known and nothing unread could have changed it. */
export function wholeValue({ evaluation }: Analysis, key: MetadataKey): Computed | undefined {
  return evaluation.isComplete && evaluation.metadata[key].isKnown ? evaluation.metadata[key] : undefined;
}

/** Without the sub-slot; undefined unless it is known. */
export function slotNameOf(analysis: Analysis): string | undefined {
  return wholeValue(analysis, "SLOT")?.text.trim().split("/")[0];
}

const parsedSpecs = memoize<Analysis, Map<SpecVariable, Spec>>(() => new Map());

/** Empty where the EAPI lacks the variable. */
export function specOf(analysis: Analysis, variable: SpecVariable): Spec {
  return getOrCompute(parsedSpecs(analysis), variable, () => parseSpec(analysis, variable));
}

export function areWhole(analysis: Analysis, variables: readonly SpecVariable[] = DEPENDENCY_VARIABLES): boolean {
  return variables.every((variable) => specOf(analysis, variable).isWhole);
}

function parseSpec(analysis: Analysis, variable: SpecVariable): Spec {
  const { eapi, evaluation } = analysis;
  const value = evaluation.metadata[variable];
  const { nodes, problems } = eapi?.metadataVariables.includes(variable)
    ? parseDependencySpec(value.text, variable, eapi)
    : { nodes: [], problems: [] };
  const isWhole = problems.length === 0 && wholeValue(analysis, variable) !== undefined;
  return { value, nodes, problems, leaves: leavesOf(nodes), isWhole };
}

export const dependenciesOf = memoize((analysis: Analysis): Dependency[] => {
  const found: Dependency[] = [];
  for (const variable of DEPENDENCY_VARIABLES) {
    const { value, leaves } = specOf(analysis, variable);
    for (const { node, groups, conditions } of leaves) {
      if (node.type === "atom") found.push({ node, groups, conditions, atom: node.atom, variable, value });
    }
  }
  return found;
});

/** Without their defaults. Undefined unless all of IUSE is known. */
export const declaredFlagsOf = memoize((analysis: Analysis): ReadonlySet<string> | undefined => {
  const words = wholeValue(analysis, "IUSE")?.words;
  return words && new Set(words.map(({ text }) => withoutDefault(text)));
});

/** The repository, if every master was found: only then can it be said to lack something. */
export function completeRepository({ repository }: Analysis): Repository | undefined {
  return repository?.isComplete ? repository : undefined;
}

/** A finding on a name that nothing defines, with the closest of `known` as its fix. */
export function unknownName(value: Computed, part: Span, message: string, known: Iterable<string>): Finding {
  const meant = closestName(value.text.slice(part.pos, part.end), known);
  return findingOn(value, part, message + didYouMean(meant), (span) => changeTo(span, meant));
}

/** The words of RESTRICT that hold when `conditions` do and every other flag is off. */
export function restrictionsUnder(analysis: Analysis, conditions: readonly Condition[]): Set<string> {
  const enabled = new Set(conditions.filter(({ isNegated }) => !isNegated).map(({ flag }) => flag));
  const wordsOf = (node: SpecNode): string[] => {
    if (!isGroup(node)) return [node.text];
    const applies = !node.condition || enabled.has(node.condition.flag) !== node.condition.isNegated;
    return applies ? node.children.flatMap(wordsOf) : [];
  };
  return new Set(specOf(analysis, "RESTRICT").nodes.flatMap(wordsOf));
}

/** A finding on the source of `part` of a computed value. `fixes` is called only where that text stands verbatim. */
export function findingOn(value: Computed, part: Span, message: string, fixes?: (written: Span) => Fix[]): Finding {
  const { span, eclass } = value.originOf(part);
  return {
    span,
    message: eclass ? `${message} It comes from ${eclass}.eclass.` : message,
    fixes: fixes && (() => whereVerbatim(value, part, fixes)),
  };
}

/** What `make` gives for the place where `part` is written out; nothing if it comes from an expansion or an eclass. */
export function whereVerbatim<Item>(value: Computed, part: Span, make: (written: Span) => Item[]): Item[] {
  const { span, isVerbatim } = value.originOf(part);
  return span && isVerbatim ? make(span) : [];
}

/** The name in the variable's last global assignment; else the EAPI line, which stands for the ebuild. */
export function placeOfVariable({ syntax }: Analysis, name: string): Span | undefined {
  const assignment = syntax.assignmentsOf(name).findLast(({ inFunction }) => !inFunction);
  return assignment?.nameSpan ?? detectEapi(syntax.text).firstStatement;
}

export function replaceWith(text: string, isSafe: boolean, title = `Change to \`${text}\``): (written: Span) => Fix[] {
  return (written) => [{ title, isSafe, edits: [replace(written, text)] }];
}

export function removal({ source }: Analysis, isSafe: boolean): (written: Span) => Fix[] {
  const { text } = source;
  return (written) => offer(`Remove \`${text.slice(written.pos, written.end)}\``, [removeWord(text, written)], isSafe);
}

export function addition(analysis: Analysis, variable: MetadataKey, word: string, isSafe: boolean): Fix[] {
  const { syntax, eapi, evaluation } = analysis;
  // Where an eclass's value does not accumulate, a new assignment would wipe it out.
  const isFromEclass = syntax.assignmentsOf(variable).length === 0 && evaluation.metadata[variable].text.trim() !== "";
  if (isFromEclass && !eapi?.accumulatedVariables.includes(variable)) return [];
  const edit = addWordToVariable(syntax, variable, word);
  return offer(`Add \`${word}\` to ${variable}`, edit ? [edit] : [], isSafe);
}

/** Where a tool that runs during the build belongs. */
export function buildDependencyVariable({ eapi }: Analysis): DependencyVariable {
  return eapi?.bdepend ? "BDEPEND" : "DEPEND";
}

export function listInCode(words: Iterable<string>, conjunction: "and" | "or" = "and"): string {
  const items = [...words].map((word) => `\`${word}\``);
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

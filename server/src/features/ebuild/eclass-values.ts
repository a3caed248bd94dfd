import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import { getOrCompute, memoize } from "../../base/lazy";
import { escapeRegex } from "../../base/text";
import type { Eclass } from "../../repository/eclass";
import { visitNodes } from "../../shell/syntax-index";
import { literalOf } from "../../shell/words";
import { findFunction } from "./calls";
import { blocksOf } from "./eclass-blocks";
import { findVariableDoc } from "./eclass-items";

const CASE_SUBJECT = /^"?\$\{?(\w+)(?::?-[^}]*)?\}?"?$/;

export interface KnownValue {
  readonly value: string;
  /** Plain text. */
  readonly help?: string | undefined;
}

/** What an eclass variable may be set to, as far as the repository's own eclasses and profiles tell. */
export function valuesOfEclassVariable(analysis: Analysis, variable: string): KnownValue[] {
  const [, compat, use] = /^([A-Z]+)_COMPAT$|^USE_([A-Z]+)$/.exec(variable) ?? [];
  const language = compat ?? use;
  const implementations = language === undefined ? [] : implementationsOf(analysis, language);
  if (implementations.length > 0) return implementations;
  const item = findVariableDoc(analysis, variable);
  if (!item) return [];
  const listed = [...item.doc.description.matchAll(/^\s*[-*] +['"`]?([\w.+-]+)['"`]? +(?:-+|:) +(.*)/gm)];
  const help = new Map(listed.map(([, value = "", text]) => [value, text]));
  // Where the documentation lists the values, the other labels are ones that the eclass refuses.
  const values = help.size > 0 ? [...help.keys()] : caseLabelsOf(item.eclass, variable);
  return values.map((value) => ({ value, help: help.get(value) }));
}

/** Newest first, with free-threaded builds after the others. */
function implementationsOf({ repository, evaluation }: Analysis, language: string): KnownValue[] {
  if (!repository) return [];
  const described = [...repository.expandFlags().values()].flatMap(({ flag, group, description }) => {
    const isTarget = group === `${language}_TARGETS` || group === `${language}_SLOT`;
    return isTarget ? [{ value: flag.slice(group.length + 1), help: description }] : [];
  });
  // The profiles go on describing implementations that the eclass has dropped.
  const utilities = ["-utils-r1", "-utils"]
    .map((suffix) => repository.eclass(language.toLowerCase() + suffix))
    .find(Boolean);
  const supported = (utilities ? listedImplementationsOf(utilities, language) : [])
    .flatMap((element) => evaluation.expand(element))
    .filter(({ isKnown }) => isKnown)
    .map(({ text }) => ({ value: text, help: described.find(({ value }) => value === text)?.help }));
  const ranges = language === "PYTHON" ? repository.dialect.pythonCompatRanges : [];
  return [
    ...ranges.map((value) => ({ value, help: "This version and all later ones" })),
    ...(supported.length > 0 ? supported : described).sort(
      (left, right) =>
        Number(/\dt$/.test(left.value)) - Number(/\dt$/.test(right.value)) ||
        right.value.localeCompare(left.value, "en", { numeric: true }),
    ),
  ];
}

/** The values that a function's first argument may take, such as the test runners of `distutils_enable_tests`. */
export function valuesOfFirstArgument(analysis: Analysis, command: string): readonly string[] {
  const node = findFunction(analysis, command)?.definition.node;
  return node ? caseLabelsIn([node], "1") : [];
}

const knownWords = memoize<Eclass, Map<string, readonly string[]>>(() => new Map());

function listedImplementationsOf(utilities: Eclass, language: string): readonly string[] {
  const name = `_${language}_ALL_IMPLS`;
  return getOrCompute(knownWords(utilities), name, () => {
    const blocks = blocksOf(utilities, new RegExp(`\\b${name}=`, "g"), ")");
    const list = blocks.flatMap(({ syntax }) => syntax.assignmentsOf(name))[0]?.node?.value;
    return list?.type === "ArrayValue" ? list.elements.map(({ text }) => text) : [];
  });
}

function caseLabelsOf(eclass: Eclass, variable: string): readonly string[] {
  return getOrCompute(knownWords(eclass), variable, () => {
    const blocks = blocksOf(eclass, new RegExp(`\\bcase\\s+"?\\$\\{?${escapeRegex(variable)}\\b`, "g"), "esac");
    return caseLabelsIn(
      blocks.map(({ syntax }) => syntax.script),
      variable,
    );
  });
}

/** The plain labels of each `case ${VARIABLE} in`. One that dies on any other value has the whole list, and wins. */
function caseLabelsIn(roots: readonly bash.SyntaxNode[], variable: string): string[] {
  const cases: bash.Case[] = [];
  for (const root of roots) {
    visitNodes(root, (node) => {
      if (node.type === "Case" && CASE_SUBJECT.exec(node.word.text)?.[1] === variable) cases.push(node);
    });
  }
  const complete = cases.find(({ items }) => items.some((item) => item.pattern[0]?.text === "*" && dies(item)));
  return (complete ? [complete] : cases)
    .flatMap(({ items }) => items.filter((item) => !dies(item)))
    .flatMap(({ pattern }) => pattern.map((word) => literalOf(word) ?? ""))
    .filter((text) => /^\w[\w.+-]*$/.test(text));
}

function dies({ body }: bash.CaseItem): boolean {
  return body.commands.some(({ command }) => command.type === "Command" && command.name?.text === "die");
}

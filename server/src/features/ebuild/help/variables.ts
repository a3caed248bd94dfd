import type { Analysis, MetadataKey } from "../../../analysis/model";
import { lineAt } from "../../../base/positions";
import { findVariable } from "../../../pms/variables";
import type { VariableDoc } from "../../../repository/eclass-docs";
import { escapeMarkdown, inlineCode } from "../../markdown";
import { isWorthShowing, shorten, shownAssignment, shownValue } from "../computed-text";
import { argumentArraysOf, eclassesInScope, findVariableDoc } from "../eclass-items";
import type { MentionOf } from "../mentions";
import { expandAt, localDeclaration } from "../scope";
import {
  availabilityNote,
  deprecationNote,
  ebuildCode,
  eclassText,
  originNote,
  referenceLink,
  type Paragraphs,
} from "./documentation";
import { describeKeywords } from "./keywords";
import { describeValueInRun } from "./run-values";

const MAX_INLINE_LENGTH = 200;

/** The value comes first, as the help is read once and the value every day. */
export function describeVariable(analysis: Analysis, name: string, eclass?: string): Paragraphs {
  const value = valueOf(analysis, name);
  const help = helpOf(analysis, name, eclass);
  return value.length > 0 ? [...value, ...help] : help.length > 0 ? [ebuildCode(name), ...help] : [];
}

/** With what the place tells: that the name is a local, or what `${PV/_/-}` yields. */
export function describeVariableAt(analysis: Analysis, mention: MentionOf<"variable">): Paragraphs {
  const { name, syntax, inFunction, expansion, span } = mention;
  const local = localDeclaration(syntax, name, inFunction);
  const inRun = describeValueInRun(analysis, mention, local !== undefined);
  if (local) {
    const line = lineAt(analysis.source.text, local.nameSpan.pos);
    const written = analysis.source.text.slice(line.pos, line.end).trim().replace(/=\($/, "=( … )");
    const isSetOnce = syntax
      .assignmentsOf(name)
      .every((other) => other === local || other.inFunction !== local.inFunction);
    const word = local.node?.value.type === "Word" && isSetOnce ? local.node.value : undefined;
    const value = !inRun && word?.text.includes("$") ? resultOf(analysis, word.text, word.pos) : undefined;
    const help = helpOf(analysis, name);
    if (!value && help.length === 0 && local.nameSpan.pos === span.pos) return [];
    return [ebuildCode(shorten(written, MAX_INLINE_LENGTH)), value && `Its value is ${value}.`, inRun, ...help];
  }
  const isChanged = expansion && (expansion.operation ?? expansion.prefix ?? /\d/.test(expansion.index?.text ?? ""));
  const result = isChanged ? resultOf(analysis, `"${expansion.text}"`, expansion.pos) : undefined;
  const here = isChanged && result ? `${inlineCode(expansion.text)} is ${result}` : undefined;
  const table = name === "KEYWORDS" && !expansion ? describeKeywords(analysis) : [];
  if (table.length > 0) return [...table, ...helpOf(analysis, name)];
  return [inRun ?? here, ...describeVariable(analysis, name)];
}

function resultOf(analysis: Analysis, shellText: string, offset: number): string | undefined {
  const values = expandAt(analysis, shellText, offset);
  if (values.length === 0 || values.some(({ isKnown }) => !isKnown)) return undefined;
  const text = values.map((value) => shownValue(value, MAX_INLINE_LENGTH)).join(" ");
  return text === "" ? "empty" : inlineCode(shorten(text, MAX_INLINE_LENGTH));
}

function valueOf({ evaluation, eapi, syntax }: Analysis, name: string): Paragraphs {
  const isAccumulated = eapi?.accumulatedVariables.includes(name) ?? false;
  const total = isAccumulated ? evaluation.metadata[name as MetadataKey] : undefined;
  const value = total?.words.length ? total : evaluation.variable(name);
  if (!value || !isWorthShowing(name, value) || name === "EBUILD_PHASE") return [];
  const adders = new Set(total?.words.flatMap((word) => total.originOf(word).eclass ?? []));
  const isSetLater = syntax.recovered
    .assignmentsOf(name)
    .some(({ inFunction, kind }) => inFunction && kind !== "prefix" && kind !== "local");
  return [
    ebuildCode(shownAssignment(name, value)),
    adders.size > 0 &&
      `With what is added by ${[...adders].map((eclass) => `${escapeMarkdown(eclass)}.eclass`).join(", ")}.`,
    isSetLater && "This is its value in global scope; a function sets it too.",
  ];
}

function helpOf(analysis: Analysis, name: string, eclass?: string): Paragraphs {
  const builtin = findVariable(name);
  if (builtin) return [availabilityNote(analysis, builtin), builtin.help, referenceLink(builtin.link)];
  const item = findVariableDoc(analysis, name, eclass);
  const reader = item?.isInScope
    ? undefined
    : eclassesInScope(analysis).find((other) => argumentArraysOf(other).includes(name));
  if (reader) {
    const functions = reader.syntax.references.flatMap(
      (reference) => (reference.name === name && reference.inFunction?.name) || [],
    );
    return [
      `Arguments for ${[...new Set(functions)].map(inlineCode).join(", ")} of ${escapeMarkdown(reader.name)}.eclass.`,
    ];
  }
  // Names such as MY_PV or BUILD_DIR are documented by some eclass, which has nothing to do with the file's own.
  const isOwn = analysis.syntax.recovered.assignmentsOf(name).length > 0;
  if (!item || (!item.isInScope && isOwn && !name.toLowerCase().includes(item.eclass.name.split("-")[0] ?? "")))
    return [];
  return [originNote(item, traitsOf(item.doc)), deprecationNote(item.doc), eclassText(item.doc.description)];
}

function traitsOf(doc: VariableDoc): Paragraphs {
  return [
    doc.isRequired && "required",
    doc.isPreInherit && "set it before the inherit",
    doc.isUserVariable && "for users to set, not ebuilds",
    doc.isOutputVariable && "set by the eclass",
    doc.defaultValue && `default ${inlineCode(doc.defaultValue)}`,
  ];
}

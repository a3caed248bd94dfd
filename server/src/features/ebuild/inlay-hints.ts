import type { InlayHint } from "vscode-languageserver-types";
import type { Analysis } from "../../analysis/model";
import { groupBy } from "../../base/lists";
import { lineAt, positionAt } from "../../base/positions";
import { encloses, type Span } from "../../base/source-file";
import { isSpecVariable, parseDependencySpec } from "../../pms/dependency-spec";
import { leavesOf } from "../../pms/dependency-tree";
import { LATEST_EAPI } from "../../pms/eapi";
import { UNKNOWN_MARK } from "../../shell/unknown-mark";
import { literalOf } from "../../shell/words";
import { describeChosenUse, valuesAt } from "../dry-run/runs";
import { shortText } from "../dry-run/words";
import { shorten, shownValue } from "./computed-text";

const MAX_HINT_LENGTH = 60;
const MAX_TOOLTIP_LENGTH = 1000;
const FLAG_PRINTERS = ["use_enable", "use_with", "usev", "usex"];

interface Hint {
  readonly offset: number;
  readonly label: string;
  readonly tooltip: string;
}

export function inlayHints(analysis: Analysis): InlayHint[] {
  return [...assignedValues(analysis), ...distfileNames(analysis), ...flagExpansions(analysis)]
    .sort((left, right) => left.offset - right.offset)
    .map(({ offset, label, tooltip }) => ({
      position: positionAt(analysis.source, offset),
      label: shorten(label, MAX_HINT_LENGTH),
      tooltip,
      paddingLeft: true,
    }));
}

/** After the one-line assignment that gave a variable its final value, unless the text already shows it. */
function assignedValues({ syntax, evaluation, source }: Analysis): Hint[] {
  return syntax.recovered.assignments.flatMap(({ name, node, nameSpan, inFunction }) => {
    if (inFunction || node?.value.type !== "Word" || node.index || !/[$`]/.test(node.text) || node.text.includes("\n"))
      return [];
    const value = isSpecVariable(name) || name === "IUSE" ? undefined : evaluation.variable(name);
    const isFinal = value?.assignedAt?.path === source.path && encloses(value.assignedAt.span, nameSpan);
    if (!value?.isKnown || !isFinal || value.text.includes("\n")) return [];
    if (syntax.recovered.nodesAt(node.pos).some(({ type }) => /For$|^While$/.test(type))) return [];
    const text = shownValue(value, MAX_TOOLTIP_LENGTH);
    const isAsWritten = text === node.value.text.replaceAll('"', "").replace(/\$(\w+)/g, "${$1}");
    return isAsWritten ? [] : [{ offset: node.end, label: `= ${text === "" ? '""' : text}`, tooltip: text }];
  });
}

/** At the end of each line of SRC_URI whose file name is computed. */
function distfileNames({ evaluation, source, eapi = LATEST_EAPI }: Analysis): Hint[] {
  const value = evaluation.metadata.SRC_URI;
  const files = leavesOf(parseDependencySpec(value.text, "SRC_URI", eapi).nodes).flatMap(({ node }) => {
    const { span, eclass } = node.type === "uri" ? value.originOf(node.rename ?? node) : {};
    return node.type === "uri" && span && !eclass ? [{ node, line: lineAt(source.text, span.end) }] : [];
  });
  return [...groupBy(files, ({ line }) => line.pos).values()].flatMap(([only, ...others]) => {
    if (!only || others.length > 0 || source.text.slice(only.line.pos, only.line.end).includes(only.node.fileName))
      return [];
    return [{ offset: only.line.end, label: only.node.fileName, tooltip: only.node.uri ?? only.node.fileName }];
  });
}

/** Each outermost `$( )` in a function that asks about a flag, by a helper or by an eclass's function. */
export function flagSubstitutions({ syntax: { recovered }, evaluation }: Analysis): Span[] {
  const flags = new Set(evaluation.metadata.IUSE.words.map(({ text }) => text.replace(/^[-+]/, "")));
  const substitutions = recovered.commands.flatMap(({ name = "", args, node, inFunction }) => {
    const asksAboutFlag =
      FLAG_PRINTERS.includes(name) || args.some((word) => flags.has(literalOf(word)?.replace(/^!/, "") ?? ""));
    if (!inFunction || !asksAboutFlag) return [];
    return recovered.nodesAt(node.pos).find(({ type }) => type === "CommandExpansion") ?? [];
  });
  return [...new Set(substitutions)];
}

/** After `$(use_enable ssl)` and its like, what the dry run makes of it. */
function flagExpansions(analysis: Analysis): Hint[] {
  return flagSubstitutions(analysis).flatMap(({ pos, end }) => {
    const values = valuesAt(analysis, pos);
    if (values.every((value) => value.includes(UNKNOWN_MARK))) return [];
    const text = values.map((value) => shortText(analysis, value).replace(/\s+/g, " ") || '""').join(" | ");
    const tooltip = `${shorten(text, MAX_TOOLTIP_LENGTH)}, ${describeChosenUse(analysis)}`;
    return [{ offset: end, label: `= ${text}`, tooltip }];
  });
}

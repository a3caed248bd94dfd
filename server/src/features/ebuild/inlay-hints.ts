import type { InlayHint } from "vscode-languageserver-types";
import type { Analysis } from "../../analysis/model";
import { groupBy } from "../../base/lazy";
import { lineAt, positionAt } from "../../base/positions";
import { encloses } from "../../base/source-file";
import { isSpecVariable, parseDependencySpec } from "../../pms/dependency-spec";
import { leavesOf } from "../../pms/dependency-tree";
import { LATEST_EAPI } from "../../pms/eapi";
import { shorten, shownValue } from "./computed-text";

const MAX_HINT_LENGTH = 60;
const MAX_TOOLTIP_LENGTH = 1000;

interface Hint {
  readonly offset: number;
  readonly label: string;
  readonly tooltip: string;
}

export function inlayHints(analysis: Analysis): InlayHint[] {
  return [...assignedValues(analysis), ...distfileNames(analysis)]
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

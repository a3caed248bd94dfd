import type * as bash from "unbash";
import { createAnalysis } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { lineAt } from "../../base/positions";
import type { Span, SpanEdit } from "../../base/source-file";
import { DEPENDENCY_VARIABLES } from "../../pms/dependency-spec";
import { devmanualLink } from "../../pms/reference-links";
import type { CommandCall, VariableAssignment } from "../../shell/syntax-model";
import { insertAt, removeLines } from "../../changes/edits";
import { linesWithComment, statementAround } from "../edits/move";
import { listInCode } from "../evaluated/values";
import type { Fix, Rule } from "../rule";
import { appendToString, offer } from "../source/fixes";
import { withDistutils } from "../source/python/distutils";
import { globalValuesOf, nameSpanOf, referencesIn, replacesValue, topLevelAssignments } from "../source/queries";

const LISTS = [...DEPENDENCY_VARIABLES, "IUSE", "REQUIRED_USE", "RESTRICT"] as const;
const MAX_NAMED_WORDS = 3;

export const overwrittenDependencies: Rule = {
  code: "OverwrittenDependencies",
  severity: "warning",
  needs: "evaluation",
  help:
    "An assignment with `=` throws away dependencies, flags or restrictions that were added earlier in the ebuild. " +
    "They may come from a function such as `distutils_enable_tests`, from `+=` or from an `if` block. The package " +
    "manager only preserves the values that an eclass sets while it is being inherited. Use `+=`, or move the " +
    "assignment up.",
  fixHelp: "Moves the call below the assignments, or appends with `+=`.",
  example: {
    wrong: withDistutils('distutils_enable_tests pytest\nBDEPEND="virtual/pkgconfig"'),
    right: withDistutils('BDEPEND="virtual/pkgconfig"\ndistutils_enable_tests pytest'),
  },
  reference: devmanualLink("general-concepts/dependencies"),
  *ebuild(analysis) {
    const { syntax } = analysis;
    const reported = new Set<CommandCall>();
    for (const assignment of topLevelAssignments(syntax)) {
      const name = LISTS.find((list) => list === assignment.name);
      if (!name || !replacesValue(syntax, assignment)) continue;
      const earlier = globalValuesOf(syntax, name).filter(({ node }) => node.pos < assignment.pos);
      // Two plain assignments are the business of VariableShadowed.
      if (earlier.some(({ node, isConditional }) => !isConditional && replacesValue(syntax, node))) continue;
      // A cheap guess, which `lostWords` confirms.
      const calls = callsAbove(analysis, assignment).filter((each) => settersBeside(analysis, each, name).length > 0);
      const setsItself = (each: CommandCall) =>
        settersBeside(analysis, each, name).some(({ inFunction }) => inFunction?.name === each.name);
      const mayBeIndirect = earlier.length === 0 && analysis.eapi?.accumulatedVariables.includes(name);
      const call = calls.findLast(setsItself) ?? (mayBeIndirect ? calls.at(-1) : undefined);
      const cause = call?.nameSpan ?? earlier.at(-1)?.nameSpan;
      if (!cause || (call && reported.has(call))) continue;
      const lost = lostWords(analysis, name, assignment);
      if (lost.length === 0) continue;
      if (call) reported.add(call);
      const named =
        listInCode(lost.slice(0, MAX_NAMED_WORDS)) + (lost.length > MAX_NAMED_WORDS ? ", among others" : "");
      const move = call ? moveBelowLists(analysis, call) : [];
      const advice = move.length > 0 ? `Move \`${call?.name}\` below it.` : "Append with `+=`.";
      yield {
        span: nameSpanOf(assignment),
        message: `This replaces what was added to ${name} above, and so loses ${named}. ${advice}`,
        related: [{ span: cause, message: "Added here" }],
        fixes: (): Fix[] => [
          ...offer(`Move \`${call?.name}\` down`, move),
          ...offer("Append with `+=`", appendToString(assignment)),
        ],
      };
    }
  },
};

/** A call that fills a variable runs in a subshell, and sets nothing. */
function callsAbove({ syntax, evaluation }: Analysis, { pos }: Span): CommandCall[] {
  return syntax.commands.filter(({ name, node, inFunction }) => {
    if (inFunction || node.pos > pos || !name || !evaluation.definesFunction(name)) return false;
    return !syntax.nodesAt(node.pos).some(({ type }) => type === "CommandExpansion");
  });
}

/** The assignments of `variable` in the functions of the file that defines what is called. */
function settersBeside({ syntax, evaluation }: Analysis, call: CommandCall, variable: string): VariableAssignment[] {
  const eclass = evaluation.functions().get(call.name ?? "")?.eclass;
  const home = evaluation.eclasses.find(({ name }) => name === eclass)?.syntax ?? syntax;
  return home.assignmentsOf(variable).filter(({ inFunction, kind }) => inFunction && kind !== "local");
}

/** Sources the ebuild as far as the assignment, to see what the variable held there. */
function lostWords(analysis: Analysis, name: (typeof LISTS)[number], assignment: bash.Assignment): string[] {
  const { workspace, source, syntax, evaluation } = analysis;
  const final = evaluation.metadata[name];
  const text = source.text.slice(0, statementAround(syntax, assignment).pos);
  const before = createAnalysis(workspace, { ...source, text }).evaluation;
  if (!final.isKnown || !before.isComplete) return [];
  const essence = (word: string) => word.replace(/^[+-]|\[.*/g, "");
  const kept = new Set(final.words.map((word) => essence(word.text)));
  const words = before
    .variable(name)
    ?.words.filter(({ text, isKnown }) => isKnown && /^[^()|]*[^()|?]$/.test(essence(text)));
  return [...new Set(words?.map((word) => essence(word.text)))].filter((word) => !kept.has(word));
}

/** No edit if the call is under a condition, or if the lines that it would pass may read what it sets. */
function moveBelowLists(analysis: Analysis, call: CommandCall): SpanEdit[] {
  const { syntax } = analysis;
  const lines = linesWithComment(syntax.text, call.node);
  const lists = LISTS.flatMap((name) => globalValuesOf(syntax, name));
  const end = Math.max(...lists.map(({ node }) => statementAround(syntax, node).end));
  const isNeededAbove = referencesIn(syntax, { pos: call.node.end, end }).some(
    ({ name }) => !LISTS.some((list) => list === name) && settersBeside(analysis, call, name).length > 0,
  );
  if (!lines || call.isConditional || isNeededAbove) return [];
  const moved = `\n\n${syntax.text.slice(lines.pos, lines.end)}`;
  return [removeLines(syntax.text, lines), insertAt(lineAt(syntax.text, end).end, moved)];
}

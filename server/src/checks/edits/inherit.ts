import { lineAt } from "../../base/positions";
import { encloses, type Span, type SpanEdit } from "../../base/source-file";
import type { CommandCall, Syntax } from "../../shell/syntax-model";
import { insertAt, removeLines, removeWord } from "../../changes/edits";
import { statementAround } from "./move";

/**
 * Makes the file inherit `name`: on its `inherit` line if that follows the assignments of `preInheritVariables`, else
 * on a new one. No edit when the file already names it.
 */
export function addInherit(syntax: Syntax, name: string, preInheritVariables: readonly string[] = []): SpanEdit[] {
  const calls = syntax.callsOf("inherit").filter((call) => !call.inFunction && !call.isConditional);
  if (calls.some((call) => call.args.some((arg) => arg.value === name))) return [];
  const settings = ["EAPI", ...preInheritVariables]
    .flatMap((variable) => syntax.assignmentsOf(variable))
    .filter((assignment) => !assignment.inFunction);
  const earliest = Math.max(0, ...settings.map(({ nameSpan }) => statementAround(syntax, nameSpan).end));
  const call = calls.find(({ node }) => node.pos >= earliest);
  if (call) return [addArgument(call, name)];
  if (earliest > 0) return [insertAt(lineAt(syntax.text, earliest).end, `\n\ninherit ${name}`)];
  const header = /^(?:#.*\n)*\n?/.exec(syntax.text)?.[0] ?? "";
  return [insertAt(header.length, `inherit ${name}\n\n`)];
}

/** Removes the eclass named at `argument`, with its `inherit` if that would be empty. No edit if a block would be. */
export function removeInherit(syntax: Syntax, argument: Span): SpanEdit[] {
  const call = syntax.callsOf("inherit").find(({ node }) => encloses(node, argument));
  const word = call?.args.find((arg) => encloses(arg, argument));
  if (!call || !word) return [];
  if (call.args.length === 1) return removeCommand(syntax, call.node);
  const previous = call.args[call.args.indexOf(word) - 1] ?? call.nameSpan;
  const isOnContinuedLine = syntax.text.slice(previous.end, word.pos).includes("\\");
  const endsItsLine = /^[ \t]*(\\?\n|$)/.test(syntax.text.slice(word.end));
  return [
    isOnContinuedLine && endsItsLine ? { pos: previous.end, end: word.end, text: "" } : removeWord(syntax.text, word),
  ];
}

/** Removes a command that has its lines to itself. No edit if it shares them, or is all that its block holds. */
export function removeCommand(syntax: Syntax, command: Span): SpanEdit[] {
  const { text } = syntax;
  const before = text.slice(lineAt(text, command.pos).pos, command.pos);
  const after = text.slice(command.end, lineAt(text, command.end).end);
  if (before.trim() !== "" || after.trim() !== "") return [];
  const nodes = syntax.nodesAt(command.pos);
  const statement = nodes.findLast((node) => node.type === "Statement");
  const block = nodes.findLast((node) => node.type === "CompoundList");
  if (!statement || !encloses(command, statement) || block?.commands.length === 1) return [];
  return [removeLines(text, command)];
}

// A later eclass overrides the phases of an earlier one, so only a list that is sorted is kept so.
function addArgument({ args, nameSpan }: CommandCall, name: string): SpanEdit {
  const isSorted = args.every((arg, index) => (args[index - 1]?.text ?? "") <= arg.text);
  const next = isSorted ? args.find((arg) => arg.text > name) : undefined;
  return next ? insertAt(next.pos, `${name} `) : insertAt((args.at(-1) ?? nameSpan).end, ` ${name}`);
}

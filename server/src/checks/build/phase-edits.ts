import type { Analysis } from "../../analysis/model";
import { lineAt } from "../../base/positions";
import { encloses, type SpanEdit } from "../../base/source-file";
import type { CommandCall, FunctionDefinition, Syntax } from "../../shell/syntax-model";
import { indentationAt, insertAt, removeLines, replace } from "../../changes/edits";
import { removeCommand } from "../edits/inherit";
import { linesWithComment } from "../edits/move";
import { hasFunction } from "../source/queries";

/** The ebuild's definition of a function, if that is the one in force. */
export function ownFunction({ syntax, evaluation }: Analysis, name: string): FunctionDefinition | undefined {
  const defined = hasFunction(syntax, name) ? evaluation.functions().get(name) : undefined;
  if (!defined || defined.eclass !== undefined) return undefined;
  return syntax.functions.find((each) => each.name === name && encloses(each.nameSpan, defined.span));
}

export function callsIn(syntax: Syntax, definition: FunctionDefinition): CommandCall[] {
  return syntax.commands.filter(({ node }) => encloses(definition.node, node));
}

/** Adds a command to a function, on a line of its own unless the function is written on one. */
export function addCommand(
  text: string,
  { node }: FunctionDefinition,
  command: string,
  at: "start" | "end",
): SpanEdit[] {
  const { body } = node;
  const statements = body.type === "BraceGroup" ? body.body.commands : [];
  const [first] = statements;
  const last = statements.at(-1);
  if (!first || !last) return [];
  const opening = lineAt(text, body.pos);
  const closing = lineAt(text, body.end - 1);
  const line = `\n${indentationAt(text, first.pos)}${command}`;
  if (at === "start")
    return [first.pos > opening.end ? insertAt(opening.end, line) : insertAt(first.pos, `${command}; `)];
  return [
    last.pos < closing.pos && text.slice(closing.pos, body.end - 1).trim() === ""
      ? insertAt(closing.pos - 1, line)
      : insertAt(body.end - 1, `${command}; `),
  ];
}

/** Defines a phase, above those that run later. */
export function addPhase({ syntax, eapi }: Analysis, phase: string, commands: readonly string[]): SpanEdit[] {
  const { text } = syntax;
  const order: readonly string[] = eapi?.phases ?? [];
  const definition = `${phase}() {\n${commands.map((command) => `\t${command}\n`).join("")}}\n`;
  const later = syntax.functions.find(({ name }) => order.indexOf(name) > order.indexOf(phase));
  const isTopLevel = later && syntax.script.commands.some(({ pos }) => pos === later.node.pos);
  const lines = isTopLevel ? linesWithComment(text, later.node) : undefined;
  return [
    lines
      ? insertAt(lines.pos, `${definition}\n`)
      : insertAt(text.length, `${text.endsWith("\n") ? "" : "\n"}\n${definition}`),
  ];
}

/** Adds a command to the ebuild's phase. A phase that has to be defined first calls the one that it hides. */
export function addToPhase(analysis: Analysis, phase: string, command: string, at: "start" | "end"): SpanEdit[] {
  const own = ownFunction(analysis, phase);
  if (own) return addCommand(analysis.syntax.text, own, command, at);
  const inherited = analysis.evaluation.exportedPhases.get(phase);
  return addPhase(analysis, phase, inherited ? [inherited, command] : [command]);
}

/** Makes the ebuild's phase call `target`. That takes the place of `default`, whose work it does or replaces. */
export function callInPhase({ syntax }: Analysis, phase: FunctionDefinition, target: string): SpanEdit[] {
  const standIns = ["default", `default_${phase.name}`, ...(phase.name === "src_prepare" ? ["eapply_user"] : [])];
  const standIn = callsIn(syntax, phase).find(
    ({ name, isConditional }) => !isConditional && standIns.includes(name ?? ""),
  );
  if (standIn && phase.name.startsWith("src_")) return [replace(standIn.nameSpan, target)];
  // These phases gather the arguments first.
  return addCommand(syntax.text, phase, target, /^src_(configure|compile)$/.test(phase.name) ? "end" : "start");
}

/** Moves a command that is a statement of its function to the end of another phase. */
export function moveToPhase(analysis: Analysis, call: CommandCall, phase: string): SpanEdit[] {
  const { syntax, evaluation } = analysis;
  const { text } = syntax;
  const from = call.inFunction?.node;
  const statements = from?.body.type === "BraceGroup" ? from.body.body.commands : [];
  if (!from || !statements.some(({ command }) => command === call.node)) return [];
  if (statements.length === 1 && !ownFunction(analysis, phase)) {
    const inherited = evaluation.exportedPhases.get(phase);
    const callsInherited = inherited ? addCommand(text, call.inFunction, inherited, "start") : [];
    return [replace(call.inFunction.nameSpan, phase), ...callsInherited];
  }
  const whole = statements.length === 1 && linesWithComment(text, from);
  const removal = whole ? [removeLines(text, whole)] : removeCommand(syntax, call.node);
  const addition = addToPhase(analysis, phase, text.slice(call.node.pos, call.node.end), "end");
  return removal.length > 0 && addition.length > 0 ? [...removal, ...addition] : [];
}

import type * as bash from "unbash";
import type { SpanEdit } from "../../base/source-file";
import type { CommandCall, Syntax } from "../../shell/syntax-model";

/** Where more may be written on the command's last line: a here-document's body comes after that. */
export function endOfWords({ prefix, name, suffix, pos }: bash.Command): number {
  const last = suffix.at(-1) ?? name ?? prefix.at(-1);
  return (last?.type === "HereDoc" ? last.delimiter : last)?.end ?? pos;
}

/** The `die` of `command || die`, where that is the whole list. */
export function dieAfter(syntax: Syntax, command: bash.Command): bash.Command | undefined {
  const list = syntax.parentOf(command);
  if (list?.type !== "AndOr" || list.operators.join() !== "||") return undefined;
  const [first, second] = list.commands;
  return first === command && second?.type === "Command" && second.name?.text === "die" ? second : undefined;
}

export function removeDie(command: bash.Command, die: bash.Command): SpanEdit {
  return { pos: endOfWords(command), end: endOfWords(die), text: "" };
}

const READS_STATUS = /^(assert|pipestatus)\b|^(eend|return|exit)[ \t]*($|[;\n])|^[^\n]*(\$\{?\?|PIPESTATUS)/;

/** Whether anything looks at how `node` ended, or at its output, so that a failure may be expected. */
export function isOutcomeUsed(syntax: Syntax, node: bash.SyntaxNode, callers = new Set<string>()): boolean {
  const parent = syntax.parentOf(node);
  if (!parent) return false;
  switch (parent.type) {
    case "Pipeline":
    case "CommandExpansion":
    case "ProcessSubstitution":
      return true;
    case "AndOr":
      return parent.commands.at(-1) !== node || isOutcomeUsed(syntax, parent, callers);
    case "Statement":
      return parent.background === true || isOutcomeUsed(syntax, parent, callers);
    case "If":
    case "Elif":
    case "While":
      return parent.clause === node || isOutcomeUsed(syntax, parent, callers);
    case "Script":
    case "CompoundList": {
      const next = parent.commands.find(({ pos }) => pos > node.pos);
      return next ? READS_STATUS.test(syntax.text.slice(next.pos, next.end)) : isOutcomeUsed(syntax, parent, callers);
    }
    case "Function": {
      const name = parent.name.value;
      if (callers.has(name)) return false;
      callers.add(name);
      return syntax.callsOf(name).some((call) => isOutcomeUsed(syntax, call.node, callers));
    }
    default:
      return isOutcomeUsed(syntax, parent, callers);
  }
}

/** In a function that is run under `nonfatal`, helpers return where they would die. */
export function mayBeNonfatal(syntax: Syntax, { inFunction }: CommandCall): boolean {
  return syntax.callsOf("nonfatal").some(({ args }) => args[0]?.text === inFunction?.name);
}

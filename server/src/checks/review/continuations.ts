import type * as bash from "unbash";
import { memoize } from "../../base/lazy";
import { lineAt } from "../../base/positions";
import { encloses, matchesIn, type Span } from "../../base/source-file";
import { visitNodes } from "../../shell/syntax-index";
import type { Syntax } from "../../shell/syntax-model";
import { indentationAt } from "../../changes/edits";
import { endOfWords } from "./statements";

/** A place where bash ends a command that was meant to go on. */
export interface Cut {
  readonly cause: "blank" | "comment" | "no-backslash";
  /** The first piece of the command, which may be cut more than once. */
  readonly head: bash.Command;
  readonly before: bash.Command;
  readonly after: bash.Command;
  /** From the last word before the cut to the first after it. */
  readonly gap: Span;
}

const OPTION = /^["']?--?[A-Za-z$]|^"?\$\((use_enable|use_with|meson_use|meson_feature)\s/;
const TAKES_VARIABLES = /^(emake|econf|make)$/;
const USUAL_TARGET = /^(all|install|check|test)$/;
const TAKES_TWO_OPERANDS = /^(mv|cp|optfeature)$/;
const SED_SCRIPT_OPTION = /^-[Ernsz]*[ef]$/;
const MAY_BE_SEVERAL = /[$*?{]/;

/** Each backslash that escapes a blank where it was meant to escape the newline, with the rest of its line. */
export const escapedBlanksOf = memoize((syntax: Syntax): Span[] =>
  matchesIn(syntax.text, /(?<!\\)\\[ \t]+$|(?<=[ \t])\\[ \t]+#.*/gm).filter(({ pos }) => {
    const nodes = syntax.nodesAt(pos + 1).filter((node) => node.pos <= pos && pos < node.end);
    const [holder, word] = nodes.filter(({ type }) => type !== "Literal").slice(-2);
    return word?.type === "Word" && (holder?.type === "Command" || holder?.type === "ArrayValue");
  }),
);

/** In functions only: in global scope, the stray piece is an error of sourcing. */
export const cutsOf = memoize((syntax: Syntax): Cut[] => {
  const cuts: Cut[] = [];
  for (const { node: definition, inFunction } of syntax.functions) {
    if (inFunction) continue;
    visitNodes(definition, (node) => {
      if (node.type === "CompoundList") cuts.push(...cutsIn(syntax, node.commands));
    });
  }
  return cuts;
});

/** Whatever else seems wrong with such a piece follows from the cut. */
export function isPieceOfCommand(syntax: Syntax, command: bash.Command): boolean {
  return cutsOf(syntax).some(({ before, after }) => before === command || after === command);
}

export function commentsIn(syntax: Syntax, span: Span): Span[] {
  return syntax.comments.filter((comment) => encloses(span, comment));
}

function cutsIn(syntax: Syntax, statements: readonly bash.Statement[]): Cut[] {
  const cuts: Cut[] = [];
  for (let index = 1; index < statements.length; index++) {
    const before = outerCommand(statements[index - 1]?.command, -1);
    const after = outerCommand(statements[index]?.command, 0);
    if (!before || !after || before.redirects.some(({ type }) => type === "HereDoc")) continue;
    const previous = cuts.at(-1);
    const head = previous?.after === before ? previous.head : before;
    const pieces = { head, before, after, gap: { pos: endOfWords(before), end: after.pos } };
    const cause = causeOf(syntax, pieces);
    if (cause) cuts.push({ ...pieces, cause });
  }
  return cuts;
}

/** The first or last command of a list or pipeline, if it is a simple one. */
function outerCommand(node: bash.SyntaxNode | undefined, side: 0 | -1): bash.Command | undefined {
  if (node?.type === "AndOr" || node?.type === "Pipeline") return outerCommand(node.commands.at(side), side);
  return node?.type === "Command" ? node : undefined;
}

function causeOf(syntax: Syntax, { head, before, after, gap }: Omit<Cut, "cause">): Cut["cause"] | undefined {
  const { text } = syntax;
  const between = text.slice(gap.pos, gap.end);
  if (!/^[ \t]*(\\?\n|#)/.test(between)) return undefined;
  const lastLine = lineAt(text, gap.pos);
  if (escapedBlanksOf(syntax).some(({ end }) => end === lastLine.end)) return "blank";

  const isDeeper = indentationAt(text, after.pos).length > indentationAt(text, head.pos).length;
  const isOption = OPTION.test(after.name?.text ?? "");
  const isContinued = /^[ \t]*(\\\n[ \t]*#|#.*\\\n)/.test(between);
  const isAdjacent = !/\n[ \t]*\n/.test(between);
  const losesEnvironment = !before.name && after.name !== undefined && between.trimStart().startsWith("\\");
  const isUnfinished = () => head === before && lacksOperand(syntax, before);
  if (isContinued && (isOption || (isAdjacent && (isDeeper || losesEnvironment || isUnfinished())))) return "comment";

  if (!before.name && head === before) return undefined;
  const isArgument = isDeeper && isAdjacent && (isUnfinished() || setsBuildVariable(head, after));
  if (!isOption && !isArgument) return undefined;
  return between.includes("#") ? "comment" : "no-backslash";
}

function setsBuildVariable(head: bash.Command, { name, prefix, args }: bash.Command): boolean {
  return (
    TAKES_VARIABLES.test(head.name?.text ?? "") &&
    prefix.length > 0 &&
    (!name || (args.length === 0 && USUAL_TARGET.test(name.text)))
  );
}

/** The dry run counts the arguments of helpers. */
function lacksOperand(syntax: Syntax, command: bash.Command): boolean {
  const words = command.args.map(({ text }) => text);
  const isSed = command.name?.text === "sed";
  const isScript = (index: number) => isSed && SED_SCRIPT_OPTION.test(words[index - 1] ?? "");
  const operands = words.filter((word, index) => !word.startsWith("-") && !isScript(index));
  if (command.redirects.length > 0 || syntax.parentOf(command)?.type === "Pipeline") return false;
  if (operands.some((word) => MAY_BE_SEVERAL.test(word.replace(/'[^']*'|"[^"@]*"/g, "")))) return false;
  if (!isSed) return TAKES_TWO_OPERANDS.test(command.name?.text ?? "") && operands.length < 2;
  return (
    operands.length < (words.some((word) => SED_SCRIPT_OPTION.test(word) || /^(-e|--expression=)/.test(word)) ? 1 : 2)
  );
}

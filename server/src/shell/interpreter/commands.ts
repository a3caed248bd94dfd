import type * as bash from "unbash";
import { compileAssignment, withTemporaryAssignments, type ExpandAssignment } from "./assignments";
import { declare, isDeclarationCommand, type Operand } from "./builtins/declare";
import { findBuiltin } from "./builtins/table";
import { compileAllFields, compileFields } from "./expansion";
import { finishCommand } from "./failures";
import { withRedirections } from "./redirections";
import { callFunction } from "./scopes";
import {
  loseTrack,
  print,
  printMessage,
  siteOf,
  UNKNOWN_STATUS,
  type Run,
  type Shell,
  type Status,
  type Unit,
} from "./state";
import { concat, EMPTY, plain, UNKNOWN, type Site, type Value } from "./value";

/** Their failure comes with no message of their own. */
const FAILS_SILENTLY = new Set(["false", "return", "exit", "eval", "command", "builtin"]);

export function enter(shell: Shell, site: Site | undefined): void {
  if (!site) return;
  shell.site = site;
  if (site.file === shell.surroundings.tracedFile) shell.tracedSite = site;
}

export function compileSimpleCommand(unit: Unit, node: bash.Command): Run {
  const site = siteOf(unit, node);
  const assignments = node.prefix
    .filter((item) => item.type === "Assignment")
    .map((item) => compileAssignment(unit, item));
  const { name } = node;
  const run = !name
    ? compileAssignmentsAlone(unit, node, assignments)
    : isDeclarationCommand(name.text)
      ? compileDeclaration(unit, node, name.text, assignments)
      : compileCall(unit, node, name, assignments);
  return (shell) => {
    enter(shell, site);
    shell.substitutionStatus = 0;
    return finishCommand(shell, run(shell));
  };
}

function compileAssignmentsAlone(unit: Unit, node: bash.Command, assignments: readonly ExpandAssignment[]): Run {
  const redirect = withRedirections(unit, node.redirects, (shell) => shell.substitutionStatus);
  const entersPosixMode = node.prefix.some((item) => item.type === "Assignment" && item.name === "POSIXLY_CORRECT");
  return (shell) => {
    for (const assignment of assignments) assignment(shell).store();
    noteLastArgument(shell, EMPTY);
    return entersPosixMode ? loseTrack(shell) : redirect(shell);
  };
}

function compileDeclaration(
  unit: Unit,
  node: bash.Command,
  command: string,
  assignments: readonly ExpandAssignment[],
): Run {
  const steps = node.args.map((arg): ((shell: Shell, args: Operand[]) => void) => {
    if (arg.type === "Assignment" && !hasBraces(arg)) {
      const assignment = compileAssignment(unit, arg);
      if (arg.value.type === "Word") return (shell, args) => args.push(assignment(shell));
      // Bash assigns a list at once, so the operands after it see it.
      const isReadLater = node.args.some(
        ({ pos, text }) => pos > arg.pos && text.includes("$") && text.includes(arg.name),
      );
      return (shell, args) => {
        const flags = args.filter((flag): flag is Value => "text" in flag && flag.text.startsWith("-"));
        const pending = assignment(
          shell,
          flags.some(({ text }) => text.includes("A")),
        );
        if (isReadLater) declare(shell, command, [...flags, pending]);
        else args.push(pending);
      };
    }
    // It only appends.
    return compileFields(unit, asWord(arg)) as (shell: Shell, args: Operand[]) => void;
  });
  const declareAll = (shell: Shell, args: readonly Operand[]): Status => {
    if (shell.functions.has(command)) return runCommand(shell, [plain(command), ...args.map(operandText)]);
    const status = declare(shell, command, args);
    if (status !== 0) printMessage(shell);
    return status;
  };
  const run = withRedirections(unit, node.redirects, withTemporaryAssignments(assignments, declareAll));
  return (shell) => {
    const args: Operand[] = [];
    for (const step of steps) step(shell, args);
    noteLastArgument(shell, UNKNOWN);
    return run(shell, args);
  };
}

function hasBraces({ value }: bash.Assignment): boolean {
  return value.type === "Word" && value.parts?.some(({ type }) => type === "BraceExpansion") === true;
}

function operandText(operand: Operand): Value {
  return "text" in operand ? operand : concat(plain(`${operand.name}=`), operand.value ?? UNKNOWN);
}

function compileCall(unit: Unit, node: bash.Command, name: bash.Word, assignments: readonly ExpandAssignment[]): Run {
  const expand = compileAllFields(unit, [name, ...node.args].map(asWord));
  const run = withRedirections<[readonly Value[]]>(
    unit,
    node.redirects,
    withTemporaryAssignments(assignments, runCommand),
    name.text === "exec" && node.args.length === 0,
  );
  return (shell) => {
    const fields: Value[] = [];
    expand(shell, fields);
    if (fields.length === 0) return compileAssignmentsAlone(unit, node, assignments)(shell);
    const status = run(shell, fields);
    noteLastArgument(shell, fields[fields.length - 1] ?? EMPTY);
    return status;
  };
}

function noteLastArgument(shell: Shell, value: Value): void {
  shell.lastArgument = shell.doubt > 0 ? UNKNOWN : value;
}

/** After `eval`, `let` and their like, the parser reads `a=b` as an assignment, but it is passed as text. */
function asWord(arg: bash.CommandArgument): Pick<bash.Word, "text" | "pos" | "parts"> {
  if (arg.type === "Word") return arg;
  const literal = (text: string, pos: number): bash.LiteralPart => ({
    type: "Literal",
    text,
    value: text,
    pos,
    end: pos + text.length,
  });
  const partsOf = (word: bash.Word): readonly bash.WordPart[] => word.parts ?? [literal(word.text, word.pos)];
  const { name, index, append, value, pos, text } = arg;
  const subscript = index ? [literal("[", index.pos - 1), ...partsOf(index), literal("]", index.end)] : [];
  const right =
    value.type === "Word"
      ? partsOf(value)
      : [
          literal("(", value.pos),
          ...value.elements.flatMap((item) => [...partsOf(item), literal(" ", item.end)]),
          literal(")", value.end - 1),
        ];
  return {
    text,
    pos,
    parts: [literal(name, pos), ...subscript, literal(append ? "+=" : "=", value.pos - (append ? 2 : 1)), ...right],
  };
}

export function runCommand(shell: Shell, fields: readonly Value[], findsFunctions = true): Status {
  const name = fields[0];
  if (!name) return 0;
  const args = fields.slice(1);
  const definition = findsFunctions ? shell.functions.get(name.text) : undefined;
  if (definition) return callFunction(shell, definition, args);
  const builtin = shell.surroundings.findCommand(name.text) ?? findBuiltin(name.text);
  if (builtin) {
    const status = builtin(shell, args);
    if (status !== 0 && shell.descriptors.get(2) && !FAILS_SILENTLY.has(name.text)) printMessage(shell);
    return status;
  }
  const { world } = shell.surroundings;
  if (world) world.onProgram(name, args);
  else if (name.isUnknown) return runUnseenCode(shell);
  else shell.surroundings.onExternalCommand(name.text);
  print(shell, UNKNOWN);
  // A program may write to any descriptor that it was given, not only to standard error.
  for (const stream of shell.descriptors.values()) if (stream) print(shell, UNKNOWN, stream);
  if (shell.input.value.text !== "") shell.input.value = UNKNOWN;
  return UNKNOWN_STATUS;
}

export function runUnseenCode(shell: Shell): Status {
  // A subshell takes its changes with it.
  if (!shell.undoLog) shell.surroundings.onUnseenCode();
  print(shell, UNKNOWN);
  return UNKNOWN_STATUS;
}

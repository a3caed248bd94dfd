import type * as bash from "unbash";
import { compileAssignment, type PendingAssignment } from "./assignments";
import { declare, isDeclarationCommand } from "./builtins/declare";
import { findBuiltin } from "./builtins/table";
import { compileFields, inSequence } from "./expansion";
import { withRedirections } from "./redirections";
import { callFunction, runInFrame } from "./scopes";
import { print, siteOf, UNKNOWN_STATUS, type Run, type Shell, type Status, type Unit } from "./state";
import { EMPTY, UNKNOWN, type Site, type Value } from "./value";
import { declareLocal } from "./variables";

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
  if (!name) {
    return (shell) => {
      enter(shell, site);
      shell.substitutionStatus = 0;
      for (const assignment of assignments) assignment(shell).store();
      noteLastArgument(shell, EMPTY);
      return shell.substitutionStatus;
    };
  }
  const run = isDeclarationCommand(name.text)
    ? compileDeclaration(unit, node, name.text)
    : compileCall(unit, node, name, assignments);
  return (shell) => {
    enter(shell, site);
    return run(shell);
  };
}

function compileDeclaration(unit: Unit, node: bash.Command, command: string): Run {
  const steps = node.args.map((arg): ((shell: Shell, args: (Value | PendingAssignment)[]) => void) => {
    if (arg.type === "Assignment") {
      const assignment = compileAssignment(unit, arg);
      return (shell, args) => args.push(assignment(shell));
    }
    const expand = compileFields(unit, arg);
    return (shell, args) => {
      const fields: Value[] = [];
      expand(shell, fields);
      for (const field of fields) args.push(field);
    };
  });
  return withRedirections(unit, node.redirects, (shell) => {
    const args: (Value | PendingAssignment)[] = [];
    for (const step of steps) step(shell, args);
    noteLastArgument(shell, UNKNOWN);
    return declare(shell, command, args);
  });
}

function compileCall(
  unit: Unit,
  node: bash.Command,
  name: bash.Word,
  assignments: readonly ((shell: Shell) => PendingAssignment)[],
): Run {
  const expand = inSequence([name, ...node.args].map((arg) => compileFields(unit, asWord(arg))));
  const runWithAssignments = (shell: Shell, fields: readonly Value[]): Status =>
    runInFrame(shell, shell.frame.name, shell.frame.args, () => {
      for (const assignment of assignments) {
        const pending = assignment(shell);
        declareLocal(shell, pending.name);
        pending.store();
      }
      return runCommand(shell, fields);
    });
  const run = withRedirections<[readonly Value[]]>(
    unit,
    node.redirects,
    assignments.length > 0 ? runWithAssignments : runCommand,
  );
  return (shell) => {
    const fields: Value[] = [];
    expand(shell, fields);
    const status = run(shell, fields);
    noteLastArgument(shell, fields.at(-1) ?? EMPTY);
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
  if (builtin) return builtin(shell, args);
  if (name.isUnknown) return runUnseenCode(shell);
  shell.surroundings.onExternalCommand(name.text);
  print(shell, UNKNOWN);
  if (shell.input.value.text !== "") shell.input = { value: UNKNOWN, offset: 0 };
  return UNKNOWN_STATUS;
}

export function runUnseenCode(shell: Shell): Status {
  // A subshell takes its changes with it.
  if (!shell.undoLog) shell.surroundings.onUnseenCode();
  print(shell, UNKNOWN);
  return UNKNOWN_STATUS;
}

import { isVariableName } from "../../words";
import type { PendingAssignment } from "../assignments";
import { testLogical } from "../conditions";
import { keyOf, parseReference, writeReference } from "../references";
import { setFunction } from "../scopes";
import { print, UNKNOWN_STATUS, type Builtin, type Shell, type Status } from "../state";
import { plain, slice, UNKNOWN, type Value } from "../value";
import {
  assignableVariable,
  declareLocal,
  findVariable,
  forget,
  indexedItems,
  isInDoubt,
  isScalar,
} from "../variables";
import { ownVariable, storeElement, unsetVariable, withGlobal } from "../variables";
import { evaluateText } from "./control";
import { describeFunction, describeVariable } from "./describe";
import { parseOptions } from "./options";

/** The attribute that each command gives by itself. */
const IMPLIED = new Map([
  ["local", ""],
  ["declare", ""],
  ["typeset", ""],
  ["export", "gx"],
  ["readonly", "gr"],
]);

export const DECLARATION_COMMANDS = [...IMPLIED.keys()];

export function isDeclarationCommand(name: string): boolean {
  return IMPLIED.has(name);
}

export function declare(shell: Shell, command: string, args: readonly (Value | PendingAssignment)[]): Status {
  let added = IMPLIED.get(command) ?? "";
  let removed = "";
  let first = 0;
  for (let arg = args[0]; arg && "text" in arg && /^[-+]/.test(arg.text); arg = args[++first]) {
    if (arg.text.startsWith("+")) removed += arg.text.slice(1);
    else added += arg.text.slice(1);
  }
  const operands = args.slice(first);
  if (command === "export" && /[nf]/.test(added)) return 0;
  if (command === "readonly" && added.includes("f")) return 0;
  if (/[fFp]/.test(added)) return describe(shell, added, operands);
  const isLocal = shell.frame.depth > 0 && !added.includes("g");
  for (const operand of operands) {
    const assignment = "text" in operand ? assignmentFromText(shell, operand, added) : operand;
    if (!assignment) continue;
    const apply = (): void => declareOne(shell, assignment, isLocal, added, removed);
    if (added.includes("g") && !IMPLIED.get(command)) withGlobal(shell, assignment.name, apply);
    else apply();
  }
  return 0;
}

function describe(shell: Shell, flags: string, operands: readonly (Value | PendingAssignment)[]): Status {
  if (operands.length === 0) {
    print(shell, UNKNOWN);
    return UNKNOWN_STATUS;
  }
  const statuses = operands.map((operand) => {
    const name = "text" in operand ? operand : plain(operand.name);
    return /[fF]/.test(flags) ? describeFunction(shell, name, !flags.includes("F")) : describeVariable(shell, name);
  });
  return testLogical(false, statuses, (status) => status);
}

/** An operand that became `name` or `name=value` only by expansion. */
function assignmentFromText(shell: Shell, operand: Value, flags: string): PendingAssignment | undefined {
  if (isVariableName(operand.text))
    return { name: operand.text, isArray: false, value: undefined, store: () => undefined };
  const [head, target = "", plus] = /^(\w+(?:\[.*?\])?)(\+?)=/s.exec(operand.text) ?? [];
  const reference = parseReference(target);
  if (!head || !reference) {
    if (operand.isUnknown && shell.frame.depth === 0) shell.surroundings.onUnseenCode();
    return undefined;
  }
  const value = slice(operand, head.length);
  const isArray = /[aA]/.test(flags) && /^\(.*\)$/s.test(value.text);
  const store = (): void =>
    isArray ? void evaluateText(shell, operand) : writeReference(shell, reference, value, plus === "+");
  return { name: reference.name, isArray, value, store };
}

function declareOne(
  shell: Shell,
  assignment: PendingAssignment,
  isLocal: boolean,
  added: string,
  removed: string,
): void {
  const variable = isLocal ? declareLocal(shell, assignment.name) : ownVariable(shell, assignment.name);
  if (added !== "" || removed !== "") {
    const kept = variable.attributes.split("").filter((letter) => !removed.includes(letter));
    variable.attributes = kept.join("") + added.replace(/[^ilux]/g, "");
    if (added.includes("A") && !(variable.content instanceof Map)) {
      variable.content = new Map(isScalar(variable.content) ? [["0", variable.content]] : []);
    } else if (added.includes("a")) {
      indexedItems(variable);
    }
  }
  if (added.includes("n")) {
    variable.content = assignment.value ?? variable.content;
    variable.attributes += "n";
    if (assignment.value?.isUnknown || isInDoubt(shell, variable)) forget(variable);
  } else {
    assignment.store();
  }
  if (added.includes("r") && shell.doubt === 0) ownVariable(shell, assignment.name).attributes += "r";
}

export const unset: Builtin = (shell, args) => {
  const { options, operands } = parseOptions(args);
  for (const operand of operands) {
    const reference = parseReference(operand.text);
    const isVariable = options.has("v") || shell.variables.has(reference?.name ?? "");
    if (operand.isUnknown) {
      const name = /^(\w+)\[/.exec(operand.text)?.[1];
      if (name) forget(ownVariable(shell, name));
      else if (!options.has("f")) shell.surroundings.onUnseenCode();
    } else if (options.has("f") || (!isVariable && shell.functions.has(operand.text))) {
      if (shell.functions.has(operand.text)) setFunction(shell, operand.text, undefined);
    } else if (typeof reference?.subscript === "function") {
      const subscript = reference.subscript(shell);
      const variable = findVariable(shell, reference.name) && assignableVariable(shell, reference.name);
      if (variable) storeElement(shell, variable, keyOf(shell, variable, subscript), undefined);
    } else if (reference) {
      unsetVariable(shell, reference.name, !options.has("n"));
    }
  }
  return 0;
};

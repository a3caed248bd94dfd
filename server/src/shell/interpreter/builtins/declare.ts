import { isVariableName } from "../../words";
import { type PendingAssignment } from "../assignments";
import { DEFAULT_OPTIONS } from "../option-names";
import { canBeAssigned, parseAssignable, writeReference } from "../references";
import { runInDoubt } from "../scopes";
import { loseTrack, print, reportError, UNKNOWN_STATUS, type Run, type Shell, type Status } from "../state";
import { concat, EMPTY, plain, slice, UNKNOWN, type Value } from "../value";
import {
  declareLocal,
  forget,
  indexedItems,
  isNameReference,
  isOrdinary,
  isScalar,
  makePermanent,
  ownVariable,
  pointReference,
  scalarOf,
  targetOf,
  withGlobal,
  type Variable,
} from "../variables";
import { evaluateText } from "./control";
import { describeFunction, describeVariable } from "./describe";
import { allSucceed, unknownAnswer, USAGE_ERROR } from "./options";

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

export type Operand = Value | PendingAssignment;

interface Declaration {
  /** It is `export` or `readonly`, which never make a local. */
  readonly onlyMarks: boolean;
  readonly isLocal: boolean;
  readonly added: string;
  readonly removed: string;
}

/**
 * `local a=b c`, `local -x a=b` or `export a=b` on ordinary variables, which is nearly all that eclasses write and a
 * twentieth of a check's time by the general way. False, with nothing changed, for anything else.
 */
function declaredSimply(shell: Shell, command: string, args: readonly Operand[]): boolean {
  const isLocal = command === "local";
  if (isLocal ? shell.frame.depth === 0 || shell.options !== DEFAULT_OPTIONS : command !== "export") return false;
  const [first] = args;
  const start = isLocal && first && "text" in first && first.text === "-x" ? 1 : 0;
  if (start === args.length) return false;
  for (let index = start; index < args.length; index++) {
    const operand = args[index] as Operand;
    const isBare = "text" in operand;
    if (isBare ? !isVariableName(operand.text) : operand.hasSubscript) return false;
    const existing = shell.variables.get(isBare ? operand.text : operand.name);
    if (existing && (!isOrdinary(existing) || existing.temporary || !isPlainContent(existing, isLocal, shell)))
      return false;
  }
  for (let index = start; index < args.length; index++) {
    const operand = args[index] as Operand;
    const name = "text" in operand ? operand.text : operand.name;
    const variable = isLocal ? declareLocal(shell, name) : ownVariable(shell, name);
    if (!isLocal || start > 0) variable.attributes = "x";
    if (!("text" in operand)) operand.store();
  }
  return true;
}

/** An array of the same frame would take text in parentheses as a list. */
function isPlainContent({ content, depth }: Variable, isLocal: boolean, shell: Shell): boolean {
  return content === undefined || isScalar(content) || (isLocal && depth < shell.frame.depth);
}

export function declare(shell: Shell, command: string, args: readonly Operand[]): Status {
  if (declaredSimply(shell, command, args)) return 0;
  const implied = IMPLIED.get(command) ?? "";
  const onlyMarks = implied !== "";
  let added = "";
  let removed = "";
  let first = 0;
  for (let arg = args[0]; arg && "text" in arg && (onlyMarks ? /^-./ : /^[-+]./).test(arg.text); arg = args[first]) {
    first++;
    if (arg.text === "--") break;
    if (arg.isUnknown) return loseTrack(shell);
    if (arg.text.startsWith("+")) removed += arg.text.slice(1);
    else added += arg.text.slice(1);
  }
  if (first > 0 && (onlyMarks ? /[^aAfnp]/ : /[^aAcfFgiIlnprtux]/).test(added + removed)) return USAGE_ERROR;
  const operands = args.slice(first);
  if (operands.length === 0) {
    print(shell, UNKNOWN);
    return 0;
  }
  if (first > 0 && (onlyMarks ? /f/ : /[fFp]/).test(added)) return describe(shell, command, added + implied, operands);
  if (onlyMarks && added.includes("n")) [added, removed] = [added.replaceAll("n", ""), implied.replace("r", "")];
  else added += implied;
  const isLocal = shell.frame.depth > 0 && !onlyMarks && !added.includes("g");
  const declaration = { onlyMarks, isLocal, added, removed };
  const declareAll: Run = () => allSucceed(operands.map((operand) => declareOperand(shell, operand, declaration)));
  // Whether `local` works outside a function depends on how the package manager sources the file.
  return command === "local" && shell.frame.depth === 0 ? runInDoubt(shell, declareAll) : declareAll(shell);
}

function describe(shell: Shell, command: string, flags: string, operands: readonly Operand[]): Status {
  // A read-only function refuses to be defined again.
  if (/[fF]/.test(flags) && flags.includes("r")) return loseTrack(shell);
  const statuses = operands.map((operand) => {
    if (!("text" in operand)) return unknownAnswer(shell);
    if (/[fF]/.test(flags)) return describeFunction(shell, operand, flags);
    const isOwn = command !== "local" || shell.variables.get(operand.text)?.depth === shell.frame.depth;
    return isOwn ? describeVariable(shell, operand) : UNKNOWN_STATUS;
  });
  return allSucceed(statuses);
}

function declareOperand(shell: Shell, operand: Operand, declaration: Declaration): Status {
  const { isLocal, onlyMarks, added } = declaration;
  if ("text" in operand && operand.text === "-" && isLocal) {
    shell.frame.savedOptions ??= shell.options;
    return 0;
  }
  const assignment = "text" in operand ? assignmentFromText(shell, operand) : operand;
  if (!assignment) {
    if (!("text" in operand && operand.isUnknown)) return 1;
    if (shell.frame.depth === 0) shell.surroundings.onUnseenCode();
    return UNKNOWN_STATUS;
  }
  if (onlyMarks && assignment.hasSubscript) return 1;
  if (onlyMarks || !added.includes("g")) return declareOne(shell, assignment, declaration);
  const visible = shell.variables.get(assignment.name);
  // Where a local of that name is in the way, bash mixes the two up for name references and arrays.
  const isArray = /[aA]/.test(added) || (visible?.content !== undefined && !isScalar(visible.content));
  if (visible && visible.depth > 0 && (isArray || isNameReference(visible))) return loseTrack(shell);
  let status = 0;
  withGlobal(shell, assignment.name, () => (status = declareOne(shell, assignment, declaration)));
  return status;
}

/** An operand that is a bare name, or that became `name=value` only by expansion. */
function assignmentFromText(shell: Shell, operand: Value): PendingAssignment | undefined {
  const [head, target = operand.text, plus] = /^(\w+(?:\[.*?\])?)(\+?)=/s.exec(operand.text) ?? [];
  const reference = parseAssignable(target);
  if (!reference) return undefined;
  const value = head === undefined ? undefined : slice(operand, head.length);
  const appends = plus === "+";
  const store = (): void => value && writeReference(shell, reference, value, appends);
  return {
    name: reference.name,
    isArray: false,
    value,
    appends,
    hasSubscript: reference.subscript !== undefined,
    store,
  };
}

/** Bash says why and goes on. With standard error redirected, the script is only trying. */
function refuse(shell: Shell, message: string): Status {
  if (!shell.descriptors.has(2)) reportError(shell, message);
  return 1;
}

function declareOne(shell: Shell, assignment: PendingAssignment, declaration: Declaration): Status {
  const { isLocal, onlyMarks, added, removed } = declaration;
  if (added.includes("n")) return declareNameReference(shell, assignment, declaration);
  const visible = shell.variables.get(assignment.name);
  const follows =
    isNameReference(visible) && !removed.includes("n") && (!isLocal || visible?.depth === shell.frame.depth);
  const name = follows ? targetOf(shell, assignment.name) : assignment.name;
  if (name === undefined || name.endsWith("]") || (follows && assignment.hasSubscript)) return loseTrack(shell);
  const assigns = assignment.isArray || assignment.value !== undefined;
  if (!isLocal && /[rx]/.test(added)) makePermanent(shell, name);
  const existing = shell.variables.get(name);
  if (existing?.attributes.includes("r")) {
    const isSame = !isLocal || existing.depth === shell.frame.depth;
    if (isSame ? assigns || removed.includes("r") : existing.depth === 0) return refuse(shell, `${name} is read-only`);
  }
  if (onlyMarks && !existing && !assigns && removed !== "") return 0;
  const inherits = added.includes("I") || shell.options.has("localvar_inherit");
  const variable = isLocal ? declareLocal(shell, name, inherits) : ownVariable(shell, name);
  // `declare +n r=value` still assigns through the reference.
  const assignsFirst = removed.includes("n") && isNameReference(variable);
  if (assigns && assignsFirst) assignment.store();
  if (added !== "" || removed !== "" || assignment.hasSubscript) {
    if ((assigns || !onlyMarks) && !reshape(variable, declaration, assignment.hasSubscript)) return 1;
    changeAttributes(variable, declaration);
  }
  if (assigns && !assignsFirst) storeDeclared(shell, variable, assignment, declaration);
  if (added.includes("r") && shell.doubt === 0) ownVariable(shell, name).attributes += "r";
  return 0;
}

/** False if an array would have to become another kind of variable. */
function reshape(variable: Variable, { added, removed }: Declaration, hasSubscript: boolean): boolean {
  const { content } = variable;
  if (content instanceof Map) return !added.includes("a") && !removed.includes("A");
  if (Array.isArray(content)) return !added.includes("A") && !removed.includes("a");
  if (!/[aA]/.test(added) && !hasSubscript) return true;
  if (added.includes("A")) variable.content = new Map(content ? [["0", content]] : []);
  else indexedItems(variable);
  variable.attributes = variable.attributes.replaceAll("n", "");
  return true;
}

function changeAttributes(variable: Variable, { added, removed }: Declaration): void {
  // `export` and `local -x` are nearly all that eclasses use.
  if (removed === "" && /^g?x$/.test(added) && /^x?$/.test(variable.attributes)) {
    variable.attributes = "x";
    return;
  }
  const cases = added.replace(/[^clu]/g, "");
  // The three cases exclude each other, and two in one command cancel out.
  const kept = cases === "" ? variable.attributes : variable.attributes.replace(/[clu]/g, "");
  const letters = new Set(kept + added.replace(/[^intx]/g, "") + (new Set(cases).size === 1 ? cases : ""));
  variable.attributes = [...letters].filter((letter) => !removed.includes(letter)).join("");
}

/** Text in parentheses that is given to an array is read again, as a list. */
function storeDeclared(
  shell: Shell,
  variable: Variable,
  assignment: PendingAssignment,
  { added, onlyMarks }: Declaration,
): void {
  const { name, value, appends, hasSubscript } = assignment;
  const isArray = variable.content !== undefined && !isScalar(variable.content);
  const takesList = isArray && (/[aA]/.test(added) || (!onlyMarks && !hasSubscript));
  if (!value || !takesList || !/^[(\uFFFF]/.test(value.text)) assignment.store();
  else if (value.isUnknown) forget(variable);
  else if (value.text.endsWith(")")) evaluateText(shell, concat(plain(name + (appends ? "+=" : "=")), value));
  else assignment.store();
}

function declareNameReference(shell: Shell, assignment: PendingAssignment, declaration: Declaration): Status {
  const { name, value, appends } = assignment;
  const { isLocal, added } = declaration;
  if (assignment.isArray || /[aAi]/.test(added)) return loseTrack(shell);
  const visible = shell.variables.get(name);
  const existing = !isLocal || visible?.depth === shell.frame.depth ? visible : undefined;
  if (assignment.hasSubscript || (existing?.content && !isScalar(existing.content))) return 1;
  if (existing?.attributes.includes("r") && (value || !isNameReference(existing))) return 1;
  const previous = scalarOf(existing);
  const target = value && appends ? concat(previous ?? EMPTY, value) : (value ?? previous);
  const isValid = !target || canBeAssigned(target);
  if (!isValid || (target?.text === name && shell.frame.depth === 0)) return 1;
  const variable = isLocal ? declareLocal(shell, name) : ownVariable(shell, name);
  variable.attributes = variable.attributes.replace(/[cilu]/g, "");
  changeAttributes(variable, declaration);
  if (target) pointReference(shell, name, target);
  if (added.includes("r") && shell.doubt === 0) variable.attributes += "r";
  return 0;
}

import { parse } from "unbash";
import { isVariableName } from "../words";
import { calculate, numberValue } from "./arithmetic";
import { spend } from "./budget";
import { compileWordString, type Expand } from "./expansion";
import { statusValue } from "./provided-variables";
import { isOptionOn, optionLetters } from "./shell-options";
import type { ValueList } from "./sinks";
import { loseTrack, reportError, type Shell } from "./state";
import { concat, EMPTY, isOpenEnded, plain, UNKNOWN, type Value } from "./value";
import {
  assignableIfOrdinary,
  assignableVariable,
  elementOf,
  findVariable,
  isNameReference,
  itemAt,
  scalarOf,
  storeElement,
  storeScalar,
  targetOf,
  UNKNOWN_VARIABLE,
  valuesOf,
} from "./variables";
import type { Variable } from "./variables";

/** A parameter such as `a`, `a[1]`, `a[@]`, `2` or `#`. */
export interface Reference {
  readonly name: string;
  readonly subscript: "@" | "*" | Expand | undefined;
}

/** Undefined is unset. */
export type Reading = Value | ValueList | undefined;

export function parseReference(text: string): Reference | undefined {
  if (isVariableName(text)) return { name: text, subscript: undefined };
  const [, name, subscript, special] = /^(?:([A-Za-z_]\w*)(?:\[(.+)\])?|(\d+|[@*#?$!-]))$/s.exec(text) ?? [];
  if (name === undefined) return special === undefined ? undefined : { name: special, subscript: undefined };
  if (subscript === undefined || subscript === "@" || subscript === "*") return { name, subscript };
  const expand = compileSubscript(subscript);
  return expand && { name, subscript: expand };
}

function compileSubscript(text: string): Expand | undefined {
  if (!/[$`'"\\[\]]/.test(text)) return () => plain(text);
  const source = `a[${text}]=`;
  const { commands, errors } = parse(source);
  const command = commands[0]?.command;
  const assignment = !errors && command?.type === "Command" ? command.prefix[0] : undefined;
  const index = assignment?.type === "Assignment" ? assignment.index : undefined;
  return index?.text === text ? compileWordString({ text: source, file: undefined }, index) : undefined;
}

/** A reference that can be assigned to: no `$1` or `$#`. */
export function parseAssignable(text: string): Reference | undefined {
  return /^[A-Za-z_]/.test(text) ? parseReference(text) : undefined;
}

export function canBeAssigned(name: Value): boolean {
  return name.isUnknown || parseAssignable(name.text) !== undefined;
}

/** Follows a name reference that leads to an element, as in `declare -n first=list[0]`. */
export function throughNameReference(shell: Shell, reference: Reference): Reference {
  if (reference.subscript) return reference;
  const target = targetOf(shell, reference.name);
  return (target !== reference.name && target?.endsWith("]") && parseReference(target)) || reference;
}

/** Undefined when it is unknown. */
export function keyOf(
  shell: Shell,
  variable: Readonly<Variable> | undefined,
  subscript: Value,
): string | number | undefined {
  if (variable?.content instanceof Map) return subscript.isUnknown ? undefined : subscript.text;
  const index = calculate(shell, subscript);
  return index === undefined ? undefined : Number(index);
}

export function readReference(shell: Shell, reference: Reference): Reading {
  if (reference.name === "_") return shell.lastArgument;
  if (reference.name < "A") return readSpecial(shell, reference.name);
  let variable = findVariable(shell, reference.name);
  const { name, subscript } = variable === UNKNOWN_VARIABLE ? throughNameReference(shell, reference) : reference;
  if (name !== reference.name) variable = findVariable(shell, name);
  if (subscript === undefined) return scalarOf(variable);
  if (typeof subscript === "string") {
    const items = valuesOf(variable);
    spend(shell, items.length / 8);
    return { items, isStar: subscript === "*" };
  }
  const key = variable?.isUnknown ? undefined : keyOf(shell, variable, subscript(shell));
  return variable && (key === undefined ? UNKNOWN : elementOf(variable, key));
}

function readSpecial(shell: Shell, name: string): Reading {
  const { args } = shell.frame;
  if (name === "@" || name === "*") {
    spend(shell, args.length / 8);
    return { items: args, isStar: name === "*", isArguments: true };
  }
  if (name === "#") return countOf(args);
  if (name === "?") return statusValue(shell.status);
  if (name === "-") return optionLetters(shell);
  return Number(name) > 0 ? itemAt(args, Number(name) - 1) : UNKNOWN;
}

/** Under `set -u`, reading an unset parameter is an error. */
export function readRequired(shell: Shell, reference: Reference): Reading {
  const reading = readReference(shell, reference);
  if (reading || !shell.options.has("nounset")) return reading;
  if (isOptionOn(shell, "nounset")) reportError(shell, `${reference.name} is not set`);
  return UNKNOWN;
}

export function countOf(items: readonly Value[]): Value {
  return items.some(isOpenEnded) ? UNKNOWN : numberValue(items.length);
}

export function writeReference(shell: Shell, reference: Reference, value: Value, appends = false): void {
  const ordinary = reference.subscript === undefined && assignableIfOrdinary(shell, reference.name);
  if (ordinary) return storeScalar(shell, ordinary, value, appends);
  const { name, subscript } = throughNameReference(shell, reference);
  const index = typeof subscript === "function" ? subscript(shell) : subscript && plain(subscript);
  const variable = assignableVariable(shell, name);
  if (!variable) return;
  const key = index && keyOf(shell, variable, index);
  if (variable.attributes !== "" && /[ilucn]/.test(variable.attributes)) {
    if (isNameReference(variable) && (index || !canBeAssigned(value))) return void loseTrack(shell);
    const previous = appends ? (key === undefined ? scalarOf(variable) : elementOf(variable, key)) : undefined;
    value = assigned(shell, variable, value, previous);
    appends = false;
  }
  if (index) storeElement(shell, variable, key, value, appends);
  else storeScalar(shell, variable, value, appends);
}

/** What a variable holds when it is given `value`, after `previous` for `+=`, as its attributes have it. */
export function assigned(shell: Shell, { attributes }: Readonly<Variable>, value: Value, previous = EMPTY): Value {
  if (attributes === "") return concat(previous, value);
  if (attributes.includes("i")) {
    const [left, right] = [calculate(shell, previous), calculate(shell, value)];
    return left === undefined || right === undefined ? UNKNOWN : numberValue(BigInt.asIntN(64, left + right));
  }
  const whole = concat(previous, value);
  if (attributes.includes("u")) return plain(whole.text.toUpperCase());
  if (attributes.includes("c")) return plain(whole.text.charAt(0).toUpperCase() + whole.text.slice(1).toLowerCase());
  return attributes.includes("l") ? plain(whole.text.toLowerCase()) : whole;
}

/** Assigns to a name that is itself computed, as `printf -v` and `read` do. */
export function writeNamed(shell: Shell, name: Value, value: Value): void {
  const reference = parseAssignable(name.text);
  if (reference) writeReference(shell, reference, value);
  else if (name.isUnknown) shell.surroundings.onUnseenCode();
}

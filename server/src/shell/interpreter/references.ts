import { calculate, numberValue } from "./arithmetic";
import { spend } from "./budget";
import { compileQuotedText, type Expand } from "./expansion";
import type { ValueList } from "./sinks";
import { UNKNOWN_STATUS, type Frame, type Shell } from "./state";
import { concat, EMPTY, isOpenEnded, plain, UNKNOWN, type Value } from "./value";
import {
  assignableVariable,
  elementOf,
  findVariable,
  itemAt,
  scalarOf,
  storeElement,
  storeScalar,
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

/** These differ from run to run. */
const VOLATILE = new Set([
  "$",
  "!",
  "-",
  "0",
  "RANDOM",
  "SRANDOM",
  "SECONDS",
  "EPOCHSECONDS",
  "BASHPID",
  "LINENO",
  "PWD",
]);

export function parseReference(text: string): Reference | undefined {
  const [, name, subscript, special] = /^(?:([A-Za-z_]\w*)(?:\[(.+)\])?|(\d+|[@*#?$!-]))$/s.exec(text) ?? [];
  if (name === undefined) return special === undefined ? undefined : { name: special, subscript: undefined };
  if (subscript === undefined || subscript === "@" || subscript === "*") return { name, subscript };
  return { name, subscript: compileQuotedText(subscript.replace(/^'([^'"$`\\]*)'$/, "$1")) };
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

export function readReference(shell: Shell, { name, subscript }: Reference): Reading {
  if (name === "_") return shell.lastArgument;
  if (name <= "@") return readSpecial(shell, name);
  const variable = findVariable(shell, name) ?? (name === "FUNCNAME" ? callStack(shell) : undefined);
  if (subscript === undefined) return variable ? scalarOf(variable) : VOLATILE.has(name) ? UNKNOWN : undefined;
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
    return { items: args, isStar: name === "*" };
  }
  if (name === "#") return countOf(args);
  if (name === "?") return shell.status === UNKNOWN_STATUS ? UNKNOWN : numberValue(shell.status);
  return VOLATILE.has(name) ? UNKNOWN : itemAt(args, Number(name) - 1);
}

export function countOf(items: readonly Value[]): Value {
  return items.some(isOpenEnded) ? UNKNOWN : numberValue(items.length);
}

function callStack(shell: Shell): Readonly<Variable> {
  const content: Value[] = [];
  for (let frame: Frame | undefined = shell.frame; frame; frame = frame.caller) content.push(plain(frame.name));
  return { ...UNKNOWN_VARIABLE, content, isUnknown: false };
}

export function writeReference(shell: Shell, { name, subscript }: Reference, value: Value, appends = false): void {
  const index = typeof subscript === "function" ? subscript(shell) : subscript && UNKNOWN;
  const variable = assignableVariable(shell, name);
  if (!variable) return;
  const key = index && keyOf(shell, variable, index);
  if (variable.attributes.includes("i")) {
    const previous = appends ? (key === undefined ? scalarOf(variable) : elementOf(variable, key)) : undefined;
    value = numberValue(
      calculate(shell, previous && previous !== EMPTY ? concat(concat(previous, plain("+")), value) : value),
    );
    appends = false;
  }
  if (variable.attributes.includes("l")) value = plain(value.text.toLowerCase());
  if (variable.attributes.includes("u")) value = plain(value.text.toUpperCase());
  if (index) storeElement(shell, variable, key, value, appends);
  else storeScalar(shell, variable, value, appends);
}

/** Assigns to a name that is itself computed, as `printf -v` and `read` do. */
export function writeNamed(shell: Shell, name: Value, value: Value): void {
  const reference = parseReference(name.text);
  if (reference) writeReference(shell, reference, value);
  else if (name.isUnknown) shell.surroundings.onUnseenCode();
}

import { escapeDoubleQuoted } from "../../quoting";
import { spendOnText } from "../budget";
import { print, statusOf, UNKNOWN_STATUS, type Builtin, type Shell, type Status } from "../state";
import { plain, UNKNOWN, type Value } from "../value";
import { findVariable, isScalar, keysOf, valuesOf, type Variable } from "../variables";
import { parseOptions } from "./options";
import { findBuiltin } from "./table";

export function attributeLetters({ content, attributes }: Readonly<Variable>): string {
  const shape = Array.isArray(content) ? "a" : content instanceof Map ? "A" : "";
  return shape + ["i", "n", "r", "x", "l", "u"].filter((letter) => attributes.includes(letter)).join("");
}

function unknownAnswer(shell: Shell): Status {
  print(shell, UNKNOWN);
  return UNKNOWN_STATUS;
}

/** `declare -p name` */
export function describeVariable(shell: Shell, name: Value): Status {
  const variable = findVariable(shell, name.text);
  if (name.isUnknown || variable?.isUnknown) return unknownAnswer(shell);
  if (!variable || !shell.output) return statusOf(variable !== undefined);
  const { content } = variable;
  const quoted = ({ text }: Value): string => `"${escapeDoubleQuoted(text)}"`;
  const keys = keysOf(variable);
  const entries = valuesOf(variable).map((value, index) => `[${(keys[index] ?? UNKNOWN).text}]=${quoted(value)}`);
  const list = `=(${entries.join(" ")}${content instanceof Map && entries.length > 0 ? " " : ""})`;
  const shown = !content ? "" : isScalar(content) ? `=${quoted(content)}` : list;
  spendOnText(shell, shown.length);
  print(shell, plain(`declare -${attributeLetters(variable) || "-"} ${name.text}${shown}\n`));
  return 0;
}

function mayBeUnseen(shell: Shell, name: Value): boolean {
  if (name.isUnknown || shell.doubtfulFunctions.has(name.text)) return true;
  return !shell.functions.has(name.text) && shell.surroundings.isUnsetUnknown(name.text);
}

/** `declare -f name` and `declare -F name` */
export function describeFunction(shell: Shell, name: Value, showsBody: boolean): Status {
  if (mayBeUnseen(shell, name)) return unknownAnswer(shell);
  const definition = shell.functions.get(name.text);
  if (!definition && !shell.surroundings.findCommand(name.text)) return 1;
  const body = showsBody && shell.output ? ` () \n${definition?.bodyText() ?? UNKNOWN.text}` : "";
  print(shell, plain(`${name.text}${body}\n`));
  return 0;
}

/** Whether a program exists is unknown. */
export const type: Builtin = (shell, args) => {
  const { options, operands } = parseOptions(args);
  const [name] = operands;
  if (!name || operands.length > 1 || options.has("P") || mayBeUnseen(shell, name)) return unknownAnswer(shell);
  const isFunction = shell.functions.has(name.text) || shell.surroundings.findCommand(name.text) !== undefined;
  if (!isFunction && !findBuiltin(name.text)) return unknownAnswer(shell);
  print(shell, options.has("t") ? plain(isFunction ? "function\n" : "builtin\n") : UNKNOWN);
  return 0;
};

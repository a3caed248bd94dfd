import { spendOnText } from "../budget";
import { asKey, inDoubleQuotes } from "../requoting";
import { print, statusOf, UNKNOWN_STATUS, type Builtin, type Shell, type Status } from "../state";
import { plain, UNKNOWN, type Value } from "../value";
import { findVariable, isScalar, keysOf, valuesOf, type Variable } from "../variables";
import { allSucceed, hasOtherOptions, parseOptions, unknownAnswer } from "./options";
import { findBuiltin } from "./table";

const KEYWORDS = new Set(
  "! [[ ]] case coproc do done elif else esac fi for function if in select then time until while { }".split(" "),
);

export function attributeLetters({ content, attributes }: Readonly<Variable>): string {
  const shape = Array.isArray(content) ? "a" : content instanceof Map ? "A" : "";
  return shape + ["i", "n", "r", "t", "x", "c", "l", "u"].filter((letter) => attributes.includes(letter)).join("");
}

/** An array's keys and values, each quoted, as `join` puts them together. */
export function quotedEntries(variable: Readonly<Variable>, combine: (key: string, value: string) => string): string {
  const keys = keysOf(variable);
  const entries = valuesOf(variable).map(({ text }, index) =>
    combine(asKey((keys[index] ?? UNKNOWN).text), inDoubleQuotes(text)),
  );
  return entries.join(" ") + (variable.content instanceof Map && entries.length > 0 ? " " : "");
}

/** The command that would make the variable again. */
export function declarationOf(name: string, variable: Readonly<Variable>): string {
  const { content, isOnlyDeclared } = variable;
  const start = `declare -${attributeLetters(variable) || "-"} ${name}`;
  if (isScalar(content)) return `${start}=${inDoubleQuotes(content.text)}`;
  const entries = quotedEntries(variable, (key, value) => `[${key}]=${value}`);
  return !content || (isOnlyDeclared && entries === "") ? start : `${start}=(${entries})`;
}

/** `declare -p name` */
export function describeVariable(shell: Shell, name: Value): Status {
  const variable = shell.variables.get(name.text) ?? findVariable(shell, name.text);
  if (name.isUnknown || variable?.isUnknown) return unknownAnswer(shell);
  if (!variable || !shell.output) return statusOf(variable !== undefined);
  const text = declarationOf(name.text, variable);
  spendOnText(shell, text.length);
  print(shell, plain(`${text}\n`));
  return 0;
}

function mayBeUnseen(shell: Shell, name: Value): boolean {
  if (name.isUnknown || shell.doubtfulFunctions.has(name.text)) return true;
  return !shell.functions.has(name.text) && shell.surroundings.isUnsetUnknown(name.text);
}

function isFunction(shell: Shell, name: string): boolean {
  return shell.functions.has(name) || (!findBuiltin(name) && shell.surroundings.findCommand(name) !== undefined);
}

function definitionOf(shell: Shell, name: string): string {
  return `${name} () \n${shell.functions.get(name)?.bodyText() ?? UNKNOWN.text}`;
}

/** `declare -f name` and `declare -F name`. With an attribute among the flags, nothing is printed. */
export function describeFunction(shell: Shell, name: Value, flags: string): Status {
  if (mayBeUnseen(shell, name)) return /[tx]/.test(flags) ? UNKNOWN_STATUS : unknownAnswer(shell);
  if (!isFunction(shell, name.text)) return 1;
  if (/[tx]/.test(flags) || !shell.output) return 0;
  const brief = flags.includes("p") ? `declare -f ${name.text}` : name.text;
  print(shell, plain(`${flags.includes("F") ? brief : definitionOf(shell, name.text)}\n`));
  return 0;
}

/** Whether a program exists is unknown, unless a `World` vouches for it. */
function describeProgram(shell: Shell, name: string, showsPath: boolean): Status {
  const path = shell.surroundings.world?.findProgram(name);
  if (path === undefined) return unknownAnswer(shell);
  print(shell, showsPath ? plain(`${path}\n`) : UNKNOWN);
  return 0;
}

export function describeCommand(shell: Shell, name: Value, style: "kind" | "name" | "sentence" | "path"): Status {
  const { text } = name;
  if (!KEYWORDS.has(text) && mayBeUnseen(shell, name)) return unknownAnswer(shell);
  const kind = KEYWORDS.has(text) ? "keyword" : isFunction(shell, text) ? "function" : findBuiltin(text) && "builtin";
  if (!kind) return describeProgram(shell, text, style === "path" || style === "name");
  if (style === "path" || !shell.output) return 0;
  const sentence = (): string =>
    kind === "function" ? `${text} is a function\n${definitionOf(shell, text)}` : `${text} is a shell ${kind}`;
  print(shell, plain(`${style === "kind" ? kind : style === "name" ? text : sentence()}\n`));
  return 0;
}

export const type: Builtin = (shell, args) => {
  const { options, operands } = parseOptions(args);
  if (options.has("P") && operands.length === 1) return describeProgram(shell, operands[0]?.text ?? "", true);
  if (hasOtherOptions(options, "pt")) return unknownAnswer(shell);
  const style = options.has("t") ? "kind" : options.has("p") ? "path" : "sentence";
  return allSucceed(operands.map((name) => describeCommand(shell, name, style)));
};

import { LRUCache } from "lru-cache";
import { parse } from "unbash";
import { calculate } from "../arithmetic";
import { spend } from "../budget";
import { runCommand, runUnseenCode } from "../commands";
import { runNested } from "../scopes";
import { print, statusOf, UNKNOWN_STATUS, type Builtin, type Run, type Shell, type Status } from "../state";
import { compileScript } from "../statements";
import { isOpenEnded, isUnknown, join, plain, SPACE, UNKNOWN, UNKNOWN_FIELDS, type Value } from "../value";
import { type } from "./describe";
import { parseOptions } from "./options";

const SET_OPTIONS: Readonly<Record<string, string>> = { f: "noglob", e: "errexit", u: "nounset", x: "xtrace" };

const evaluated = new LRUCache<string, Run>({ maxSize: 500_000, sizeCalculation: (_run, text) => text.length + 200 });

export function evaluateText(shell: Shell, { text, isUnknown }: Value): Status {
  if (isUnknown) return runUnseenCode(shell);
  spend(shell, 2 + text.length / 8);
  let run = evaluated.get(text);
  if (!run) {
    const script = parse(text);
    evaluated.set(text, (run = script.errors ? runUnseenCode : compileScript({ text, file: undefined }, script)));
  }
  return runNested(shell, run);
}

export const evaluate: Builtin = (shell, args) =>
  evaluateText(shell, join(args[0]?.text === "--" ? args.slice(1) : args, SPACE));

function integerOf(arg: Value | undefined, otherwise: number): number | undefined {
  return !arg ? otherwise : /^[-+]?\d+$/.test(arg.text) ? Number(arg.text) : undefined;
}

export function leave(jump: "return" | "exit"): Builtin {
  return (shell, [arg]) => {
    shell.jump = jump;
    const status = integerOf(arg, 0);
    return !arg ? shell.status : status === undefined ? UNKNOWN_STATUS : status & 255;
  };
}

export function leaveLoop(jump: "break" | "continue"): Builtin {
  return (shell, [arg]) => {
    if (shell.loopDepth === 0) return 0;
    shell.jump = jump;
    shell.loopsToLeave = Math.min(Math.max(integerOf(arg, 1) ?? 1, 1), shell.loopDepth);
    return 0;
  };
}

function setArguments(shell: Shell, args: readonly Value[]): void {
  shell.frame.args = shell.doubt > shell.frame.doubt ? UNKNOWN_FIELDS : args;
}

export const shift: Builtin = (shell, [arg]) => {
  const { args } = shell.frame;
  const count = integerOf(arg, 1);
  spend(shell, args.length / 256);
  if (count === undefined || args.slice(0, count).some(isOpenEnded)) {
    setArguments(shell, UNKNOWN_FIELDS);
    return UNKNOWN_STATUS;
  }
  if (count < 0 || count > args.length) return 1;
  setArguments(shell, args.slice(count));
  return 0;
};

function setOption(shell: Shell, name: string | undefined, isOn: boolean): void {
  if (name === undefined || shell.options.has(name) === isOn) return;
  shell.options = new Set(isOn ? [...shell.options, name] : [...shell.options].filter((other) => other !== name));
}

export const set: Builtin = (shell, args) => {
  let index = 0;
  for (let text = args[0]?.text; text !== undefined && /^[-+][a-zA-Z]/.test(text); text = args[++index]?.text) {
    for (const letter of text.slice(1))
      setOption(shell, letter === "o" ? args[++index]?.text : SET_OPTIONS[letter], text.startsWith("-"));
  }
  if (args[index]?.text === "--") setArguments(shell, args.slice(index + 1));
  else if (index < args.length) setArguments(shell, args.slice(index));
  else if (args.length === 0 || args.at(-1)?.text.endsWith("o")) print(shell, UNKNOWN);
  return 0;
};

export const shopt: Builtin = (shell, args) => {
  const { options, operands } = parseOptions(args);
  if (options.has("s") || options.has("u")) {
    for (const { text } of operands) setOption(shell, text, options.has("s"));
    return 0;
  }
  for (const { text } of options.has("q") ? [] : operands) {
    const isOn = shell.options.has(text);
    const restore = options.has("o") ? `set ${isOn ? "-" : "+"}o` : `shopt -${isOn ? "s" : "u"}`;
    print(shell, options.has("p") ? plain(`${restore} ${text}\n`) : UNKNOWN);
  }
  return operands.some(isUnknown) ? UNKNOWN_STATUS : statusOf(operands.every(({ text }) => shell.options.has(text)));
};

export const command: Builtin = (shell, args) => {
  const { options, operands } = parseOptions(args);
  return options.has("v") || options.has("V") ? type(shell, operands) : runCommand(shell, operands, false);
};

export const letBuiltin: Builtin = (shell, args) => {
  const last = args.map((arg) => calculate(shell, arg)).at(-1);
  return statusOf(last === undefined ? undefined : last !== 0n);
};

import { LRUCache } from "lru-cache";
import { parse } from "unbash";
import { calculate } from "../arithmetic";
import { spend } from "../budget";
import { runCommand, runUnseenCode } from "../commands";
import { testLogical } from "../conditions";
import { runNested } from "../scopes";
import { loseTrack, statusOf, UNKNOWN_STATUS, type Builtin, type Run, type Shell, type Status } from "../state";
import { compileScript } from "../statements";
import { isOpenEnded, join, SPACE, UNKNOWN_FIELDS, type Value } from "../value";
import { describeCommand } from "./describe";
import { decimalOf, hasOtherOptions, parseOptions, USAGE_ERROR, withoutDashes } from "./options";
import { setArguments } from "./set";
import { findBuiltin } from "./table";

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
  /^-(?!-$)[^\uFFFF]/.test(args[0]?.text ?? "") ? USAGE_ERROR : evaluateText(shell, join(withoutDashes(args), SPACE));

export function leave(jump: "return" | "exit"): Builtin {
  return (shell, args) => {
    const [arg, extra] = withoutDashes(args);
    shell.jump = jump;
    if (!arg) return shell.status;
    if (arg.isUnknown || extra?.isUnknown) return UNKNOWN_STATUS;
    const status = decimalOf(arg.text);
    if (status === undefined) return USAGE_ERROR;
    return extra ? loseTrack(shell) : Number(status & 255n);
  };
}

export function leaveLoop(jump: "break" | "continue"): Builtin {
  return (shell, args) => {
    if (shell.loopDepth === 0) return 0;
    const [arg, extra] = withoutDashes(args);
    const count = arg ? decimalOf(arg.text) : 1n;
    if (count === undefined || extra) return loseTrack(shell);
    // A count below one is an error that ends every loop.
    shell.jump = count > 0 ? jump : "break";
    shell.loopsToLeave = count > 0 ? Math.min(Number(count), shell.loopDepth) : shell.loopDepth;
    return statusOf(count > 0);
  };
}

export const shift: Builtin = (shell, operands) => {
  const { args } = shell.frame;
  const [arg, extra] = withoutDashes(operands);
  if (extra) return loseTrack(shell);
  const count = arg ? Number(decimalOf(arg.text) ?? -1) : 1;
  spend(shell, args.length / 256);
  if (arg?.isUnknown || args.slice(0, count).some(isOpenEnded)) {
    setArguments(shell, UNKNOWN_FIELDS);
    return UNKNOWN_STATUS;
  }
  if (count < 0 || count > args.length) return 1;
  setArguments(shell, args.slice(count));
  return 0;
};

export const command: Builtin = (shell, args) => {
  const { options, operands } = parseOptions(args);
  if (hasOtherOptions(options, "pvV")) return USAGE_ERROR;
  if (!options.has("v") && !options.has("V")) return runCommand(shell, operands, false);
  const statuses = operands.map((name) => describeCommand(shell, name, options.has("V") ? "sentence" : "name"));
  return statuses.length > 0 ? testLogical(true, statuses, (status) => status) : 0;
};

export const builtin: Builtin = (shell, args) => {
  const [name, ...rest] = withoutDashes(args);
  if (!name) return 0;
  return name.isUnknown || findBuiltin(name.text) ? runCommand(shell, [name, ...rest], false) : 1;
};

/** With a command, it takes the shell's place. Without one, its redirections stay. */
export const exec: Builtin = (shell, args) => {
  const { operands } = parseOptions(args, "a");
  if (operands.length === 0) return 0;
  const status = runCommand(shell, operands, false);
  shell.jump = "exit";
  return status;
};

export const letBuiltin: Builtin = (shell, args) => {
  const numbers = withoutDashes(args).map((arg) => calculate(shell, arg));
  return statusOf(numbers.includes(undefined) ? undefined : (numbers.at(-1) ?? 0n) !== 0n);
};

import { UNKNOWN_MARK } from "../../unknown-mark";
import { SET_LETTERS, SET_OPTIONS, SHOPT_OPTIONS } from "../option-names";
import { isOptionOn, setOption } from "../shell-options";
import {
  DOUBTFUL_JUMP,
  loseTrack,
  print,
  statusOf,
  UNKNOWN_STATUS,
  type Builtin,
  type Shell,
  type Status,
} from "../state";
import { plain, UNKNOWN, UNKNOWN_FIELDS, type Value } from "../value";
import { allSucceed, hasOtherOptions, parseOptions, unknownAnswer, USAGE_ERROR } from "./options";

const NAME_COLUMN = 15;

export function setArguments(shell: Shell, args: readonly Value[]): void {
  // Where a `return` may have been taken, nothing that it skipped to can see this function's arguments.
  const doubtOfReturn = Number(shell.frame.call !== undefined && shell.doubtfulJump === DOUBTFUL_JUMP.function);
  shell.frame.args = shell.doubt > shell.frame.doubt + doubtOfReturn ? UNKNOWN_FIELDS : args;
}

export const set: Builtin = (shell, args) => {
  if (args.length === 0) print(shell, UNKNOWN);
  const changes: [name: string, isOn: boolean][] = [];
  let index = 0;
  let setsArguments = false;
  for (let arg = args[0]; arg && /^[-+]/.test(arg.text); arg = args[index]) {
    if (arg.isUnknown) return loseTrack(shell);
    index++;
    setsArguments = arg.text === "--";
    if (arg.text === "-") changes.push(["xtrace", false], ["verbose", false]);
    if (arg.text === "-" || setsArguments) break;
    const isOn = arg.text.startsWith("-");
    for (const letter of arg.text.slice(1)) {
      if (letter === "o" && /^([-+]|$)/.test(args[index]?.text ?? "")) {
        for (const name of SET_OPTIONS) printOption(shell, name, !isOn);
        continue;
      }
      const name = (letter === "o" ? args[index++]?.text : SET_LETTERS[letter]) ?? "";
      if (letter === "r" || name.includes(UNKNOWN_MARK)) return loseTrack(shell);
      if (!SET_OPTIONS.includes(name)) return USAGE_ERROR;
      changes.push([name, isOn]);
    }
  }
  for (const [name, isOn] of changes) setOption(shell, name, isOn);
  if (setsArguments || index < args.length) setArguments(shell, args.slice(index));
  return 0;
};

export const shopt: Builtin = (shell, args) => {
  const { options, operands } = parseOptions(args);
  if (hasOtherOptions(options, "opqsu")) return USAGE_ERROR;
  if (options.has("s") && options.has("u")) return 1;
  const known = options.has("o") ? SET_OPTIONS : SHOPT_OPTIONS;
  const wanted = options.has("s") || (options.has("u") ? false : undefined);
  const show = (name: string): void => {
    if (!options.has("q")) printOption(shell, name, options.has("p"));
  };
  if (operands.length === 0) {
    known.filter((name) => wanted === undefined || isOptionOn(shell, name) !== !wanted).forEach(show);
    return 0;
  }
  const statuses = operands.map(({ text, isUnknown }): Status => {
    if (isUnknown) return wanted === undefined ? unknownAnswer(shell) : UNKNOWN_STATUS;
    if (!known.includes(text)) return 1;
    if (wanted === undefined) show(text);
    else setOption(shell, text, wanted);
    return wanted === undefined ? statusOf(isOptionOn(shell, text)) : 0;
  });
  return allSucceed(statuses);
};

function printOption(shell: Shell, name: string, asCommand: boolean): void {
  const isOn = isOptionOn(shell, name);
  const command = SET_OPTIONS.includes(name) ? `set ${isOn ? "-" : "+"}o` : `shopt -${isOn ? "s" : "u"}`;
  const line = asCommand ? `${command} ${name}` : `${name.padEnd(NAME_COLUMN)}\t${isOn ? "on" : "off"}`;
  print(shell, isOn === undefined ? UNKNOWN : plain(`${line}\n`));
}

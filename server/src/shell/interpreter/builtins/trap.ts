import { singleQuote } from "../../quoting";
import { loseTrack, print, statusOf, UNKNOWN_STATUS, type Builtin, type Shell, type Status } from "../state";
import { plain, UNKNOWN, type Value } from "../value";
import { allSucceed, hasOtherOptions, parseOptions, unknownAnswer, USAGE_ERROR } from "./options";

/** By their numbers on Linux. */
const SIGNALS = `EXIT HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP
  TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS`.split(/\s+/);
const CONDITIONS = [...SIGNALS, "DEBUG", "ERR", "RETURN"];

/** No signal ever arrives, so of the actions only those for EXIT and ERR run. */
export const trap: Builtin = (shell, args) => {
  const { options, operands } = parseOptions(args);
  if (hasOtherOptions(options, "lp")) return USAGE_ERROR;
  if (options.has("l")) return unknownAnswer(shell);
  const [first, ...rest] = operands;
  if (!first || options.has("p")) return printTraps(shell, first ? operands.map(conditionOf) : CONDITIONS);
  const resetsAll = (rest.length === 0 || /^\d+$/.test(first.text)) && conditionOf(first) !== undefined;
  if (!resetsAll && rest.length === 0) return USAGE_ERROR;
  const action = resetsAll || first.text === "-" ? undefined : first;
  return allSucceed((resetsAll ? operands : rest).map((name) => setTrap(shell, name, action)));
};

function conditionOf({ text }: Value): string | undefined {
  const name = /^\d+$/.test(text) ? SIGNALS[Number(text)] : text.toUpperCase().replace(/^SIG/, "");
  return CONDITIONS.find((condition) => condition === name);
}

function setTrap(shell: Shell, name: Value, action: Value | undefined): Status {
  const condition = conditionOf(name);
  if (name.isUnknown || (action?.text && (condition === "DEBUG" || condition === "RETURN"))) return loseTrack(shell);
  if (!condition) return /^\d+$|RTM/i.test(name.text) ? UNKNOWN_STATUS : 1;
  const traps = new Map(shell.traps);
  const isDoubtful = shell.doubt > 0 && (action !== undefined || traps.has(condition));
  const kept = isDoubtful ? UNKNOWN : action;
  if (kept) traps.set(condition, { action: kept, depth: shell.frame.depth, owner: shell.undoLog });
  else traps.delete(condition);
  shell.traps = traps;
  return 0;
}

function printTraps(shell: Shell, conditions: readonly (string | undefined)[]): Status {
  for (const condition of conditions) {
    const found = shell.traps.get(condition ?? "");
    if (!condition || !found) continue;
    const name = SIGNALS.indexOf(condition) > 0 ? `SIG${condition}` : condition;
    print(shell, plain(`trap -- ${singleQuote(found.action.text)} ${name}\n`));
  }
  return statusOf(!conditions.includes(undefined));
}

import { UNKNOWN_MARK } from "../../unknown-mark";
import { print, UNKNOWN_STATUS, type Shell, type Status } from "../state";
import { EMPTY, slice, UNKNOWN, type Value } from "../value";

export interface ParsedOptions {
  /** By letter. A flag without an argument has an empty one. */
  readonly options: ReadonlyMap<string, Value>;
  readonly operands: readonly Value[];
}

/** A builtin's leading options. The letters of `withArgument` take one. */
export function parseOptions(args: readonly Value[], withArgument = ""): ParsedOptions {
  const options = new Map<string, Value>();
  let index = 0;
  for (let arg = args[0]; arg && /^-./.test(arg.text); arg = args[index]) {
    index++;
    if (arg.text === "--") break;
    for (let pos = 1; pos < arg.text.length; pos++) {
      const letter = arg.text.charAt(pos);
      const takesArgument = withArgument.includes(letter);
      options.set(
        letter,
        !takesArgument ? EMPTY : pos + 1 < arg.text.length ? slice(arg, pos + 1) : (args[index++] ?? EMPTY),
      );
      if (takesArgument) break;
    }
  }
  return { options, operands: args.slice(index) };
}

/** The status of a builtin that was called wrongly. */
export const USAGE_ERROR = 2;

/** A number as builtins read their arguments: decimal, and within 64 bits. */
export function decimalOf(text: string): bigint | undefined {
  const number = /^\s*[-+]?\d{1,200}[ \t]*$/.test(text) ? BigInt(text.trim()) : undefined;
  return number !== undefined && BigInt.asIntN(64, number) === number ? number : undefined;
}

export function hasOtherOptions(options: ParsedOptions["options"], letters: string): boolean {
  return [...options.keys()].some((letter) => !letters.includes(letter) && letter !== UNKNOWN_MARK);
}

export function withoutDashes(args: readonly Value[]): readonly Value[] {
  return args[0]?.text === "--" ? args.slice(1) : args;
}

/** The status of a builtin that went through all its operands. */
export function allSucceed(statuses: readonly Status[]): Status {
  return statuses.find((status) => status > 0) ?? (statuses.includes(UNKNOWN_STATUS) ? UNKNOWN_STATUS : 0);
}

export function unknownAnswer(shell: Shell): Status {
  print(shell, UNKNOWN);
  return UNKNOWN_STATUS;
}

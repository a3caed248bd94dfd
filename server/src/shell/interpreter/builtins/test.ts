import { testLogical, testOrder, testUnary } from "../conditions";
import { negate, statusOf, UNKNOWN_STATUS, type Shell, type Status } from "../state";
import { isOpenEnded, plain, type Value } from "../value";

const BINARY_OPERATOR = /^(==?|!=|<|>|-(eq|ne|lt|le|gt|ge|nt|ot|ef))$/;
const MAX_ARGUMENTS = 200;
const USAGE_ERROR = 2;

/** `test` and `[`, which read their arguments by how many there are. */
export function test(shell: Shell, args: readonly Value[]): Status {
  if (args.length > MAX_ARGUMENTS || args.some(isOpenEnded)) return UNKNOWN_STATUS;
  const [first, second, third] = args;
  if (!first) return 1;
  if (!second) return testUnary(shell, "-n", first);
  if (third && args.length === 3 && BINARY_OPERATOR.test(second.text)) return compare(shell, first, second.text, third);
  if (first.text === "!" && args.length <= 4) return negate(test(shell, args.slice(1)));
  if (!third) return /^-[a-zA-Z]$/.test(first.text) ? testUnary(shell, first.text, second) : USAGE_ERROR;
  for (const operator of ["-o", "-a"]) {
    const at = outermostIndex(args, operator);
    if (at > 0)
      return testLogical(operator === "-o", [args.slice(0, at), args.slice(at + 1)], (side) => test(shell, side));
  }
  if (first.text === "!") return negate(test(shell, args.slice(1)));
  return first.text === "(" && args.at(-1)?.text === ")" ? test(shell, args.slice(1, -1)) : UNKNOWN_STATUS;
}

function outermostIndex(args: readonly Value[], operator: string): number {
  let depth = 0;
  return args.findIndex(({ text }, index) => {
    depth += Number(text === "(") - Number(text === ")");
    return depth === 0 && index > 0 && text === operator;
  });
}

function compare(shell: Shell, left: Value, operator: string, right: Value): Status {
  if (left.isUnknown || right.isUnknown) return UNKNOWN_STATUS;
  if (operator.endsWith("=")) return statusOf((left.text === right.text) !== (operator === "!="));
  if (!/^-[elgn][eqt]$/.test(operator) || operator === "-nt") return testOrder(shell, operator, left, right);
  // Unlike `[[`, it takes decimal numbers only.
  const [first, second] = [left, right].map(
    ({ text }) => /^\s*[-+]?\d+\s*$/.test(text) && plain(String(BigInt(text.trim()))),
  );
  return first && second ? testOrder(shell, operator, first, second) : USAGE_ERROR;
}

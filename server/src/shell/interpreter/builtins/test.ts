import { testLogical, testOrder, testUnary } from "../conditions";
import { negate, statusOf, UNKNOWN_STATUS, type Builtin, type Shell, type Status } from "../state";
import { isOpenEnded, isUnknown, plain, type Value } from "../value";
import { decimalOf, USAGE_ERROR } from "./options";

const BINARY_OPERATOR = /^(==?|!=|<|>|-(eq|ne|lt|le|gt|ge|nt|ot|ef))$/;
const UNARY_OPERATOR = /^-[a-hknoprstuvwxzGLNORS]$/;
const MAX_ARGUMENTS = 200;

export const bracket: Builtin = (shell, args) => {
  const last = args.at(-1);
  return last?.text === "]" ? test(shell, args.slice(0, -1)) : last?.isUnknown ? UNKNOWN_STATUS : USAGE_ERROR;
};

/** Up to four arguments are read by how many there are, and more by a grammar. */
export function test(shell: Shell, args: readonly Value[]): Status {
  if (args.length > MAX_ARGUMENTS || args.some(isOpenEnded)) return UNKNOWN_STATUS;
  const status = testByCount(shell, args);
  // An unknown word may be the operator that is missing.
  return status === USAGE_ERROR && args.some(isUnknown) ? UNKNOWN_STATUS : status;
}

function not(status: Status): Status {
  return status === USAGE_ERROR ? status : negate(status);
}

function connect(isOr: boolean, statuses: readonly Status[]): Status {
  return statuses.includes(USAGE_ERROR) ? USAGE_ERROR : testLogical(isOr, statuses, (status) => status);
}

function testByCount(shell: Shell, args: readonly Value[]): Status {
  const [first, second, third] = args;
  if (!first) return 1;
  if (!second) return testUnary(shell, "-n", first);
  if (third && args.length === 3) {
    if (BINARY_OPERATOR.test(second.text)) return compare(shell, first, second.text, third);
    if (second.text === "-a" || second.text === "-o")
      return testLogical(second.text === "-o", [first, third], (side) => testUnary(shell, "-n", side));
  }
  if (args.length > 4) return testByGrammar(shell, args);
  if (first.text === "!") return not(testByCount(shell, args.slice(1)));
  if (!third) return UNARY_OPERATOR.test(first.text) ? testUnary(shell, first.text, second) : USAGE_ERROR;
  if (first.text === "(" && args.at(-1)?.text === ")") return testByCount(shell, args.slice(1, -1));
  return args.length === 3 ? USAGE_ERROR : testByGrammar(shell, args);
}

function testByGrammar(shell: Shell, args: readonly Value[]): Status {
  let pos = 0;
  const skips = (text: string): boolean => args[pos]?.text === text && ++pos > 0;
  const series = (operator: string, operand: () => Status): Status => {
    const statuses = [operand()];
    while (skips(operator)) statuses.push(operand());
    return connect(operator === "-o", statuses);
  };
  const expression = (): Status => series("-o", () => series("-a", term));
  function term(): Status {
    if (skips("!")) return not(term());
    if (skips("(")) {
      const status = expression();
      return skips(")") ? status : USAGE_ERROR;
    }
    const [first, second, third] = args.slice(pos, pos + 3);
    if (!first) return USAGE_ERROR;
    const length =
      second && third && BINARY_OPERATOR.test(second.text) ? 3 : second && UNARY_OPERATOR.test(first.text) ? 2 : 1;
    return testByCount(shell, args.slice(pos, (pos += length)));
  }
  const status = expression();
  return pos < args.length ? USAGE_ERROR : status;
}

function compare(shell: Shell, left: Value, operator: string, right: Value): Status {
  if (left.isUnknown || right.isUnknown) return UNKNOWN_STATUS;
  if (operator.endsWith("=")) return statusOf((left.text === right.text) !== (operator === "!="));
  if (!/^-(eq|ne|[lg][te])$/.test(operator)) return testOrder(shell, operator, left, right);
  // Unlike `[[`, it takes decimal numbers only.
  const [first, second] = [decimalOf(left.text), decimalOf(right.text)];
  if (first === undefined || second === undefined) return USAGE_ERROR;
  return testOrder(shell, operator, plain(String(first)), plain(String(second)));
}

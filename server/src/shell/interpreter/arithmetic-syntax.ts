export type ArithmeticNode =
  | { readonly kind: "operand"; readonly text: string }
  | { readonly kind: "unary"; readonly operator: string; readonly operand: ArithmeticNode }
  | {
      readonly kind: "binary";
      readonly operator: string;
      readonly left: ArithmeticNode;
      readonly right: ArithmeticNode;
    }
  | {
      readonly kind: "choice";
      readonly test: ArithmeticNode;
      readonly whenTrue: ArithmeticNode;
      readonly whenFalse: ArithmeticNode;
    }
  | {
      readonly kind: "assignment";
      readonly target: string;
      /** What stands before the equals sign. */
      readonly operator: string;
      readonly value: ArithmeticNode;
      readonly givesPrevious: boolean;
    };

/** From the loosest to the tightest. */
const PRECEDENCE = new Map(
  ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %", "**"].flatMap((operators, level) =>
    operators.split(" ").map((operator): [string, number] => [operator, level]),
  ),
);

const TOKEN = /\s*(\d[\w@#]*|[A-Za-z_]\w*|\+\+|--|\*\*|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|\S)/y;
const ASSIGNMENT = /^(<<|>>|[-+*/%&|^]?)=$/;
const ONE: ArithmeticNode = { kind: "operand", text: "1" };

const isName = (token: string | undefined): token is string => /^[A-Za-z_]/.test(token ?? "");
const isStep = (token: string | undefined): token is string => token === "++" || token === "--";

/** A name keeps its subscript, as written. */
function tokenize(text: string): string[] {
  const tokens: string[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    let [, token = ""] = match;
    let end = TOKEN.lastIndex;
    if (isName(token) && text[end] === "[") {
      for (let depth = 0; end < text.length && (depth > 0 || end === TOKEN.lastIndex); end++)
        depth += Number(text[end] === "[") - Number(text[end] === "]");
      token += text.slice(TOKEN.lastIndex, end);
    } else if (isStep(token) && !isName(tokens.at(-1)) && !isName(text.slice(end).trimStart())) {
      // Beside anything but a variable, `--` is two signs.
      token = token.charAt(0);
      end--;
    }
    TOKEN.lastIndex = end;
    tokens.push(token);
  }
  return tokens;
}

/** Reads text that is already expanded, where the rules of words no longer hold. Undefined for a syntax error. */
export function parseArithmetic(text: string): ArithmeticNode | undefined {
  const tokens = tokenize(text);
  let pos = 0;
  let isValid = true;
  const skips = (token: string): boolean => tokens[pos] === token && ++pos > 0;
  const step = (target: string, token: string, givesPrevious: boolean): ArithmeticNode => ({
    kind: "assignment",
    target,
    operator: token.charAt(0),
    value: ONE,
    givesPrevious,
  });

  function list(): ArithmeticNode {
    let left = assignment();
    while (skips(",")) left = { kind: "binary", operator: ",", left, right: assignment() };
    return left;
  }

  function assignment(): ArithmeticNode {
    const [target, operator] = [tokens[pos], ASSIGNMENT.exec(tokens[pos + 1] ?? "")?.[1]];
    if (!isName(target) || operator === undefined) return choice();
    pos += 2;
    return { kind: "assignment", target, operator, value: assignment(), givesPrevious: false };
  }

  function choice(): ArithmeticNode {
    const test = binary(0);
    if (!skips("?")) return test;
    const whenTrue = list();
    isValid &&= skips(":");
    return { kind: "choice", test, whenTrue, whenFalse: choice() };
  }

  function binary(loosest: number): ArithmeticNode {
    for (let left = unary(); ;) {
      const operator = tokens[pos] ?? "";
      const level = PRECEDENCE.get(operator) ?? -1;
      if (level < loosest) return left;
      pos++;
      left = { kind: "binary", operator, left, right: binary(operator === "**" ? level : level + 1) };
    }
  }

  function unary(): ArithmeticNode {
    const token = tokens[pos++] ?? "";
    const next = tokens[pos];
    if (/^[-+!~]$/.test(token)) return { kind: "unary", operator: token, operand: unary() };
    if (token === "(") {
      const inner = list();
      isValid &&= skips(")");
      return inner;
    }
    if (isStep(token) && isName(next) && skips(next)) return step(next, token, false);
    if (isName(token) && isStep(next) && skips(next)) return step(token, next, true);
    isValid &&= /^\w/.test(token);
    return { kind: "operand", text: token };
  }

  const whole: ArithmeticNode = tokens.length === 0 ? { kind: "operand", text: "0" } : list();
  return isValid && pos === tokens.length ? whole : undefined;
}

import type { Span } from "../base/source-file";
import { fail, JinjaError } from "./errors";
import { applyNamed } from "./filters";
import { GLOBALS } from "./globals";
import { spend } from "./limits";
import { attributeOf, itemOf } from "./members";
import { calculate, compare, slice } from "./operators";
import type { Application, Arguments, Expression } from "./syntax-model";
import { defined, float, is, isTrue, iterate, sequence, toText, typeName, undefinedValue, type Value } from "./values";

export interface Binding {
  readonly value: Value;
  /** The guessed variables that the value was computed from. */
  readonly guesses: readonly string[];
}

/** Shared by all scopes of one rendering. */
export interface Trace {
  /** The guessed variables read since `tracing` last began. */
  guesses: Set<string>;
  readonly observe: ((expression: Expression, value: Value) => void) | undefined;
}

export interface Scope {
  readonly bindings: Map<string, Binding>;
  readonly parent: Scope | undefined;
  readonly trace: Trace;
}

export function innerScope(parent: Scope): Scope {
  return { bindings: new Map(), parent, trace: parent.trace };
}

/** Runs `compute` and tells which guesses it read. They count for any enclosing computation too. */
export function tracing({ trace }: Scope, compute: () => Value): Binding {
  const outer = trace.guesses;
  const inner = (trace.guesses = new Set());
  const value = compute();
  for (const name of inner) outer.add(name);
  trace.guesses = outer;
  return { value, guesses: [...inner] };
}

/** Gives an error that has no place yet the place `span`. */
export function at<Result>(span: Span, scope: Scope, compute: () => Result): Result {
  try {
    spend(1);
    return compute();
  } catch (error) {
    if (error instanceof JinjaError && !error.span) {
      error.span = { pos: span.pos, end: span.end };
      error.isFromGuess = scope.trace.guesses.size > 0;
    }
    throw error;
  }
}

export function evaluate(expression: Expression, scope: Scope): Value {
  const value = at(expression, scope, () => compute(expression, scope));
  scope.trace.observe?.(expression, value);
  return value;
}

export function apply(kind: "filter" | "test", application: Application, subject: Value, scope: Scope): Value {
  return applyNamed(kind, application.name, subject, ...evaluateArguments(application.args, scope));
}

export function call(expression: Expression & { readonly kind: "call" }, scope: Scope, caller?: Value): Value {
  const callee = defined(evaluate(expression.callee, scope));
  if (!is(callee, "object") || !callee.call) return fail(`A value of type ${typeName(callee)} cannot be called.`);
  const [positional, named] = evaluateArguments(expression.args, scope);
  return callee.call(positional, caller === undefined ? named : named.set("caller", caller));
}

function compute(expression: Expression, scope: Scope): Value {
  const valueOf = (part: Expression) => evaluate(part, scope);
  switch (expression.kind) {
    case "constant":
      return expression.value;
    case "name":
      return read(expression.name, scope);
    case "list":
      return expression.items.map(valueOf);
    case "tuple":
      return sequence("tuple", expression.items.map(valueOf));
    case "dict":
      return new Map(expression.entries.map(([key, item]) => [valueOf(key), valueOf(item)]));
    case "attribute":
      return attributeOf(valueOf(expression.owner), expression.name);
    case "item":
      return itemOf(valueOf(expression.owner), valueOf(expression.key));
    case "slice":
      return slice(
        valueOf(expression.owner),
        expression.bounds.map((bound) => (bound ? valueOf(bound) : null)),
      );
    case "call":
      return call(expression, scope);
    case "filter":
    case "test":
      return apply(expression.kind, expression.application, valueOf(expression.operand), scope);
    case "unary": {
      const operand = valueOf(expression.operand);
      if (expression.operator === "not") return !isTrue(operand);
      if (is(operand, "float")) return expression.operator === "-" ? float(-operand.number) : operand;
      return calculate(expression.operator, 0, operand);
    }
    case "binary": {
      const { operator } = expression;
      const left = valueOf(expression.left);
      if (operator !== "and" && operator !== "or") return calculate(operator, left, valueOf(expression.right));
      return isTrue(left) === (operator === "or") ? left : valueOf(expression.right);
    }
    case "compare": {
      let left = valueOf(expression.first);
      for (const [operator, operand] of expression.rest) {
        const right = valueOf(operand);
        if (!compare(operator, left, right)) return false;
        left = right;
      }
      return true;
    }
    case "conditional":
      if (isTrue(valueOf(expression.test))) return valueOf(expression.yes);
      return expression.no ? valueOf(expression.no) : undefinedValue("The condition is false and has no `else`.");
  }
}

function read(name: string, start: Scope): Value {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const binding = scope.bindings.get(name);
    if (!binding) continue;
    for (const guess of binding.guesses) scope.trace.guesses.add(guess);
    return binding.value;
  }
  return GLOBALS.get(name) ?? undefinedValue(`\`${name}\` is undefined.`);
}

function evaluateArguments(args: Arguments, scope: Scope): [Value[], Map<string, Value>] {
  const positional = args.positional.map((argument) => evaluate(argument, scope));
  const named = new Map(args.named.map(([name, argument]) => [name, evaluate(argument, scope)]));
  const spread = args.spread ? iterate(evaluate(args.spread, scope)) : [];
  const spreadNamed = args.spreadNamed && evaluate(args.spreadNamed, scope);
  if (spreadNamed instanceof Map) for (const [key, item] of spreadNamed) named.set(toText(key), item);
  else if (spreadNamed !== undefined) fail("`**` needs a dict.");
  return [[...positional, ...spread], named];
}

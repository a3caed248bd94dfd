import type { Span } from "../base/source-file";
import { fail, JinjaError, unsupported } from "./errors";
import { apply, at, call, evaluate, innerScope, tracing, type Binding, type Scope, type Trace } from "./evaluate";
import { MAX_OUTPUT_LENGTH, MAX_TEMPLATE_NESTING, reserve, spend, withFuel } from "./limits";
import { areEqual } from "./operators";
import type { Template } from "./parse";
import type { Body, Expression, Loop, Macro, Statement } from "./syntax-model";
import { usageOf } from "./usage";
import { callable, is, isTrue, iterate, object, toText, tuple, undefinedValue, type Dict, type Value } from "./values";

/** A stretch of the output and what produced it. */
export interface Segment extends Span {
  readonly template: Span;
  /** True when the output is a copy of the template's text there. */
  readonly isVerbatim: boolean;
  /** The guessed variables that went into it. */
  readonly guesses: readonly string[];
}

export interface Rendering {
  readonly text: string;
  /** In order and without gaps; a tag that printed nothing has an empty one. */
  readonly segments: readonly Segment[];
  /** Every guessed variable that was read, for a condition too. */
  readonly guesses: ReadonlySet<string>;
}

export interface RenderOptions {
  /** The variables whose values are not the real ones. One that has no value is guessed to be undefined. */
  readonly guessed?: Iterable<string>;
  /** Is told each value that an expression takes or a name is given. */
  readonly observe?: Trace["observe"];
}

interface Output {
  text: string;
  readonly segments: Segment[];
  /** How many macro calls and captures are open. */
  readonly nesting: { depth: number };
}

/** Renders as a bare `jinja2.Template` does, or throws a `JinjaError`. `values` is left unchanged. */
export function renderTemplate(template: Template, values: Dict, options: RenderOptions = {}): Rendering {
  const error = template.error ?? usageOf(template).error;
  if (error) throw error;
  const bindings = new Map<string, Binding>();
  for (const [name, value] of values) bindings.set(toText(name), { value: copyOf(value), guesses: [] });
  for (const name of options.guessed ?? []) {
    const { value } = bindings.get(name) ?? { value: undefinedValue(`\`${name}\` is undefined.`) };
    bindings.set(name, { value, guesses: [name] });
  }
  for (const name of usageOf(template).hidden) bindings.delete(name);
  const scope = { bindings, parent: undefined, trace: { guesses: new Set<string>(), observe: options.observe } };
  const output: Output = { text: "", segments: [], nesting: { depth: 0 } };
  withFuel(() => run(template.body, { text: template.text, scope, output }));
  return { text: output.text, segments: output.segments, guesses: scope.trace.guesses };
}

// A template may call `append` or `update` on what it is given.
function copyOf(value: Value): Value {
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, copyOf(item)]));
  return Array.isArray(value) ? value.map(copyOf) : value;
}

interface Frame {
  readonly text: string;
  readonly scope: Scope;
  readonly output: Output;
}

function run(body: Body, frame: Frame): void {
  for (const statement of body) at(statement, frame.scope, () => execute(statement, frame));
}

function write({ output }: Frame, { pos, end, kind }: Statement, text: string, guesses: readonly string[]): void {
  const start = output.text.length;
  if (start + text.length > MAX_OUTPUT_LENGTH) reserve(start + text.length);
  output.text += text;
  output.segments.push({
    pos: start,
    end: output.text.length,
    template: { pos, end },
    isVerbatim: kind === "text",
    guesses,
  });
}

function execute(statement: Statement, frame: Frame): void {
  const { scope } = frame;
  const traced = (expression: Expression) => tracing(scope, () => evaluate(expression, scope));
  const print = (compute: () => Value) => {
    const { value, guesses } = tracing(scope, compute);
    write(frame, statement, toText(value), guesses);
  };
  switch (statement.kind) {
    case "text":
      return write(frame, statement, frame.text.slice(statement.pos, statement.end), []);
    case "output":
      return print(() => evaluate(statement.value, scope));
    case "if":
      return run(statement.branches.find(({ test }) => !test || isTrue(traced(test).value))?.body ?? [], frame);
    case "for":
      return runLoop(statement, traced(statement.items), 0, frame);
    case "set":
      return assign(statement.target, traced(statement.value), scope);
    case "capture": {
      const filtered = () =>
        statement.filters.reduce<Value>(
          (value, filter) => at(filter, scope, () => apply("filter", filter, value, scope)),
          capture(frame, innerScope(scope), (inner) => run(statement.body, inner)),
        );
      return statement.target ? assign(statement.target, tracing(scope, filtered), scope) : print(filtered);
    }
    case "macro":
      return assign(statement.name, { value: defineMacro(statement, frame), guesses: [] }, scope);
    case "callBlock":
      return print(() => call(statement.call, scope, defineMacro(statement, frame)));
    case "scope": {
      const inner = innerScope(scope);
      for (const [target, value] of statement.bindings) assign(target, traced(value), inner);
      return run(statement.body, { ...frame, scope: inner });
    }
    case "refused":
      if (statement.keyword === "autoescape") unsupported("`autoescape`");
      throw new JinjaError(
        "runtime",
        `\`${statement.keyword}\` fails in an autogen, whose template cannot load another.`,
        statement,
      );
  }
}

function assign(target: Expression, { value, guesses }: Binding, scope: Scope): void {
  if (target.kind === "name") {
    scope.bindings.set(target.name, { value, guesses });
    scope.trace.observe?.(target, value);
  } else if (target.kind === "attribute") {
    const owner = evaluate(target.owner, scope);
    if (!is(owner, "object") || owner.className !== "namespace")
      fail("Only an attribute of a `namespace()` can be set.");
    owner.attributes.set(target.name, value);
  } else if (target.kind === "tuple") {
    const items = at(target, scope, () => iterate(value));
    if (items.length !== target.items.length) {
      at(target, scope, () => fail(`Cannot unpack ${items.length} values into ${target.items.length} names.`));
    }
    target.items.forEach((part, index) => assign(part, { value: items[index] ?? null, guesses }, scope));
  }
}

/** What `produce` writes, as a string instead. */
function capture(frame: Frame, scope: Scope, produce: (inner: Frame) => void): string {
  const { nesting } = frame.output;
  if (++nesting.depth > MAX_TEMPLATE_NESTING) {
    throw new JinjaError("limit", `Macros call each other more than ${MAX_TEMPLATE_NESTING} levels deep.`);
  }
  const output = { text: "", segments: [], nesting };
  produce({ text: frame.text, scope, output });
  nesting.depth--;
  return output.text;
}

/** A round, with its scope and its `loop`, takes about as long as this many expressions. */
const STEPS_PER_ROUND = 20;

function runLoop(loop: Loop, { value, guesses }: Binding, depth: number, frame: Frame): void {
  const scopeFor = (item: Value) => {
    spend(STEPS_PER_ROUND);
    const scope = innerScope(frame.scope);
    assign(loop.target, { value: item, guesses }, scope);
    return scope;
  };
  const { condition } = loop;
  const all = at(loop.items, frame.scope, () => iterate(value));
  const items = all.filter((item) => !condition || isTrue(evaluate(condition, scopeFor(item))));
  const recurse = ([children = null]: readonly Value[]) =>
    capture(frame, frame.scope, (inner) => runLoop(loop, { value: children, guesses }, depth + 1, inner));
  let lastChange: Value | undefined;
  const changed = callable((values) => {
    const previous = lastChange;
    lastChange = tuple(...values);
    return previous === undefined || !areEqual(previous, lastChange);
  });
  items.forEach((item, index) => {
    const scope = at(loop, frame.scope, () => scopeFor(item));
    const state = object("loop", {
      index: index + 1,
      index0: index,
      revindex: items.length - index,
      revindex0: items.length - index - 1,
      first: index === 0,
      last: index === items.length - 1,
      length: items.length,
      depth: depth + 1,
      depth0: depth,
      previtem: index > 0 ? (items[index - 1] ?? null) : undefinedValue("There is no previous item."),
      nextitem: index < items.length - 1 ? (items[index + 1] ?? null) : undefinedValue("There is no next item."),
      cycle: callable((choices) => choices[index % choices.length] ?? null),
      changed,
    });
    scope.bindings.set("loop", { value: loop.isRecursive ? { ...state, call: recurse } : state, guesses });
    run(loop.body, { ...frame, scope });
  });
  if (items.length === 0) run(loop.otherwise, { ...frame, scope: innerScope(frame.scope) });
}

function defineMacro({ parameters, body, pos, end }: Macro & Span, frame: Frame): Value {
  const source = frame.text.slice(pos, end);
  return callable((positional, named) => {
    const scope = innerScope(frame.scope);
    const guesses = [...scope.trace.guesses];
    const others: Dict = new Map(named);
    parameters.forEach(({ name, fallback }, index) => {
      let value = index < positional.length ? positional[index] : named.get(name.name);
      others.delete(name.name);
      if (value === undefined)
        value = fallback ? evaluate(fallback, scope) : undefinedValue(`\`${name.name}\` was not passed.`);
      assign(name, { value, guesses }, scope);
    });
    scope.bindings.set("caller", { value: named.get("caller") ?? undefinedValue("There is no caller."), guesses });
    others.delete("caller");
    // Jinja lets a macro take more only if it reads them.
    if (positional.length > parameters.length && !source.includes("varargs"))
      fail(`The macro takes at most ${parameters.length} arguments.`);
    for (const name of others.keys())
      if (!source.includes("kwargs")) fail(`The macro has no argument \`${toText(name)}\`.`);
    scope.bindings.set("varargs", { value: tuple(...positional.slice(parameters.length)), guesses });
    scope.bindings.set("kwargs", { value: others, guesses });
    return capture(frame, scope, (inner) => run(body, inner));
  });
}

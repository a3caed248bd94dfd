import { memoize } from "../base/lazy";
import type { Span } from "../base/source-file";
import { JinjaError } from "./errors";
import { isKnownToJinja } from "./filters";
import { GLOBALS } from "./globals";
import { syntaxError } from "./lexer";
import { withFuel } from "./limits";
import type { Template } from "./parse";
import type { Application, Arguments, Body, Expression, Loop, Macro, Name, Statement } from "./syntax-model";

/** A name that the template itself defines. */
export interface Local {
  readonly declaration: Name;
  readonly kind: "variable" | "macro";
  /** Where it can be read. */
  readonly visible: Span;
}

/** One reading of a variable. */
export interface Use {
  readonly name: Name;
  /** Undefined when it comes from outside the template. */
  readonly local: Local | undefined;
  /** The expressions around it, innermost first. */
  readonly within: readonly Expression[];
  /** What the outermost expression is for. */
  readonly role: "printed" | "condition" | "looped" | "other";
  /** True when some `if` or loop decides whether it is read at all. */
  readonly isConditional: boolean;
}

export interface Usage {
  readonly uses: readonly Use[];
  readonly locals: readonly Local[];
  /** The variables that come from outside, in order of first use. */
  readonly variables: readonly string[];
  readonly loops: readonly Loop[];
  /** Set at the top level before any reading there. Until then, Jinja shows loops and macros no outside value either. */
  readonly hidden: readonly string[];
  /** A filter or test that Jinja lacks, where that stops it from compiling the template. */
  readonly error: JinjaError | undefined;
}

interface Place {
  readonly names: Map<string, Local | undefined>;
  readonly end: number;
  readonly isConditional: boolean;
  /** Directly within an `if`, Jinja reports an unknown filter only when it is reached. */
  readonly isLenient: boolean;
}

/** Which names a template reads and defines, without rendering it. */
export const usageOf = memoize((template: Template): Usage => {
  const uses: Use[] = [];
  const locals: Local[] = [];
  const loops: Loop[] = [];
  const topNames: Place["names"] = new Map();
  const seenAtTop = new Set<string>();
  const hidden: string[] = [];
  let error: JinjaError | undefined;

  const declare = (target: Expression, place: Place, kind: Local["kind"] = "variable") => {
    if (target.kind === "tuple") for (const part of target.items) declare(part, place, kind);
    if (target.kind === "attribute") visit(target.owner, place);
    if (target.kind !== "name") return;
    const local = { declaration: target, kind, visible: { pos: target.end, end: place.end } };
    locals.push(local);
    if (place.names === topNames && !place.isConditional && !seenAtTop.has(target.name)) hidden.push(target.name);
    if (place.names === topNames) seenAtTop.add(target.name);
    place.names.set(target.name, local);
  };
  const checkName = (kind: "filter" | "test", application: Application, place: Place) => {
    if (place.isLenient || isKnownToJinja(kind, application.name)) return;
    error ??= syntaxError(`Jinja has no ${kind} \`${application.name}\`.`, application);
  };
  const visit = (
    expression: Expression,
    place: Place,
    role: Use["role"] = "other",
    within: Expression[] = [],
  ): void => {
    if (expression.kind === "name") {
      const local = place.names.get(expression.name);
      if (place.names === topNames) seenAtTop.add(expression.name);
      // A variable may hide a global, as `namespace` does in some templates.
      const isGlobal = GLOBALS.has(expression.name) && within[0]?.kind === "call" && within[0].callee === expression;
      const isBuiltIn = !local && (place.names.has(expression.name) || isGlobal);
      if (!isBuiltIn) uses.push({ name: expression, local, within, role, isConditional: place.isConditional });
    }
    if (expression.kind === "filter" || expression.kind === "test")
      checkName(expression.kind, expression.application, place);
    const inner = expression.kind === "conditional" ? { ...place, isLenient: true, isConditional: true } : place;
    const around = [expression, ...within.slice(0, MAX_SURROUNDINGS)];
    for (const part of partsOf(expression)) visit(part, inner, role, around);
  };
  const enter = (place: Place, { end }: Span, ...builtIn: readonly string[]): Place => {
    const names = new Map(place.names);
    for (const name of builtIn) names.set(name, undefined);
    return { names, end, isConditional: true, isLenient: false };
  };
  const visitMacro = (macro: Macro & Span, place: Place) => {
    const inner = enter(place, macro, "caller", "varargs", "kwargs");
    for (const { name, fallback } of macro.parameters) {
      if (fallback) visit(fallback, inner);
      declare(name, inner);
    }
    visitBody(macro.body, inner);
  };
  const visitBody = (body: Body, place: Place) => body.forEach((statement) => visitStatement(statement, place));
  const visitStatement = (statement: Statement, place: Place): void => {
    switch (statement.kind) {
      case "output":
        return visit(statement.value, place, "printed");
      case "if":
        return statement.branches.forEach(({ test, body }) => {
          if (test) visit(test, { ...place, isLenient: true }, "condition");
          visitBody(body, { ...place, isLenient: true, isConditional: true });
        });
      case "for": {
        visit(statement.items, place, "looped");
        const inner = enter(place, statement, "loop");
        declare(statement.target, inner);
        loops.push(statement);
        if (statement.condition) visit(statement.condition, inner, "condition");
        visitBody(statement.body, inner);
        return visitBody(statement.otherwise, enter(place, statement));
      }
      case "set":
        visit(statement.value, place);
        return declare(statement.target, place);
      case "capture":
        visitBody(statement.body, enter(place, statement));
        for (const filter of statement.filters) {
          checkName("filter", filter, place);
          for (const argument of argumentsIn(filter.args)) visit(argument, place);
        }
        return statement.target && declare(statement.target, place);
      case "macro":
        declare(statement.name, place, "macro");
        return visitMacro(statement, place);
      case "callBlock":
        visit(statement.call, place);
        return visitMacro(statement, place);
      case "scope": {
        const inner = enter(place, statement);
        for (const [target, value] of statement.bindings) {
          visit(value, place);
          declare(target, inner);
        }
        return visitBody(statement.body, inner);
      }
    }
  };

  try {
    withFuel(() =>
      visitBody(template.body, { names: topNames, end: template.text.length, isConditional: false, isLenient: false }),
    );
  } catch (failure) {
    if (!(failure instanceof JinjaError)) throw failure;
    error = failure;
  }
  const variables = [...new Set(uses.filter((use) => !use.local).map((use) => use.name.name))];
  return { uses, locals, variables, loops, hidden, error };
});

const MAX_SURROUNDINGS = 16;

function argumentsIn({ positional, named, spread, spreadNamed }: Arguments): Expression[] {
  return [...positional, ...named.map(([, value]) => value), spread, spreadNamed].filter((part) => !!part);
}

function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "name":
    case "constant":
      return [];
    case "list":
    case "tuple":
      return expression.items;
    case "dict":
      return expression.entries.flat();
    case "attribute":
      return [expression.owner];
    case "item":
      return [expression.owner, expression.key];
    case "slice":
      return [expression.owner, ...expression.bounds.filter((bound) => !!bound)];
    case "call":
      return [expression.callee, ...argumentsIn(expression.args)];
    case "filter":
    case "test":
      return [expression.operand, ...argumentsIn(expression.application.args)];
    case "unary":
      return [expression.operand];
    case "binary":
      return [expression.left, expression.right];
    case "compare":
      return [expression.first, ...expression.rest.map(([, right]) => right)];
    case "conditional":
      return [expression.yes, expression.test, ...(expression.no ? [expression.no] : [])];
  }
}

import { getOrCompute } from "../../base/lazy";
import type { Expression, Loop } from "../../jinja/syntax-model";
import { TEXT_METHODS } from "../../jinja/text-methods";
import type { Usage, Use } from "../../jinja/usage";
import type { Value } from "../../jinja/values";

/** What a template expects of a value, going by what it does with it. */
export interface Shape {
  /** Undefined when it is only printed, tested or passed on. */
  kind: "text" | "number" | "list" | "dict" | undefined;
  isPrinted: boolean;
  /** A constant that it is compared with. */
  literal: Value | undefined;
  /** Attributes and constant keys. */
  readonly fields: Map<string, Shape>;
  /** Of a list's items or a dict's values. */
  items: Shape | undefined;
  /** The fewest items that satisfy every constant index. */
  length: number;
}

const MAX_SHAPE_DEPTH = 8;
const ORDERING_FILTERS = ["sort", "list", "unique", "reverse", "select", "reject", "selectattr", "rejectattr"];
const LIST_FILTERS = [...ORDERING_FILTERS, "join", "map", "first", "last", "batch"];

export function shapeOf(usage: Usage, variable: string): Shape {
  const shape = emptyShape();
  const followed = new Set<Loop>();

  const followNames = (target: Expression | undefined, into: Shape, depth: number): void => {
    if (target?.kind === "tuple") {
      into.kind = "list";
      into.length = target.items.length;
      return;
    }
    for (const use of usage.uses) if (target && use.local?.declaration === target) follow(use, 0, into, depth + 1);
  };
  /** `part` says what each round of a loop over the expression gets. */
  const followLoop = (use: Use, level: number, into: Shape, depth: number, part: "item" | "pair" | "key") => {
    const loop = usage.loops.find(({ items }) => items === (use.within.at(-1) ?? use.name));
    const isPassedOn = use.within.slice(level).every((outer) => isFilter(outer, ORDERING_FILTERS));
    if (!loop || !isPassedOn || part === "key" || followed.has(loop)) return;
    followed.add(loop);
    const target = part === "item" ? loop.target : loop.target.kind === "tuple" ? loop.target.items[1] : undefined;
    followNames(target, (into.items ??= emptyShape()), depth);
  };
  const follow = (use: Use, level: number, into: Shape, depth: number): void => {
    if (depth > MAX_SHAPE_DEPTH) return;
    const inner = use.within[level - 1] ?? use.name;
    const outer = use.within[level];
    const descend = (part: Shape) => follow(use, level + 1, part, depth + 1);
    const field = (name: string) => {
      into.kind = "dict";
      return getOrCompute(into.fields, name, emptyShape);
    };
    const asList = () => {
      into.kind ??= "list";
      followLoop(use, level, into, depth, "item");
    };
    if (!outer) return use.role === "looped" ? asList() : void (into.isPrinted ||= use.role !== "condition");

    if (outer.kind === "attribute") {
      const call = use.within[level + 1];
      if (call?.kind !== "call" || call.callee !== outer) return descend(field(outer.name));
      into.kind = TEXT_METHODS.has(outer.name)
        ? "text"
        : /^(items|keys|values|get)$/.test(outer.name)
          ? "dict"
          : "list";
      followLoop(
        use,
        level + 2,
        into,
        depth,
        outer.name === "items" ? "pair" : outer.name === "values" ? "item" : "key",
      );
    } else if (outer.kind === "item" && outer.owner === inner) {
      const key = outer.key.kind === "constant" ? outer.key.value : undefined;
      if (typeof key === "string") return descend(field(key));
      into.kind = outer.key.kind === "name" && into.length === 0 ? "dict" : "list";
      if (typeof key === "number") into.length = Math.max(into.length, key + 1);
      into.items ??= emptyShape();
      descend(into.items);
    } else if (outer.kind === "slice" && outer.owner === inner) {
      if (use.role === "looped") asList();
      else into.isPrinted = true;
    } else if (outer.kind === "filter" && outer.operand === inner) {
      if (isFilter(outer, ["default", "d"])) return descend(into);
      if (isFilter(outer, LIST_FILTERS)) return asList();
      into.isPrinted = true;
      if (!isFilter(outer, ["dictsort", "items"])) return;
      into.kind = "dict";
      followLoop(use, level + 1, into, depth, "pair");
    } else if (outer.kind === "binary" || outer.kind === "compare") {
      const sides =
        outer.kind === "binary" ? [outer.left, outer.right] : [outer.first, ...outer.rest.map(([, right]) => right)];
      const operator = outer.kind === "binary" ? outer.operator : outer.rest[0]?.[0];
      if (operator === "and" || operator === "or") return descend(into);
      const constant = sides.find((side) => side.kind === "constant")?.value;
      if (operator === "==") into.literal ??= constant;
      if (typeof constant === "number" && operator !== "~") into.kind ??= "number";
      into.isPrinted = true;
    } else if (outer.kind === "call" && outer.callee.kind === "name" && outer.callee.name === "range") {
      into.kind = "number";
    } else {
      const isTested =
        outer.kind === "test" || outer.kind === "unary" || (outer.kind === "conditional" && outer.test === inner);
      into.isPrinted ||= !isTested;
    }
  };

  for (const use of usage.uses) if (!use.local && use.name.name === variable) follow(use, 0, shape, 0);
  return shape;
}

export function emptyShape(): Shape {
  return { kind: undefined, isPrinted: false, literal: undefined, fields: new Map(), items: undefined, length: 0 };
}

function isFilter(expression: Expression, names: readonly string[]): boolean {
  return expression.kind === "filter" && names.includes(expression.application.name);
}

/** The readings of a variable that go wrong without it. None if the template ever asks whether it is there. */
export function bareUsesOf(usage: Usage, variable: string): Use[] {
  const uses = usage.uses.filter((use) => !use.local && use.name.name === variable);
  const isTested = ({ name, within, role }: Use) =>
    role === "condition" ||
    within.some(
      (outer, level) =>
        outer.kind === "test" || (outer.kind === "conditional" && outer.test === (within[level - 1] ?? name)),
    );
  const hasFallback = ({ within, role }: Use) =>
    within.some(
      (outer) => isFilter(outer, ["default", "d"]) || (outer.kind === "binary" && /^(or|and)$/.test(outer.operator)),
    ) ||
    // Looping over nothing is how templates make a list optional.
    (role === "looped" && within.every((outer) => outer.kind === "filter"));
  return uses.some(isTested) ? [] : uses.filter((use) => !hasFallback(use));
}

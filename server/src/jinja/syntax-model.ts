import type { Span } from "../base/source-file";
import type { Value } from "./values";

export interface Arguments {
  readonly positional: readonly Expression[];
  readonly named: readonly (readonly [string, Expression])[];
  /** `*list` and `**dict`. */
  readonly spread: Expression | undefined;
  readonly spreadNamed: Expression | undefined;
}

export interface Name extends Span {
  readonly kind: "name";
  readonly name: string;
}

/** The part after a `|` or an `is`. The span is that of its name. */
export interface Application extends Span {
  readonly name: string;
  readonly args: Arguments;
}

export type Expression =
  | Name
  | (Span &
      (
        | { readonly kind: "constant"; readonly value: Value }
        | { readonly kind: "list" | "tuple"; readonly items: readonly Expression[] }
        | { readonly kind: "dict"; readonly entries: readonly (readonly [Expression, Expression])[] }
        | { readonly kind: "attribute"; readonly owner: Expression; readonly name: string }
        | { readonly kind: "item"; readonly owner: Expression; readonly key: Expression }
        | { readonly kind: "slice"; readonly owner: Expression; readonly bounds: readonly (Expression | undefined)[] }
        | { readonly kind: "call"; readonly callee: Expression; readonly args: Arguments }
        | { readonly kind: "filter" | "test"; readonly operand: Expression; readonly application: Application }
        | { readonly kind: "unary"; readonly operator: string; readonly operand: Expression }
        | { readonly kind: "binary"; readonly operator: string; readonly left: Expression; readonly right: Expression }
        | {
            readonly kind: "compare";
            readonly first: Expression;
            readonly rest: readonly (readonly [string, Expression])[];
          }
        | {
            readonly kind: "conditional";
            readonly test: Expression;
            readonly yes: Expression;
            readonly no: Expression | undefined;
          }
      ));

export interface Parameter {
  readonly name: Name;
  readonly fallback: Expression | undefined;
}

export type Body = readonly Statement[];

export interface Macro {
  readonly parameters: readonly Parameter[];
  readonly body: Body;
}

export interface Loop extends Span {
  readonly kind: "for";
  readonly target: Expression;
  readonly items: Expression;
  readonly condition: Expression | undefined;
  readonly isRecursive: boolean;
  readonly body: Body;
  readonly otherwise: Body;
}

/** A statement with a body spans up to its closing tag. */
export type Statement =
  | Loop
  | (Span &
      (
        | { readonly kind: "text" }
        | { readonly kind: "output"; readonly value: Expression }
        | {
            readonly kind: "if";
            readonly branches: readonly { readonly test: Expression | undefined; readonly body: Body }[];
          }
        | { readonly kind: "set"; readonly target: Expression; readonly value: Expression }
        /** `{% set x %}` with a target, `{% filter %}` without. */
        | {
            readonly kind: "capture";
            readonly target: Expression | undefined;
            readonly filters: readonly Application[];
            readonly body: Body;
          }
        | ({ readonly kind: "macro"; readonly name: Name } & Macro)
        | ({ readonly kind: "callBlock"; readonly call: Expression & { readonly kind: "call" } } & Macro)
        /** `{% with %}` and `{% block %}`. */
        | {
            readonly kind: "scope";
            readonly bindings: readonly (readonly [Expression, Expression])[];
            readonly body: Body;
          }
        /** Needs another template, or escaping. */
        | { readonly kind: "refused"; readonly keyword: string }
      ));

import { fail } from "./errors";
import type { Named, Value } from "./values";

/** A filter, a test or a method: something applied to a subject. */
export interface Builtin<Subject = Value> {
  /** Defaults by name, in order; undefined for a required parameter. */
  readonly parameters: Readonly<Record<string, Value | undefined>>;
  apply(subject: Subject, positional: readonly Value[], named: Named): Value;
}

export function builtin<Subject = Value, Name extends string = string>(
  parameters: Readonly<Record<Name, Value | undefined>>,
  run: (subject: Subject, args: Readonly<Record<Name, Value>>) => Value,
): Builtin<Subject> {
  const names = Object.keys(parameters) as Name[];
  return {
    parameters,
    apply(subject, positional, named) {
      if (positional.length > names.length) fail(`Too many arguments: at most ${names.length} can be given.`);
      for (const name of named.keys()) if (!Object.hasOwn(parameters, name)) fail(`There is no argument \`${name}\`.`);
      const entries = names.map((name, index) => {
        const value =
          index < positional.length ? positional[index] : named.has(name) ? named.get(name) : parameters[name];
        return [name, value === undefined ? fail(`The argument \`${name}\` is missing.`) : value];
      });
      return run(subject, Object.fromEntries(entries) as Record<Name, Value>);
    },
  };
}

/** Takes any arguments. */
export function variadic<Subject = Value>(apply: Builtin<Subject>["apply"]): Builtin<Subject> {
  return { parameters: {}, apply };
}

export function table<Subject>(
  builtins: Readonly<Record<string, Builtin<Subject>>>,
): ReadonlyMap<string, Builtin<Subject>> {
  return new Map(Object.entries(builtins));
}

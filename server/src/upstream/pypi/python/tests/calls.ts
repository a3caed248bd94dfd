// Which functions lead to others, judged by their names alone.
import type { PythonFunction } from "../python-module";

/** `names`, and those of `functions` that call one of them, however indirectly. */
export function withCallers(functions: readonly PythonFunction[], names: readonly string[]): Set<string> {
  const calls = functions.map(({ name, code }) => ({ name, called: calledIn(code()) }));
  const found = new Set(names);
  for (const known of found) for (const { name, called } of calls) if (called.has(known)) found.add(name);
  return found;
}

export function callsAny(code: string, names: ReadonlySet<string>): boolean {
  return [...calledIn(code)].some((name) => names.has(name));
}

function calledIn(code: string): Set<string> {
  return new Set(code.match(/(?<=^|[^.\w]|\bself\.)\w+(?=\()/g));
}

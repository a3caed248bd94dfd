import { UserError } from "../../../base/errors";
import { MAX_NESTING } from "../../../base/limits";

/** A list has `tail` only if it is dotted. `nil` is the empty list. */
export type Lisp =
  | string
  | number
  | { readonly symbol: string }
  | { readonly list: readonly Lisp[]; readonly tail?: Lisp }
  | { readonly vector: readonly Lisp[] };

/** A label such as `#1#` repeats text, and labels inside labels would let a short file stand for any amount. */
export const MAX_REPEATED_LENGTH = 4 * 2 ** 20;
const MAX_ATOM_LENGTH = 1000;

const BLANK = /\s+|;.*/y;
const STRING_PART = /[^"\\]+|\\(?:[0-7]{1,3}|x[\da-f]+|u[\da-f]{4}|U[\da-f]{8}|[^])/iy;
const ATOM = new RegExp(String.raw`(?:[^\s"';()[\]\x60,\\]|\\[^]){1,${MAX_ATOM_LENGTH}}`, "y");
const LABEL = /#\d+[=#]/y;
const DOT = /\.(?=[\s"';([])/y;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", f: "\f", e: "\x1b", "\n": "", " ": "" };

/** The first form of `text`, as Emacs's `read` gives it. Nothing is evaluated. `what` names the text in an error. */
export function readLisp(text: string, what: string): Lisp {
  const labelled = new Map<string, { value: Lisp; length: number }>();
  let [at, repeated] = [0, 0];

  function fail(problem: string): never {
    throw new UserError(`${what} is not Lisp data: ${problem} on line ${text.slice(0, at).split("\n").length}.`);
  }

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  }

  function next(): string {
    while (take(BLANK));
    return text[at] ?? fail("it ends too early");
  }

  function readString(): string {
    let value = "";
    for (let part = take(STRING_PART); part !== undefined; part = take(STRING_PART)) value += unescaped(part);
    if (text[at++] !== '"') fail("a string does not end");
    return value;
  }

  function readItems(closer: string, depth: number): { list: Lisp[]; tail?: Lisp } {
    const list: Lisp[] = [];
    while (next() !== closer && !(closer === ")" && take(DOT))) list.push(read(depth));
    const tail = next() === closer ? undefined : read(depth);
    if (next() !== closer) fail(`${closer} is missing`);
    at++;
    if (tail === undefined) return { list };
    return typeof tail === "object" && "list" in tail ? { ...tail, list: [...list, ...tail.list] } : { list, tail };
  }

  function read(outer: number): Lisp {
    const depth = outer + 1;
    if (depth > MAX_NESTING) fail(`it nests deeper than the limit of ${MAX_NESTING}`);
    const first = next();
    const label = take(LABEL);
    if (label?.endsWith("#")) {
      const { value, length } = labelled.get(label.slice(0, -1)) ?? fail(`${label} is not defined`);
      repeated += length;
      if (repeated > MAX_REPEATED_LENGTH)
        fail(`labels repeat more than the limit of ${MAX_REPEATED_LENGTH} characters`);
      return value;
    }
    if (label) {
      const start = at + repeated;
      const value = read(depth);
      labelled.set(label.slice(0, -1), { value, length: at + repeated - start });
      return value;
    }
    // A string with text properties.
    if (take(/#\(/y)) return readItems(")", depth).list[0] ?? "";
    const atom = take(ATOM);
    if (atom !== undefined && take(ATOM)) fail(`a symbol is longer than the limit of ${MAX_ATOM_LENGTH} characters`);
    if (atom !== undefined) return atomOf(atom);
    at++;
    if (first === "(") return readItems(")", depth);
    if (first === "[") return { vector: readItems("]", depth).list };
    if (first === '"') return readString();
    return first === "'" ? { list: [{ symbol: "quote" }, read(depth)] } : fail(`${first} is not expected`);
  }

  return read(0);
}

function atomOf(text: string): Lisp {
  if (/^[+-]?\d+\.?$/.test(text)) return Number(text);
  return text === "nil" ? { list: [] } : { symbol: text.replace(/\\([^])/g, "$1") };
}

function unescaped(part: string): string {
  if (!part.startsWith("\\")) return part;
  const body = part.slice(1);
  const code = /^[0-7]/.test(body) ? parseInt(body, 8) : parseInt(body.slice(1), 16);
  return code <= 0x10ffff ? String.fromCodePoint(code) : (ESCAPES[body] ?? body);
}

/** None unless it is a list. A quoted list counts as that list. */
export function itemsOf(value: Lisp | undefined): readonly Lisp[] {
  const items = typeof value === "object" && "list" in value ? value.list : [];
  const quoted = items.length === 2 && symbolOf(items[0]) === "quote" ? items[1] : undefined;
  return typeof quoted === "object" && "list" in quoted ? quoted.list : items;
}

export function tailOf(value: Lisp | undefined): Lisp | undefined {
  return typeof value === "object" && "list" in value ? value.tail : undefined;
}

export function vectorOf(value: Lisp | undefined): readonly Lisp[] {
  return typeof value === "object" && "vector" in value ? value.vector : [];
}

export function symbolOf(value: Lisp | undefined): string | undefined {
  return typeof value === "object" && "symbol" in value ? value.symbol : undefined;
}

export function stringOf(value: Lisp | undefined): string | undefined {
  return typeof value === "string" ? value : undefined;
}

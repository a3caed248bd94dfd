import { compareVersions, parseVersion } from "./version";

/** `error` is why the command would die. */
export type CommandResult<Value> = { readonly value: Value; readonly error?: undefined } | { readonly error: string };

interface Piece {
  /** What stands before the component; its index is one less than the component's. */
  separator: string;
  readonly component: string;
}

const COMPARISONS: ReadonlyMap<string, readonly number[]> = new Map([
  ["-eq", [0]],
  ["-ne", [-1, 1]],
  ["-lt", [-1]],
  ["-le", [-1, 0]],
  ["-gt", [1]],
  ["-ge", [0, 1]],
]);

/** `ver_cut RANGE [VERSION]`. The value has no final newline. */
export function verCut(args: readonly string[], pv: string): CommandResult<string> {
  const range = parseRange("ver_cut", args[0] ?? "");
  if (range.error !== undefined) return range;
  const { first, last } = range.value;
  const pieces = splitVersion(args[1] || pv).slice(Math.max(first - 1, 0), last);
  const texts = pieces.map((piece, index) => (index === 0 && first > 0 ? "" : piece.separator) + piece.component);
  return { value: texts.join("") };
}

/** `ver_rs RANGE REPLACEMENT... [VERSION]`. The value has no final newline. */
export function verRs(args: readonly string[], pv: string): CommandResult<string> {
  const pieces = splitVersion(args.length % 2 === 1 ? (args.at(-1) ?? "") : pv);
  for (let argument = 0; argument + 1 < args.length; argument += 2) {
    const range = parseRange("ver_rs", args[argument] ?? "");
    if (range.error !== undefined) return range;
    pieces.forEach((piece, index) => {
      const isPresent = index > 0 || piece.separator !== "";
      if (isPresent && range.value.first <= index && index <= range.value.last) {
        piece.separator = args[argument + 1] ?? "";
      }
    });
  }
  return { value: pieces.map((piece) => piece.separator + piece.component).join("") };
}

/** `ver_test [LEFT] OPERATOR RIGHT`. */
export function verTest(args: readonly string[], pvr: string): CommandResult<boolean> {
  if (args.length !== 2 && args.length !== 3) return { error: "ver_test takes two or three arguments" };
  const [leftText = "", operator = "", rightText = ""] = args.length === 2 ? [pvr, ...args] : args;
  const accepted = COMPARISONS.get(operator);
  if (!accepted) return { error: `ver_test: '${operator}' is not one of ${[...COMPARISONS.keys()].join(", ")}` };
  const [left, right] = [parseVersion(leftText), parseVersion(rightText)];
  if (!left || !right) return { error: `ver_test: '${left ? rightText : leftText}' is not a valid version` };
  return { value: accepted.includes(compareVersions(left, right)) };
}

function splitVersion(text: string): Piece[] {
  return [...text.matchAll(/(?=[^])([^A-Za-z0-9]*)(\d+|[A-Za-z]*)/g)].map(([, separator = "", component = ""]) => ({
    separator,
    component,
  }));
}

function parseRange(command: string, text: string): CommandResult<{ first: number; last: number }> {
  const [, start, dash, end] = /^(\d+)(?:(-)(\d*))?$/.exec(text) ?? [];
  if (start === undefined) return { error: `${command}: '${text}' is not a range such as 2, 1-3 or 2-` };
  const first = Number(start);
  const last = !dash ? first : end ? Number(end) : Infinity;
  return last < first ? { error: `${command}: the range ${text} ends before it starts` } : { value: { first, last } };
}

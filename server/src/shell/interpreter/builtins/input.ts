import { UNKNOWN_MARK } from "../../unknown-mark";
import { isVariableName } from "../../words";
import { numberValue } from "../arithmetic";
import { writeArray } from "../assignments";
import { spendOnText } from "../budget";
import { dependsOnLocale } from "../locale";
import { inputAt } from "../redirections";
import { canBeAssigned, writeNamed } from "../references";
import { FieldSink, separatorsOf } from "../sinks";
import { loseTrack, statusOf, UNKNOWN_STATUS, type Builtin, type Input, type Shell } from "../state";
import {
  concat,
  EMPTY,
  isUnknown,
  plain,
  slice,
  UNKNOWN,
  UNKNOWN_FIELDS,
  untilNull,
  withoutNulls,
  type Value,
} from "../value";
import { findVariable } from "../variables";
import { decimalOf, hasOtherOptions, parseOptions, USAGE_ERROR, type ParsedOptions } from "./options";

/** Text of a line. What a backslash escaped is not split. */
interface Piece {
  readonly value: Value;
  readonly isEscaped: boolean;
}

function delimiterOf({ options }: ParsedOptions): string {
  return options.has("d") ? options.get("d")?.text.charAt(0) || "\0" : "\n";
}

/** The input to read, or undefined if what it holds, or how it is to be read, is unknown. */
function readableInput(shell: Shell, { options }: ParsedOptions): Input | undefined {
  const input = inputAt(shell, Number(options.get("u")?.text ?? 0));
  const isUncertain =
    shell.doubt > (input.doubt ?? 0) || [...options.values()].some(isUnknown) || options.has(UNKNOWN_MARK);
  if (isUncertain && input.value.text !== "") input.value = UNKNOWN;
  return input.value.isUnknown ? undefined : input;
}

/** Negative for an argument that is no count. */
function countOption({ options }: ParsedOptions, letter: string): number | undefined {
  const value = options.get(letter);
  return value && (value.isUnknown ? 0 : Number(decimalOf(value.text) ?? -1));
}

export const read: Builtin = (shell, args) => {
  const parsed = parseOptions(args, "adinNptu");
  const { options, operands } = parsed;
  if (hasOtherOptions(options, "adeinNprstu")) return USAGE_ERROR;
  const arrayName = options.get("a");
  const limit = countOption(parsed, "N") ?? countOption(parsed, "n") ?? Infinity;
  if (limit < 0 || !canBeAssigned(arrayName ?? operands[0] ?? plain("REPLY"))) return 1;
  const timeout = options.get("t");
  if (timeout && !timeout.isUnknown && !/^\d*\.?\d*$/.test(timeout.text)) return 1;
  // This only asks whether input has arrived.
  if (Number(timeout?.text) === 0) return UNKNOWN_STATUS;
  const input = readableInput(shell, parsed);
  const names = operands.length > 0 ? operands : [plain("REPLY")];
  if (!input || separatorsOf(shell)?.isUnknown || (limit < Infinity && dependsOnLocale(shell, input.value.text, "?"))) {
    if (input) input.value = UNKNOWN;
    if (arrayName) writeFields(shell, arrayName, UNKNOWN_FIELDS);
    else for (const name of names) writeNamed(shell, name, UNKNOWN);
    return UNKNOWN_STATUS;
  }
  const isExact = options.has("N");
  const { pieces, isComplete } = readLine(
    shell,
    input,
    isExact ? undefined : delimiterOf(parsed),
    options.has("r"),
    limit,
  );
  const line = textOf(pieces);
  if (arrayName)
    writeFields(shell, arrayName, isExact ? [line].filter(({ text }) => text !== "") : split(shell, pieces));
  else if (isExact || operands.length === 0)
    names.forEach((name, index) => writeNamed(shell, name, index === 0 ? line : EMPTY));
  else distribute(shell, operands, split(shell, pieces), line);
  return statusOf(isComplete && operands.every(canBeAssigned));
};

function textOf(pieces: readonly Piece[]): Value {
  return pieces.map(({ value }) => value).reduce(concat, EMPTY);
}

export const mapfile: Builtin = (shell, args) => {
  const parsed = parseOptions(args, "dnOsuCc");
  const {
    options,
    operands: [name = plain("MAPFILE")],
  } = parsed;
  if (hasOtherOptions(options, "dnOstuCc")) return USAGE_ERROR;
  if (options.has("C")) return loseTrack(shell);
  const [count = 0, skipped = 0, origin] = ["n", "s", "O"].map((letter) => countOption(parsed, letter));
  if (Math.min(count, skipped, origin ?? 0) < 0 || !(name.isUnknown || isVariableName(name.text))) return 1;
  if (findVariable(shell, name.text)?.content instanceof Map) return 1;
  const input = readableInput(shell, parsed);
  if (!input) {
    writeFields(shell, name, UNKNOWN_FIELDS);
    return 0;
  }
  const lines: Value[] = [];
  const delimiter = delimiterOf(parsed);
  while (input.offset < input.value.text.length && (count === 0 || lines.length < skipped + count)) {
    const start = input.offset;
    const { isComplete } = readLine(shell, input, delimiter, true);
    lines.push(untilNull(slice(input.value, start, input.offset - Number(isComplete && options.has("t")))));
  }
  if (origin === undefined) writeFields(shell, name, lines.slice(skipped));
  else
    writeArray(
      shell,
      name.text,
      lines.slice(skipped).map((value, index) => ({ key: numberValue(origin + index), value })),
      true,
    );
  return 0;
};

function writeFields(shell: Shell, name: Value, fields: readonly Value[]): void {
  if (name.isUnknown) shell.surroundings.onUnseenCode();
  else
    writeArray(
      shell,
      name.text,
      fields.map((value) => ({ value })),
      false,
    );
}

/** Reads up to the delimiter, or `limit` characters. */
function readLine(
  shell: Shell,
  input: Input,
  delimiter: string | undefined,
  isRaw: boolean,
  limit = Infinity,
): { pieces: Piece[]; isComplete: boolean } {
  const { text } = input.value;
  const pieces: Piece[] = [];
  let start = input.offset;
  let pos = start;
  let count = 0;
  for (; pos < text.length && text[pos] !== delimiter && count < limit; pos++, count++) {
    if (isRaw || text[pos] !== "\\") continue;
    pieces.push({ value: withoutNulls(slice(input.value, start, pos++)), isEscaped: false });
    if (text[pos] === "\n") count--;
    else pieces.push({ value: slice(input.value, pos, pos + 1), isEscaped: true });
    start = pos + 1;
  }
  pieces.push({ value: withoutNulls(slice(input.value, start, pos)), isEscaped: false });
  spendOnText(shell, 16 + pos - input.offset);
  input.offset = Math.min(count < limit ? pos + 1 : pos, text.length);
  return { pieces, isComplete: pos < text.length || count >= limit };
}

function split(shell: Shell, pieces: readonly Piece[]): Value[] {
  const fields: Value[] = [];
  const sink = new FieldSink(shell, fields);
  for (const { value, isEscaped } of pieces) if (value.text !== "") sink[isEscaped ? "quoted" : "expanded"](value);
  sink.endField();
  return fields;
}

/** The last name takes the rest of the line, separators and all. */
function distribute(shell: Shell, names: readonly Value[], fields: readonly Value[], line: Value): void {
  const separators = separatorsOf(shell)?.text ?? " \t\n";
  const isBlank = (pos: number): boolean =>
    /[ \t\n]/.test(line.text.charAt(pos)) && separators.includes(line.text.charAt(pos));
  let pos = 0;
  const skipBlanks = (): void => {
    while (isBlank(pos)) pos++;
  };
  skipBlanks();
  names.forEach((name, index) => {
    const field = fields[index] ?? EMPTY;
    if (index < names.length - 1 || fields.length <= names.length) {
      pos += field.text.length;
      skipBlanks();
      if (fields[index + 1] && separators.includes(line.text.charAt(pos))) pos++;
      skipBlanks();
      return writeNamed(shell, name, field);
    }
    let end = line.text.length;
    while (isBlank(end - 1)) end--;
    writeNamed(shell, name, slice(line, pos, end));
  });
}

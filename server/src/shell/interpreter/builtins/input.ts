import { writeArray } from "../assignments";
import { spendOnText } from "../budget";
import { writeNamed } from "../references";
import { FieldSink, separatorsOf } from "../sinks";
import { statusOf, UNKNOWN_STATUS, type Builtin, type Shell } from "../state";
import { concat, EMPTY, plain, slice, UNKNOWN, UNKNOWN_FIELDS, type Value } from "../value";
import { parseOptions, type ParsedOptions } from "./options";

/** Text of a line. What a backslash escaped is not split. */
interface Piece {
  readonly value: Value;
  readonly isEscaped: boolean;
}

function delimiterOf({ options }: ParsedOptions): string {
  return options.has("d") ? options.get("d")?.text.charAt(0) || "\0" : "\n";
}

function isUnreadable(shell: Shell, { options }: ParsedOptions, unsupported: string): boolean {
  if (shell.doubt > 0 && shell.input.value.text !== "") shell.input = { value: UNKNOWN, offset: 0 };
  return (
    shell.input.value.isUnknown ||
    [...options].some(([letter, value]) => value.isUnknown || unsupported.includes(letter))
  );
}

export const read: Builtin = (shell, args) => {
  const parsed = parseOptions(args, "adinNptu");
  const { options, operands } = parsed;
  const arrayName = options.get("a")?.text;
  if (isUnreadable(shell, parsed, "nNu") || separatorsOf(shell)?.isUnknown) {
    if (arrayName) writeFields(shell, arrayName, UNKNOWN_FIELDS);
    else for (const name of operands.length > 0 ? operands : [plain("REPLY")]) writeNamed(shell, name, UNKNOWN);
    return UNKNOWN_STATUS;
  }
  const { pieces, isComplete } = readLine(shell, delimiterOf(parsed), options.has("r"));
  const line = pieces.map(({ value }) => value).reduce(concat, EMPTY);
  if (arrayName) writeFields(shell, arrayName, split(shell, pieces));
  else if (operands.length === 0) writeNamed(shell, plain("REPLY"), line);
  else distribute(shell, operands, split(shell, pieces), line);
  return statusOf(isComplete);
};

export const mapfile: Builtin = (shell, args) => {
  const parsed = parseOptions(args, "dnOsuCc");
  const name = parsed.operands[0]?.text ?? "MAPFILE";
  const lines: Value[] = isUnreadable(shell, parsed, "nOsuC") ? [...UNKNOWN_FIELDS] : [];
  const { input } = shell;
  for (let isOver = lines.length > 0; !isOver && input.offset < input.value.text.length;) {
    const start = input.offset;
    const { pieces, isComplete } = readLine(shell, delimiterOf(parsed), true);
    lines.push(parsed.options.has("t") ? (pieces[0]?.value ?? EMPTY) : slice(input.value, start, input.offset));
    isOver = !isComplete;
  }
  writeFields(shell, name, lines);
  return 0;
};

function writeFields(shell: Shell, name: string, fields: readonly Value[]): void {
  writeArray(
    shell,
    name,
    fields.map((value) => ({ value })),
    false,
  );
}

function readLine(shell: Shell, delimiter: string, isRaw: boolean): { pieces: Piece[]; isComplete: boolean } {
  const { input } = shell;
  const { text } = input.value;
  const pieces: Piece[] = [];
  let start = input.offset;
  let pos = start;
  for (; pos < text.length && text[pos] !== delimiter; pos++) {
    if (isRaw || text[pos] !== "\\") continue;
    pieces.push({ value: slice(input.value, start, pos++), isEscaped: false });
    if (text[pos] !== "\n") pieces.push({ value: slice(input.value, pos, pos + 1), isEscaped: true });
    start = pos + 1;
  }
  pieces.push({ value: slice(input.value, start, pos), isEscaped: false });
  spendOnText(shell, 16 + pos - input.offset);
  input.offset = Math.min(pos + 1, text.length);
  return { pieces, isComplete: pos < text.length };
}

function split(shell: Shell, pieces: readonly Piece[]): Value[] {
  const fields: Value[] = [];
  const sink = new FieldSink(shell, fields);
  for (const { value, isEscaped } of pieces) sink[isEscaped ? "quoted" : "expanded"](value);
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

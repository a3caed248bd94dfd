import { checkArrayLength, spendOnText } from "./budget";
import { escapePattern } from "./patterns";
import type { Shell } from "./state";
import { asOpenEnded, concat, EMPTY, isOpenEnded, join, slice, SPACE, UNKNOWN, type Value } from "./value";
import { ordinaryScalar, readScalar } from "./variables";

/** What `$@`, `$*`, `${a[@]}` and `${a[*]}` give. */
export interface ValueList {
  readonly items: readonly Value[];
  readonly isStar: boolean;
  readonly isArguments?: boolean;
  /** An operator has been applied to it. */
  readonly isChanged?: boolean;
}

/** Receives the pieces of a word as they expand. */
export interface Sink {
  quoted(value: Value): void;
  /** Written without quotes: a pattern keeps its meaning, but it is not split. */
  literal(value: Value): void;
  /** The result of an unquoted expansion. */
  expanded(value: Value): void;
  list(list: ValueList, isQuoted: boolean): void;
}

const DEFAULT_IFS = " \t\n";
const SPACE_CODE = 32;

export function separatorsOf(shell: Shell): Value | undefined {
  return ordinaryScalar(shell, "IFS") ?? (shell.variables.has("IFS") ? readScalar(shell, "IFS") : undefined);
}

export function joinList(shell: Shell, { items, isStar }: ValueList): Value {
  // There may be none of them, and so no separator.
  if (items.length > 1 && items.every(isOpenEnded)) return UNKNOWN;
  const separators = isStar ? separatorsOf(shell) : undefined;
  return join(items, separators ? slice(separators, 0, 1) : SPACE);
}

/** One string, as an assignment takes it. `protect` is applied to what was quoted, for patterns. */
export class StringSink implements Sink {
  value = EMPTY;

  constructor(
    private readonly shell: Shell,
    private readonly protect?: (value: Value) => Value,
  ) {}

  quoted(value: Value): void {
    this.literal(this.protect ? this.protect(value) : value);
  }

  literal(value: Value): void {
    this.value = concat(this.value, value);
  }

  expanded(value: Value): void {
    this.literal(value);
  }

  list(list: ValueList, isQuoted: boolean): void {
    // Bash joins these by IFS for some operators, and by a space for others.
    const separators = list.isChanged && !list.isStar && list.items.length > 1 ? separatorsOf(this.shell) : undefined;
    if (separators && !separators.text.startsWith(" ")) return this.literal(UNKNOWN);
    this[isQuoted ? "quoted" : "literal"](joinList(this.shell, list));
  }
}

export const WILDCARD = /[*?]|\[.|[+@!]\(/;

/** Arguments: unquoted results are split by IFS. Patterns stay as they are, unless a `World` knows of files. */
export class FieldSink implements Sink {
  hasEmptyList = false;
  private current: Value | undefined;
  private isOpenEnded = false;
  /** The field as a pattern, from its first unquoted wildcard on. */
  private pattern: string | undefined;
  /** Whitespace has just ended a field, so a separator such as `:` that follows makes no empty one. */
  private isAfterWhitespace = false;

  constructor(
    private readonly shell: Shell,
    private readonly fields: Value[],
  ) {}

  quoted(value: Value): void {
    if (this.pattern !== undefined) this.pattern += escapePattern(value.text);
    this.append(value);
  }

  literal(value: Value): void {
    if (this.pattern !== undefined) {
      this.pattern += value.text;
    } else if (this.shell.surroundings.world && WILDCARD.test(value.text) && !this.shell.options.has("noglob")) {
      this.pattern = escapePattern(this.current?.text ?? "") + value.text;
    }
    this.append(value);
  }

  expanded(value: Value): void {
    const ifs = separatorsOf(this.shell);
    if (ifs?.isUnknown && !value.isUnknown) return this.expanded(UNKNOWN);
    const separators = ifs && !ifs.isUnknown ? ifs.text : DEFAULT_IFS;
    const { text } = value;
    spendOnText(this.shell, text.length * 2);
    const isDefault = separators === DEFAULT_IFS;
    let start = 0;
    for (let pos = 0; pos <= text.length; pos++) {
      if (isDefault) while (pos < text.length && text.charCodeAt(pos) > SPACE_CODE) pos++;
      const character = pos < text.length ? text.charAt(pos) : "";
      if (pos < text.length && !separators.includes(character)) continue;
      if (pos > start) {
        const piece = slice(value, start, pos);
        this.isOpenEnded ||= piece.isUnknown;
        this.literal(piece);
      }
      start = pos + 1;
      if (pos < text.length) this.separate(DEFAULT_IFS.includes(character));
    }
  }

  list(list: ValueList, isQuoted: boolean): void {
    this.hasEmptyList ||= isQuoted && !list.isStar && list.items.length === 0;
    if (isQuoted && list.isStar) return this.quoted(joinList(this.shell, list));
    const first = isQuoted ? "" : (separatorsOf(this.shell)?.text.charAt(0) ?? "");
    // Inside a substitution that is being assigned, bash 5.2 joins these by mistake.
    const mayBeJoined = list.isStar && list.isArguments && list.items.length > 1 && this.shell.undoLog !== undefined;
    if (mayBeJoined && separatorsOf(this.shell)?.text === "" && list.items.some(({ text }) => text !== ""))
      return this.expanded(UNKNOWN);
    // After some operators, bash takes blanks and the separator that follows them as one.
    if (list.isChanged && !DEFAULT_IFS.includes(first) && list.items.some(({ text }) => /^\s/.test(text)))
      return this.expanded(UNKNOWN);
    if (!DEFAULT_IFS.includes(first)) return this.expanded(joinList(this.shell, { ...list, isStar: true }));
    list.items.forEach((item, index) => {
      if (index > 0) this.separate(true);
      this.isOpenEnded ||= isOpenEnded(item);
      this[isQuoted ? "quoted" : "expanded"](item);
    });
  }

  endField(): void {
    if (!this.current) return;
    const field = this.isOpenEnded ? asOpenEnded(this.current) : this.current;
    const files =
      this.pattern === undefined ? undefined : this.shell.surroundings.world?.expandPattern(this.pattern, field);
    checkArrayLength(files ? this.fields.push(...files) : this.fields.push(field));
    this.current = this.pattern = undefined;
    this.isOpenEnded = false;
  }

  private append(value: Value): void {
    this.current = this.current ? concat(this.current, value) : value;
    this.isAfterWhitespace = false;
  }

  private separate(isWhitespace: boolean): void {
    if (!isWhitespace && !this.isAfterWhitespace) this.current ??= EMPTY;
    this.isAfterWhitespace = isWhitespace && (this.isAfterWhitespace || this.current !== undefined);
    this.endField();
  }
}

import type { Span } from "../../base/source-file";
import { UNKNOWN_MARK } from "../unknown-mark";
import { checkStringLength } from "./budget";

/** A file being sourced. Compared by identity. */
export interface ShellFile {
  readonly path: string;
}

export interface Site extends Span {
  readonly file: ShellFile;
}

interface Text {
  readonly text: string;
  /** Some of `text` is `UNKNOWN_MARK`. */
  readonly isUnknown: boolean;
}

/** A string that remembers how it was put together, so that any part of it can be traced to its source. */
export type Value =
  | (Text & { readonly kind: "leaf"; readonly site: Site | undefined })
  | (Text & { readonly kind: "joined"; readonly left: Value; readonly right: Value })
  | (Text & { readonly kind: "sliced" | "open-ended"; readonly whole: Value; readonly offset: number })
  | (Text & { readonly kind: "expanded"; readonly site: Site; readonly result: Value });

export function written(text: string, site: Site | undefined): Value {
  return { kind: "leaf", text, isUnknown: text.includes(UNKNOWN_MARK), site };
}

export function plain(text: string): Value {
  return written(text, undefined);
}

export const EMPTY = plain("");
export const SPACE = plain(" ");
export const NEWLINE = plain("\n");
export const UNKNOWN = plain(UNKNOWN_MARK);

export function concat(left: Value, right: Value): Value {
  if (left.text.length === 0) return right;
  if (right.text.length === 0) return left;
  const text = left.text + right.text;
  checkStringLength(text.length);
  return { kind: "joined", text, isUnknown: left.isUnknown || right.isUnknown, left, right };
}

export function join(values: readonly Value[], separator: Value): Value {
  let result: Value | undefined;
  for (const value of values) result = result ? concat(concat(result, separator), value) : value;
  return result ?? EMPTY;
}

export function slice(whole: Value, pos: number, end = whole.text.length): Value {
  if (pos === 0 && end >= whole.text.length) return whole;
  if (pos >= end) return EMPTY;
  const text = whole.text.slice(pos, end);
  return { kind: "sliced", text, isUnknown: whole.isUnknown && text.includes(UNKNOWN_MARK), whole, offset: pos };
}

export function expandedAt(site: Site, result: Value): Value {
  return { kind: "expanded", text: result.text, isUnknown: result.isUnknown, site, result };
}

/** Marks a field that unknown text went into unquoted: it stands for any number of fields. */
export function asOpenEnded(field: Value): Value {
  return { kind: "open-ended", text: field.text, isUnknown: field.isUnknown, whole: field, offset: 0 };
}

export function isOpenEnded(field: Value): boolean {
  return field.isUnknown && field.kind === "open-ended";
}

export const UNKNOWN_FIELDS: readonly Value[] = [asOpenEnded(UNKNOWN)];

export function isUnknown(value: Value): boolean {
  return value.isUnknown;
}

/** True when some known character is in it, whatever the unknown parts hold. */
export function isSurelyNonEmpty(value: Value): boolean {
  return value.isUnknown ? value.text.replaceAll(UNKNOWN_MARK, "") !== "" : value.text !== "";
}

/** No variable or argument can hold a null byte. Bash drops it in some places, and stops at it in others. */
export function withoutNulls(value: Value): Value {
  return value.text.includes("\0") ? plain(value.text.replaceAll("\0", "")) : value;
}

export function untilNull(value: Value): Value {
  return value.text.includes("\0") ? slice(value, 0, value.text.indexOf("\0")) : value;
}

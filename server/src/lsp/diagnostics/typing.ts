import type { Range, TextDocumentContentChangeEvent } from "vscode-languageserver";
import { memoize } from "../../base/lazy";
import type { Workspace } from "../../repository/workspace";

/** Zero-based and inclusive. */
export interface Lines {
  readonly first: number;
  readonly last: number;
}

/** Where the user is typing. A new object for each line that the typing reaches. */
export interface TypedLines extends Lines {
  /** It went on from the line before, so a quote or block that is open there may yet be closed. */
  readonly isContinued: boolean;
}

/** Follows the user from one line to the next. The protocol has no word for that, so it is read off the edits. */
export interface Typing {
  linesOf(path: string): TypedLines | undefined;
  /** An empty file counts as being typed. */
  opened(path: string, text: string): void;
  edited(path: string, changes: readonly TextDocumentContentChangeEvent[], isNowEmpty: boolean): void;
  cursorMoved(path: string, lines: readonly number[]): void;
  finish(path: string): void;
  onFinish(listener: (path: string) => void): void;
}

/** A character, with the closer that the editor adds; or Tab or Enter, with the indentation. */
const ONE_KEY = /^(?:.{1,2}|\s+)$/u;

const START_OF_FILE: TypedLines = { first: 0, last: 0, isContinued: true };

export const typingIn = memoize<Workspace, Typing>(() => {
  const typed = new Map<string, TypedLines>();
  const listeners: ((path: string) => void)[] = [];

  function finish(path: string): void {
    if (typed.delete(path)) for (const listener of listeners) listener(path);
  }

  function finishOthers(path: string): void {
    for (const other of typed.keys()) if (other !== path) finish(other);
  }

  return {
    linesOf: (path) => typed.get(path),
    opened(path, text) {
      if (text.trim() === "") typed.set(path, START_OF_FILE);
    },
    edited(path, changes, isNowEmpty) {
      // An editor reports so that a file has become modified or saved.
      if (changes.length === 0) return;
      finishOthers(path);
      // With a key, the editor may also take away the indentation of a line that was left empty.
      const isTrimming = (change: TextDocumentContentChangeEvent, index: number) =>
        index > 0 && change.text === "" && "range" in change && change.range.start.character === 0;
      const lines = changes
        .filter((change, index) => !isTrimming(change, index))
        .reduce((before, change) => ("range" in change ? linesAfter(before, change) : undefined), typed.get(path));
      const now = lines ?? (isNowEmpty ? START_OF_FILE : undefined);
      if (now) typed.set(path, now);
      else typed.delete(path);
    },
    cursorMoved(path, lines) {
      finishOthers(path);
      const here = typed.get(path);
      if (here && !lines.some((line) => overlap(here, { first: line, last: line }))) finish(path);
    },
    finish,
    onFinish: (listener) => void listeners.push(listener),
  };
});

export function overlap(left: Lines, right: Lines): boolean {
  return left.first <= right.last && right.first <= left.last;
}

/** Typing starts with one key. From then on a completion or a paste on that line is a part of it too. */
function linesAfter(
  before: TypedLines | undefined,
  { range: { start, end }, text }: { readonly range: Range; readonly text: string },
): TypedLines | undefined {
  const isContinued = before !== undefined && overlap(before, { first: start.line, last: end.line });
  const isOneKey = text === "" ? start.line === end.line && end.character - start.character === 1 : ONE_KEY.test(text);
  if (!isContinued && !isOneKey) return undefined;
  const first = start.line + Number(/^[ \t]*\r?\n/.test(text));
  const last = start.line + text.split("\n").length - 1;
  return before?.first === first && before.last === last ? before : { first, last, isContinued };
}

import type { Diagnostic } from "vscode-languageserver";
import { overlap, type Lines, type TypedLines } from "./typing";

export interface Found {
  readonly diagnostic: Diagnostic;
  /** See `Rule.hidesOthers`. */
  readonly hidesOthers: boolean;
  readonly isFromDryRun?: boolean;
}

/** One check of an open document. */
export interface Check {
  readonly text: string;
  readonly found: readonly Found[];
  /** Whether bash can parse it; undefined for other kinds of file. */
  readonly parses: boolean | undefined;
  readonly typed: TypedLines | undefined;
  /** The dry run has not ended, so its earlier findings stay for now. */
  readonly lacksDryRun?: boolean;
}

/** A finding that the user has been shown, and the lines where it is by now. */
interface Seen extends Found, Lines {
  /** Its line has been edited since, so its range is of no use. */
  readonly isEdited: boolean;
}

export interface View {
  readonly text: string;
  readonly typed: TypedLines | undefined;
  readonly seen: readonly Seen[];
  readonly shown: readonly Diagnostic[];
}

/**
 * What to show after `check`. While a line is being typed, findings may go but none comes. While an unfinished
 * statement keeps the rules from running, the findings on other lines stay.
 */
export function nextView(previous: View | undefined, check: Check): View {
  const { text, found, typed, parses, lacksDryRun = false } = check;
  const needsPast = previous !== undefined && (typed !== undefined || parses === false || lacksDryRun);
  const seen = needsPast ? follow(previous, text) : [];
  const isSameLine = typed !== undefined && typed === previous?.typed;
  const around = typed && withEmptyNeighbours(text, typed);
  const isOnTyped = (one: Found) => around !== undefined && overlap(around, linesOf(one));
  const isUnfinished = ({ hidesOthers }: Found) => hidesOthers && typed?.isContinued === true && parses !== true;
  // On the first key after a pause nothing was held back, so all that is new comes from that key.
  const leftALine = !isSameLine && previous?.typed !== undefined;
  const isDue = (one: Found) => !typed || (leftALine && !isOnTyped(one) && !isUnfinished(one));
  const wasSeen = (one: Found) => seen.some((old) => isSame(old, one));

  const passed = found.filter((one) => isDue(one) || wasSeen(one));
  const isPartial = parses === false || found.some((one) => one.hidesOthers && !passed.includes(one));
  const isHidden = (old: Seen) => (isPartial && !old.hidesOthers) || (lacksDryRun && old.isFromDryRun === true);
  const hidden = seen.filter((old) => isHidden(old) && !passed.some((one) => isSame(old, one)));
  const shown = [...passed, ...hidden.filter(({ isEdited }) => !isEdited)].map(({ diagnostic }) => diagnostic);
  const isSettled = !typed || leftALine;
  const current = passed.map((one): Seen => ({ ...one, ...linesOf(one), isEdited: false }));
  return { text, typed, shown, seen: isSettled ? [...current, ...hidden] : seen };
}

function linesOf({ diagnostic: { range } }: Found): Lines {
  return { first: range.start.line, last: range.end.line };
}

/** A message may quote the text, so on a line that was edited another message is another finding. */
function isSame(old: Seen, one: Found): boolean {
  const { code, message, range } = one.diagnostic;
  if (code !== old.diagnostic.code || !overlap(old, linesOf(one))) return false;
  return (
    message === old.diagnostic.message ||
    (!old.isEdited && range.start.character === old.diagnostic.range.start.character)
  );
}

/** Enter adds an empty line, and which of several is then one too many is arbitrary. */
function withEmptyNeighbours(text: string, typed: Lines): Lines {
  const lines = text.split("\n");
  let { first, last } = typed;
  while (lines[first - 1]?.trim() === "") first--;
  while (lines[last + 1]?.trim() === "") last++;
  return { first, last };
}

/** Moves the findings along with their lines. */
function follow({ text: oldText, seen }: View, text: string): readonly Seen[] {
  if (oldText === text || seen.length === 0) return seen;
  const [before, after] = [oldText.split("\n"), text.split("\n")];
  const common = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < common && before[head] === after[head]) head++;
  while (head + tail < common && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const shift = after.length - before.length;
  const lastEdited = Math.max(head, after.length - tail - 1);
  return seen.map((old) => {
    const { first, last, diagnostic } = old;
    if (last < head) return old;
    if (first < before.length - tail) {
      return { ...old, first: Math.min(first, head), last: Math.max(last + shift, lastEdited), isEdited: true };
    }
    if (shift === 0) return old;
    const { start, end } = diagnostic.range;
    const range = { start: { ...start, line: start.line + shift }, end: { ...end, line: end.line + shift } };
    const moved = { ...diagnostic, range, relatedInformation: undefined };
    return { ...old, first: first + shift, last: last + shift, diagnostic: moved };
  });
}

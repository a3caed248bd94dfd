import { UserError } from "../../base/errors";
import { positionAt } from "../../base/positions";
import type { SourceFile, Span, SpanEdit } from "../../base/source-file";

export const TAB_WIDTH = 4;

export interface Line extends Span {
  readonly number: number;
  readonly indent: string;
  /** Without the blanks at either end. */
  readonly content: string;
  readonly contentPos: number;
}

/** A text as lines, with the places where blanks are data and must stay. */
export class Lines {
  readonly all: readonly Line[];
  private readonly frozen: Uint8Array;

  constructor(readonly text: string) {
    let pos = 0;
    this.all = text.split("\n").map((whole, number): Line => {
      const indent = /^[ \t]*/.exec(whole)?.[0] ?? "";
      let contentEnd = whole.length;
      while (contentEnd > indent.length && " \t".includes(whole.charAt(contentEnd - 1))) contentEnd--;
      const content = whole.slice(indent.length, contentEnd);
      const line = { number, pos, end: pos + whole.length, indent, content, contentPos: pos + indent.length };
      pos = line.end + 1;
      return line;
    });
    this.frozen = new Uint8Array(text.length + 1);
  }

  at(offset: number): Line {
    let [low, high] = [0, this.all.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.all[middle] as Line).pos <= offset) low = middle;
      else high = middle - 1;
    }
    return this.all[low] as Line;
  }

  /** The lines whose content starts inside `span`, after its first line. */
  within({ pos, end }: Span): Line[] {
    const lines = this.all.slice(this.at(pos).number + 1, this.at(end).number + 1);
    return lines.filter(({ content, contentPos }) => content !== "" && contentPos < end);
  }

  /** Marks the characters of `span` as data. A line after a frozen line end keeps its indentation. */
  freeze({ pos, end }: Span): void {
    this.frozen.fill(1, pos, end);
  }

  thaw({ pos, end }: Span): void {
    this.frozen.fill(0, pos, end);
  }

  startsInData({ pos }: Line): boolean {
    return this.frozen[pos - 1] === 1;
  }

  /** The edits that give each line its indentation, and remove trailing blanks and spare empty lines. */
  edits(indentOf: (line: Line) => string): SpanEdit[] {
    const isEmpty = (line: Line | undefined) => line?.content === "" && !this.startsInData(line);
    const last = this.all.findLast((line) => !isEmpty(line));
    const edits: SpanEdit[] = [];
    const replace = (pos: number, end: number, text: string): void => {
      if (this.text.slice(pos, end) === text) return;
      const previous = edits.at(-1);
      if (previous?.end === pos) edits[edits.length - 1] = { pos: previous.pos, end, text: previous.text + text };
      else edits.push({ pos, end, text });
    };
    for (const line of this.all) {
      if (isEmpty(line)) {
        const isSpare = line.number === 0 || line.number > (last?.number ?? 0) || isEmpty(this.all[line.number - 1]);
        replace(line.pos, Math.min(line.end + Number(isSpare), this.text.length), "");
        continue;
      }
      if (!this.startsInData(line)) replace(line.pos, line.contentPos, indentOf(line));
      const contentEnd = line.contentPos + line.content.length;
      if (line.content === "" || this.frozen[contentEnd] === 1) continue;
      replace(contentEnd, line.end, line.end === this.text.length ? "\n" : "");
    }
    return edits;
  }
}

export function widthOf({ indent }: Line): number {
  let width = 0;
  for (const blank of indent) width += blank === "\t" ? TAB_WIDTH - (width % TAB_WIDTH) : 1;
  return width;
}

/** Why a file is left alone. The caller puts the file's name in front. */
export function refusal(source: SourceFile, reason: string, span?: Span): UserError {
  const place = span ? `Line ${positionAt(source, span.pos).line + 1}: ` : "";
  return new UserError(place + reason);
}

import type { TextEdit } from "vscode-languageserver-types";
import { lineAt, rangeOf } from "../../base/positions";
import type { CursorRequest } from "../language";

const keyword = (words: string) => new RegExp(`^(?:[^#]*[;&|])?\\s*(?:${words})(?:[\\s;]|$)`);

const IF = { opener: keyword("if"), closer: keyword("fi") };
const BLOCKS = new Map([
  ["fi", IF],
  ["else", IF],
  ["elif", IF],
  ["done", { opener: keyword("for|while|until"), closer: keyword("done") }],
  ["esac", { opener: keyword("case"), closer: keyword("esac") }],
]);

/**
 * Moves a line such as `fi`, which Enter has just ended, back under the start of its block, and the new line with it.
 * An editor's own rules would have to do so at the `i`, and so move `find` too.
 */
export function afterEnter({ source, offset }: CursorRequest): TextEdit[] {
  const line = lineAt(source.text, offset);
  const [last = "", ...above] = source.text.slice(0, line.pos).split("\n").slice(0, -1).reverse();
  const [, written = "", word = ""] = /^([ \t]+)([a-z]+)(?:[\s;]|$)/.exec(last) ?? [];
  const block = BLOCKS.get(word);
  const indentation = block && indentationOfOpen(block, above);
  if (indentation === undefined || indentation.length >= written.length) return [];
  const starts = [line.pos - last.length - 1, line.pos].filter((pos) => source.text.startsWith(written, pos));
  return starts.map((pos) => ({ range: rangeOf(source, { pos, end: pos + written.length }), newText: indentation }));
}

/** By lines, nearest first, since the text may be unfinished or a template. */
function indentationOfOpen({ opener, closer }: typeof IF, lines: readonly string[]): string | undefined {
  let closed = 0;
  for (const line of lines) {
    if (closer.test(line)) closed++;
    if (opener.test(line) && closed-- === 0) return /^[ \t]*/.exec(line)?.[0];
  }
  return undefined;
}

import { lineAt } from "../../base/positions";
import { escapeRegex } from "../../base/text";
import type { Eclass } from "../../repository/eclass";
import { parseSyntax } from "../../shell/syntax";
import type { Syntax } from "../../shell/syntax-model";

/** Some lines of an eclass, or all of it. */
export interface Block {
  readonly syntax: Syntax;
  /** Of its text in the eclass. */
  readonly offset: number;
}

/**
 * The statements in which `opener` stands, each with the comment above it. Parsing a large eclass would keep a request
 * waiting, so one that is laid out as usual, with `closer` at the indentation of its first line, is parsed by itself.
 */
export function blocksOf(eclass: Eclass, opener: RegExp, closer: string): Block[] {
  const { text } = eclass.source;
  const blocks: Block[] = [];
  for (const { index } of text.matchAll(opener)) {
    const line = lineAt(text, index);
    const [, indentation = "", code] = /^([ \t]*)(.)/.exec(text.slice(line.pos, line.end)) ?? [];
    if (code === "#") continue;
    const closing = `\n${indentation}${closer}`;
    const isOneLine = text.slice(line.pos, line.end).trimEnd().endsWith(closer);
    const end = isOneLine ? line.end : text.indexOf(closing, line.end) + closing.length;
    const offset = startOfComments(text, line.pos);
    const syntax = end >= line.end ? parseSyntax(text.slice(offset, end)) : undefined;
    if (syntax?.problems.length !== 0) return [{ syntax: eclass.syntax, offset: 0 }];
    blocks.push({ syntax, offset });
  }
  return blocks;
}

/** The one that holds the last definition of the function. */
export function functionBlockOf(eclass: Eclass, name: string): Block | undefined {
  const written = escapeRegex(name);
  const opener = new RegExp(`(?<![^\\s;&|])(?:${written} ?\\(\\)|function ${written}\\s)`, "g");
  return eclass.source.text.includes(name) ? blocksOf(eclass, opener, "}").at(-1) : undefined;
}

function startOfComments(text: string, lineStart: number): number {
  let start = lineStart;
  while (start > 0) {
    const above = lineAt(text, start - 1);
    if (!text.slice(above.pos, above.end).trimStart().startsWith("#")) break;
    start = above.pos;
  }
  return start;
}

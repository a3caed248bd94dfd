import type { Span } from "../base/source-file";

/** How a tag takes its value: not at all, on its own line, there but maybe empty, or on the lines below. */
type TagForm = "flag" | "inline" | "optional" | "below";

export type BlockKind = "ECLASS" | "FUNCTION" | "ECLASS_VARIABLE" | "VARIABLE";

const VARIABLE_TAGS = {
  DEFAULT_UNSET: "flag",
  REQUIRED: "flag",
  INTERNAL: "flag",
  DEPRECATED: "inline",
  DESCRIPTION: "below",
} as const;

/** The tags that may follow each block's first, in the order in which they are usually written. */
export const BLOCK_TAGS: Readonly<Record<BlockKind, Readonly<Record<string, TagForm>>>> = {
  ECLASS: {
    MAINTAINER: "below",
    AUTHOR: "below",
    BUGREPORTS: "below",
    VCSURL: "inline",
    SUPPORTED_EAPIS: "inline",
    PROVIDES: "inline",
    BLURB: "inline",
    DEPRECATED: "inline",
    DESCRIPTION: "below",
    EXAMPLE: "below",
  },
  FUNCTION: {
    USAGE: "optional",
    RETURN: "inline",
    MAINTAINER: "below",
    INTERNAL: "flag",
    DEPRECATED: "inline",
    DESCRIPTION: "below",
  },
  ECLASS_VARIABLE: { PRE_INHERIT: "flag", USER_VARIABLE: "flag", OUTPUT_VARIABLE: "flag", ...VARIABLE_TAGS },
  VARIABLE: VARIABLE_TAGS,
};

export interface DocTag {
  /** Without `@` and `:`. */
  readonly name: string;
  /** Of `@NAME:`. */
  readonly span: Span;
  /** The rest of the tag's line, trimmed. */
  readonly inline: string;
  readonly inlineSpan: Span;
  /** The lines up to the next tag, without their `# `. */
  readonly below: readonly string[];
}

export interface DocBlock extends Span {
  readonly kind: BlockKind;
  /** The first opens the block, and its inline value is the documented name. */
  readonly tags: readonly [DocTag, ...DocTag[]];
  /** The line of code that follows. */
  readonly nextLine: string;
}

export function findDocBlocks(text: string): DocBlock[] {
  const blocks: DocBlock[] = [];
  const opening = /^([ \t]*#) @(ECLASS|FUNCTION|ECLASS[_-]VARIABLE|VARIABLE):/gm;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const [, prefix = "", name = ""] = match;
    const block = readBlock(text, match.index, prefix, name);
    blocks.push(block);
    opening.lastIndex = block.end;
  }
  return blocks;
}

function readBlock(text: string, pos: number, prefix: string, openingName: string): DocBlock {
  const kind = openingName.replace("-", "_") as BlockKind;
  const lineFrom = (start: number) => {
    const end = text.indexOf("\n", start);
    return text.slice(start, end < 0 ? text.length : end);
  };
  const tagAt = (start: number, body: string, written: string, name: string) => {
    const inline = body.slice(written.length).trim();
    const inlinePos = start + body.indexOf(inline, written.length);
    const inlineSpan = { pos: inlinePos, end: inlinePos + inline.length };
    return { name, span: { pos: start, end: start + written.length }, inline, inlineSpan, below: [] as string[] };
  };
  const bodyOffset = prefix.length + 1;
  let line = lineFrom(pos);
  let current = tagAt(pos + bodyOffset, line.slice(bodyOffset), `@${openingName}:`, openingName);
  const tags: [DocTag, ...DocTag[]] = [current];
  let end = pos + line.length;
  for (line = lineFrom(end + 1); line.startsWith(prefix); line = lineFrom(end + 1)) {
    const body = line.slice(bodyOffset);
    const [written = "", name = "", colon] = /^@([A-Z_]+)(:)?/.exec(body) ?? [];
    const form = BLOCK_TAGS[kind][name];
    if (form && (colon || form === "flag")) {
      current = tagAt(end + 1 + bodyOffset, body, written, name);
      tags.push(current);
    } else current.below.push(body);
    end += line.length + 1;
  }
  return { kind, pos, end, tags, nextLine: line };
}

import type { Span } from "../base/source-file";
import { findEapi } from "../pms/eapi";
import { BLOCK_TAGS, type BlockKind, type DocBlock, type DocTag } from "./eclass-doc-blocks";
import { wordsOf } from "./line-files";

export interface DocProblem extends Span {
  readonly message: string;
  /** Set when replacing the span with this text mends it. */
  readonly replacement?: string;
}

/** Each inner list needs one of its tags. */
const NEEDED_TAGS: Readonly<Record<BlockKind, readonly (readonly string[])[]>> = {
  ECLASS: [["MAINTAINER"], ["BLURB"]],
  FUNCTION: [["DESCRIPTION", "RETURN"]],
  ECLASS_VARIABLE: [["DESCRIPTION"]],
  VARIABLE: [["DESCRIPTION"]],
};

export function* findDocProblems(blocks: readonly DocBlock[], fileName: string): Iterable<DocProblem> {
  const header = blocks.find(({ kind }) => kind === "ECLASS");
  if (!header) {
    const message = "The eclass has no `@ECLASS:` block. Start its documentation with one.";
    yield { ...(blocks[0]?.tags[0].span ?? { pos: 0, end: 0 }), message };
  } else if (header !== blocks[0]) {
    yield { ...header.tags[0].span, message: "The `@ECLASS:` block must come before all other documentation." };
  }
  const seen = new Set<string>();
  for (const block of blocks) {
    const { kind, tags } = block;
    const [{ name, span, inline, inlineSpan }] = tags;
    const key = kind === "ECLASS" ? kind : `${kind} ${inline}`;
    if (seen.has(key)) yield { ...inlineSpan, message: `\`${inline}\` is documented twice. Remove one block.` };
    seen.add(key);
    if (name !== kind) {
      yield { ...span, message: `\`@${name}:\` is now spelt \`@${kind}:\`.`, replacement: `@${kind}:` };
    }
    if (kind === "ECLASS" && inline !== "" && inline !== fileName) {
      yield {
        ...inlineSpan,
        message: `\`@ECLASS:\` must give the file's name, \`${fileName}\`.`,
        replacement: fileName,
      };
    }
    for (const choices of NEEDED_TAGS[kind]) {
      if (tags.some((tag) => choices.includes(tag.name))) continue;
      const needed = choices.map((choice) => `\`@${choice}:\``).join(" or ");
      yield { pos: span.pos, end: inlineSpan.end, message: `The documentation of \`${inline}\` needs ${needed}.` };
    }
    for (const tag of tags) {
      const fault = faultOf(kind, tag);
      if (fault) yield { pos: tag.span.pos, end: tag.inlineSpan.end, message: `\`@${tag.name}\` ${fault}.` };
    }
  }
}

function faultOf(kind: BlockKind, { name, inline, below }: DocTag): string | undefined {
  const form = BLOCK_TAGS[kind][name] ?? "inline";
  const hasTextBelow = below.some((line) => line.trim() !== "");
  if (form === "flag") return inline !== "" || hasTextBelow ? "takes no text" : undefined;
  if (form === "below") {
    if (inline !== "") return "takes its text on the lines below it, not on its own line";
    return below.length === 0 ? "needs text on the lines below it" : undefined;
  }
  if (form === "inline" && inline === "") return "needs a value on its own line";
  if (below.length > 0) return "takes a single line, so the next line must be another tag";
  const unknown = name === "SUPPORTED_EAPIS" ? wordsOf(inline).filter((eapi) => !findEapi(eapi)) : [];
  return unknown.length > 0 ? `names an unknown EAPI: ${unknown.join(", ")}` : undefined;
}

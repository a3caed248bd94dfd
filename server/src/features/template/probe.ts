import { isTag, type Tag } from "../../jinja/lexer";
import { parseTemplate } from "../../jinja/parse";
import { usageOf, type Local } from "../../jinja/usage";
import type { Value } from "../../jinja/values";
import { renderBuild } from "../../autogen/preview/layers";
import type { Build } from "../../autogen/preview/model";
import { touches, type SourceFile } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";

const BLOCKS = ["if", "for", "macro", "call", "filter", "with", "block", "autoescape"];

export function tagAt(template: SourceFile, offset: number): Tag | undefined {
  return parseTemplate(template)
    .pieces.filter(isTag)
    .find(({ inner }) => touches(inner, offset));
}

/** The keywords of the blocks that are open where `tag` starts, outermost first. */
export function openBlocksAt(template: SourceFile, tag: Tag): string[] {
  const open: string[] = [];
  for (const piece of parseTemplate(template).pieces) {
    if (piece.kind !== "statement" || piece.pos >= tag.pos) continue;
    const keyword = piece.tokens[0]?.text ?? "";
    if (keyword.startsWith("end")) open.pop();
    else if (BLOCKS.includes(keyword) || (keyword === "set" && !piece.tokens.some(({ text }) => text === "=")))
      open.push(keyword);
  }
  return open;
}

/** The tag being typed is seldom whole, so this is the template up to it, `expression` printed, and what closes it. */
function probeOf(template: SourceFile, tag: Tag, expression: string): SourceFile {
  const closers = openBlocksAt(template, tag)
    .reverse()
    .map((keyword) => `{% end${keyword} %}`);
  return { ...template, text: `${template.text.slice(0, tag.pos)}{{ ${expression} }}${closers.join("")}` };
}

/** The names that the template itself has defined where `tag` stands. */
export function localsAt(template: SourceFile, tag: Tag): Local[] {
  return usageOf(parseTemplate(probeOf(template, tag, "0"))).locals.filter(({ visible }) =>
    touches(visible, tag.pos + 1),
  );
}

/** What `expression` would be in the place of `tag`; failing that, at the top of the template. */
export function valueAtTag(
  workspace: Workspace,
  build: Build,
  template: SourceFile,
  tag: Tag,
  expression: string,
): Value | undefined {
  for (const place of [tag, { ...tag, pos: 0 }]) {
    let found: Value | undefined;
    const end = place.pos + "{{ ".length + expression.length;
    renderBuild(workspace, build, probeOf(template, place, expression), (evaluated, value) => {
      if (evaluated.pos === end - expression.length && evaluated.end === end) found ??= value;
    });
    if (found !== undefined) return found;
  }
  return undefined;
}

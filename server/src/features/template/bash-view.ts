import { parseTemplate } from "../../jinja/parse";
import type { Segment } from "../../jinja/render";
import { renderBuild } from "../../autogen/preview/layers";
import { buildsInViewOf } from "../../autogen/preview/preview";
import { memoize } from "../../base/lazy";
import { PLAIN_UTF8, type SourceFile } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";

/**
 * A template as an ebuild, for the ebuild features to work on. Unlike a rendering it holds every branch once, and all
 * the blank space that the cursor may be in.
 */
export interface BashView {
  readonly ebuild: SourceFile;
  readonly segments: readonly Segment[];
}

/** For a tag that printed nothing because it was not reached, or because the template is broken. */
const UNRENDERED = "sample";

const cacheOf = memoize<SourceFile, { revision?: number; view?: BashView }>(() => ({}));

export function bashViewOf(workspace: Workspace, template: SourceFile): BashView {
  const cache = cacheOf(template);
  if (cache.view && cache.revision === workspace.revision) return cache.view;
  cache.revision = workspace.revision;
  return (cache.view = createBashView(workspace, template));
}

function createBashView(workspace: Workspace, template: SourceFile): BashView {
  const [build] = buildsInViewOf(workspace, template);
  const outcome = build && renderBuild(workspace, build, template);
  const printed = new Map<number, string>();
  for (const { pos, end, template: tag, isVerbatim } of outcome?.rendering?.segments.toReversed() ?? []) {
    if (!isVerbatim) printed.set(tag.pos, outcome?.rendering?.text.slice(pos, end) ?? "");
  }

  let text = "";
  let copiedUpTo = 0;
  const segments: Segment[] = [];
  const add = (end: number, replacement?: string) => {
    const pos = text.length;
    text += replacement ?? template.text.slice(copiedUpTo, end);
    segments.push({
      pos,
      end: text.length,
      template: { pos: copiedUpTo, end },
      isVerbatim: replacement === undefined,
      guesses: [],
    });
    copiedUpTo = end;
  };
  for (const piece of parseTemplate(template).pieces) {
    // A `{#` that is never closed is more likely bash's `${#`.
    if (piece.kind === "text" || (piece.kind === "comment" && piece.error)) continue;
    add(piece.pos);
    add(
      piece.end,
      piece.kind === "output" ? (printed.get(piece.pos) ?? (text.endsWith("EAPI=") ? "7" : UNRENDERED)) : "",
    );
  }
  add(template.text.length);
  return { ebuild: { path: outcome?.path ?? template.path, text, encoding: PLAIN_UTF8 }, segments };
}

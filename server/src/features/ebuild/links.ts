import type { DocumentLink } from "vscode-languageserver-types";
import type { Analysis } from "../../analysis/model";
import { rangeOf } from "../../base/positions";
import type { Span } from "../../base/source-file";

interface Link {
  readonly span: Span;
  readonly target: string;
}

const BUG_TRACKERS = [
  {
    pattern: /(?:\bbugs? #?|\b(?:bgo|gentoo)#|(?<![\w/&#])#(?=\d{6}))(\d{4,7})\b/gi,
    url: "https://bugs.gentoo.org/",
  },
  { pattern: /(?<![\w/-])(FL-\d+)\b/g, url: "https://bugs.funtoo.org/browse/" },
];
/** Just before a number, these words show that it is another tracker's. */
const OTHER_TRACKER =
  /\b(?:upstream|issue|pr|pull|mr|github|gh|gcc|llvm|kde|gnome|mozilla|debian|fedora|red ?hat|kernel|sourceware)\W*(?:bugs?\W*)?$/i;

export function links(analysis: Analysis): DocumentLink[] {
  return [...computedUrls(analysis), ...bugNumbers(analysis)].map(({ span, target }) => ({
    range: rangeOf(analysis.source, span),
    target,
    tooltip: target,
  }));
}

/** Editors link plain URLs themselves, but would take `${PV}` literally. */
function computedUrls({ syntax, source, evaluation, repository }: Analysis): Link[] {
  const names = new Set(syntax.recovered.assignments.flatMap(({ name, inFunction }) => (inFunction ? [] : [name])));
  const found = new Map<number, Link | undefined>();
  for (const value of [...names].flatMap((name) => evaluation.variable(name) ?? [])) {
    for (const word of value.text.includes("://") ? value.words : []) {
      const [, url = "", mirror, path] =
        /^(?:fetch\+|mirror\+)?(https?:\/\/.+|ftp:\/\/.+|mirror:\/\/([^/]+)\/(.+))/.exec(word.text) ?? [];
      const base = mirror === undefined ? undefined : repository?.mirrors().get(mirror)?.[0];
      const target = mirror === undefined ? url : base && `${base.replace(/\/$/, "")}/${path}`;
      const span = target && word.isKnown && /^(?:https?|ftp):/.test(target) ? value.originOf(word).span : undefined;
      if (!span || !target) continue;
      const written = source.text.slice(span.pos, span.end);
      // A whole expansion, or an inherit, keeps its click for "Go to Definition".
      if (
        !/:\/\/|^\$\{?\w+\}?\//.test(written) ||
        /\s/.test(written.replace(/\$\(.*?\)/g, "")) ||
        written.startsWith("$(")
      )
        continue;
      // In a loop, one place writes many URLs.
      const isRepeated = found.has(span.pos) && found.get(span.pos)?.target !== target;
      found.set(span.pos, isRepeated ? undefined : { span, target });
    }
  }
  return [...found.values()].filter((link) => link !== undefined);
}

function bugNumbers({ syntax: { recovered } }: Analysis): Link[] {
  return recovered.comments.flatMap(({ pos, end }) => {
    const comment = recovered.text.slice(pos, end);
    return BUG_TRACKERS.flatMap(({ pattern, url }) =>
      [...comment.matchAll(pattern)]
        .filter(({ index }) => !OTHER_TRACKER.test(comment.slice(Math.max(index - 30, 0), index)))
        .map(({ 0: written, 1: number, index }) => ({
          span: { pos: pos + index, end: pos + index + written.length },
          target: url + number,
        })),
    );
  });
}

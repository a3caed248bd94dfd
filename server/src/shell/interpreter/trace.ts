import { memoize } from "../../base/lazy";
import { encloses, type Span } from "../../base/source-file";
import type { ShellFile, Value } from "./value";

/** Where a stretch of a value was written, as seen from one file. */
export interface Trace {
  readonly span?: Span;
  readonly isVerbatim: boolean;
  /** Another file that wrote some of it, without this one expanding it. */
  readonly otherFile?: ShellFile;
}

const NOWHERE: Trace = { isVerbatim: false };

/** A loop can nest slices without bound; past this the origin is given up. */
const MAX_DEPTH = 400;

/** Pieces of one word that lie further apart than this were not written as one word. */
const MAX_GAP = 80;

const partsOf = memoize((value: Value) => {
  const parts: { readonly pos: number; readonly value: Value }[] = [];
  const pending = [value];
  let pos = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind === "joined") {
      pending.push(next.right, next.left);
    } else {
      parts.push({ pos, value: next });
      pos += next.text.length;
    }
  }
  return parts;
});

/** With `within`, an expansion there is not followed to where its variable was assigned. */
export function trace(root: Value, span: Span, file: ShellFile, within?: Span): Trace {
  /** `isWhole`: the stretch is all that was asked for, so an expansion that yields it is looked into. */
  function follow(value: Value, pos: number, end: number, isWhole: boolean, depth: number): Trace {
    if (depth > MAX_DEPTH) return NOWHERE;
    switch (value.kind) {
      case "leaf": {
        const { site } = value;
        if (site?.file !== file) return site ? { isVerbatim: false, otherFile: site.file } : NOWHERE;
        const isVerbatim = site.end - site.pos === value.text.length;
        return { span: isVerbatim ? { pos: site.pos + pos, end: site.pos + end } : site, isVerbatim };
      }
      case "sliced":
      case "open-ended":
        return follow(value.whole, value.offset + pos, value.offset + end, isWhole, depth + 1);
      case "expanded": {
        const inner = follow(value.result, pos, end, isWhole, depth + 1);
        if (inner.span && encloses(value.site, inner.span)) return { span: inner.span, isVerbatim: inner.isVerbatim };
        const staysHere = !isWhole || (within !== undefined && encloses(within, value.site));
        return !staysHere && inner.span && !inner.otherFile ? inner : { span: value.site, isVerbatim: false };
      }
      case "joined": {
        const covering = partsCovering(value, pos, end);
        return covering
          .map((part) => {
            const from = Math.max(pos - part.pos, 0);
            const to = Math.min(end - part.pos, part.value.text.length);
            return follow(part.value, from, to, isWhole && covering.length === 1, depth + 1);
          })
          .reduce(merge);
      }
    }
  }
  const found = follow(root, span.pos, span.end, true, 0);
  return found.span ? { ...found, span: { pos: found.span.pos, end: found.span.end } } : found;
}

function partsCovering(value: Value, pos: number, end: number): ReturnType<typeof partsOf> {
  const parts = partsOf(value);
  let first = 0;
  for (let last = parts.length - 1; first < last;) {
    const middle = (first + last + 1) >> 1;
    if ((parts[middle]?.pos ?? 0) <= pos) first = middle;
    else last = middle - 1;
  }
  let after = first + 1;
  while ((parts[after]?.pos ?? end) < end) after++;
  return parts.slice(first, after);
}

function merge(left: Trace, right: Trace): Trace {
  const otherFile = left.otherFile ?? right.otherFile;
  if (!left.span || !right.span) return { span: left.span ?? right.span, isVerbatim: false, otherFile };
  const gap = right.span.pos - left.span.end;
  if (right.span.pos < left.span.pos || gap > MAX_GAP) return { span: left.span, isVerbatim: false, otherFile };
  const span = { pos: left.span.pos, end: Math.max(left.span.end, right.span.end) };
  return { span, isVerbatim: left.isVerbatim && right.isVerbatim && gap === 0, otherFile };
}

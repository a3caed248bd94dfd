import { countLeading } from "../../base/lists";
import type { Span } from "../../base/source-file";
import type { Segment } from "../../jinja/render";

/** The segment that holds the character at `offset` of the output, or the last one. */
function segmentAt(segments: readonly Segment[], offset: number): Segment | undefined {
  return segments[countLeading(segments, ({ end }) => end <= offset)] ?? segments.at(-1);
}

/** What in the template produced `span` of the output: the same text, or the tags that printed it. */
export function templateSpanOf(segments: readonly Segment[], span: Span): Span {
  const [first, last] = [segmentAt(segments, span.pos), segmentAt(segments, Math.max(span.pos, span.end - 1))];
  if (!first || !last) return { pos: 0, end: 0 };
  const copied = ({ pos, template }: Segment, offset: number) => Math.min(template.pos + offset - pos, template.end);
  const pos = first.isVerbatim ? copied(first, span.pos) : first.template.pos;
  const end = last.isVerbatim ? copied(last, span.end) : last.template.end;
  // A span from one round of a loop into the next runs backwards.
  return { pos, end: end < pos ? first.template.end : end };
}

/** Where `span` of the output is written in the template, if it is a copy of one stretch of it. */
export function verbatimSpanOf(segments: readonly Segment[], span: Span): Span | undefined {
  const holder = [span.pos, span.pos - 1]
    .map((offset) => segmentAt(segments, offset))
    .find((segment) => segment?.isVerbatim && segment.pos <= span.pos && span.end <= segment.end);
  const shift = holder && holder.template.pos - holder.pos;
  return shift === undefined ? undefined : { pos: span.pos + shift, end: span.end + shift };
}

/** Where the template's text at `offset` first lands in the output; undefined within a tag. */
export function outputOffsetOf(segments: readonly Segment[], offset: number): number | undefined {
  const holder = segments.find(
    ({ isVerbatim, template }) => isVerbatim && template.pos <= offset && offset <= template.end,
  );
  return holder && holder.pos + offset - holder.template.pos;
}

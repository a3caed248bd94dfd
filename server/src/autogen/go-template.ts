import type { SourceFile, Span } from "../base/source-file";
import { parseTemplate } from "../jinja/parse";

export const GO_TEMPLATE_MESSAGE =
  "This is a Go template, as Macaroni's mark-devkit uses. Those are not supported: only metatools' Jinja templates are previewed and checked.";

const GO_VALUES = /\{\{[^{}\n]{0,200}?(?<![\w\])'"])\.Values\b/;

/** Where a template first shows that it is Go's and not Jinja's. */
export function goSyntaxIn(source: SourceFile): Span | undefined {
  const found = parseTemplate(source).error && GO_VALUES.exec(source.text);
  return found ? { pos: found.index, end: found.index + found[0].length } : undefined;
}

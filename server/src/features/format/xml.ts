import { findMalformation } from "../../checks/package/xml/well-formed";
import { matchesIn, type SourceFile, type SpanEdit } from "../../base/source-file";
import { metadataXmlOf } from "../../repository/metadata-xml";
import { attributeOf, elementsOf, type XmlElement } from "../../repository/xml";
import { Lines, refusal, TAB_WIDTH, widthOf, type Line } from "./lines";

const LITERAL_TEXT = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<!DOCTYPE[^>[]*(\[[^]*?\]\s*)?>/g;

/** The edits that format a metadata.xml. Throws a `UserError` if it is not well-formed. */
export function formatXml(source: SourceFile): SpanEdit[] {
  const fault = findMalformation(source);
  if (fault) throw refusal(source, fault.message, fault.span);
  const { root } = metadataXmlOf(source);
  if (!root) return [];
  const lines = new Lines(source.text);
  for (const literal of matchesIn(source.text, LITERAL_TEXT)) lines.freeze(literal);
  for (const element of elementsOf(root)) {
    for (const { valueSpan } of element.attributes) lines.freeze(valueSpan);
    if (attributeOf(element, "xml:space")?.value === "preserve") lines.freeze(element);
  }

  const { step, isFlat } = styleOf(lines, root);
  const indents = new Map<Line, string>();
  const place = (element: XmlElement, own: string, inner: string): void => {
    const { contentSpan, strayText } = element;
    const inside = lines.within(element);
    const closing = inside.find(({ contentPos }) => contentPos === contentSpan?.end);
    for (const line of inside) indents.set(line, line === closing ? own : inner);
    const isProse = (line: Line) => strayText !== undefined || line.contentPos < (contentSpan?.pos ?? element.end);
    const prose = inside.filter((line) => line !== closing && isProse(line) && !lines.startsInData(line));
    for (const [line, indent] of indentProse(prose, own, step)) indents.set(line, indent);
    if (!strayText) for (const child of element.children) place(child, inner, inner + step);
  };
  place(root, "", isFlat ? "" : step);
  return lines.edits((line) => indents.get(line) ?? "");
}

/** Gentoo allows tabs or spaces, and the root's children at the margin, so the file's own habit wins. */
function styleOf(lines: Lines, root: XmlElement): { readonly step: string; readonly isFlat: boolean } {
  const indentsOf = (elements: readonly XmlElement[]): string[] =>
    elements.flatMap(({ pos }) => (lines.at(pos).contentPos === pos ? lines.at(pos).indent : []));
  const outer = indentsOf(root.children);
  const inner = indentsOf(root.children.flatMap(({ children, strayText }) => (strayText ? [] : children)));
  const isFlat = outer.every((indent) => indent === "") && inner.some((indent) => indent !== "");
  const indents = [...outer, ...inner].filter((indent) => indent !== "");
  const withSpaces = indents.filter((indent) => !indent.includes("\t"));
  if (withSpaces.length * 2 <= indents.length) return { step: "\t", isFlat };
  const isWide = withSpaces.every(({ length }) => length % TAB_WIDTH === 0);
  return { step: isWide ? " ".repeat(TAB_WIDTH) : "  ", isFlat };
}

/** Prose may hang or hold lists. It stays if it is tidy, and otherwise moves as a whole. */
function indentProse(prose: readonly Line[], own: string, step: string): [Line, string][] {
  const [first] = prose;
  const tidy = step === "\t" ? /^\t+ *$/ : /^ +$/;
  if (!first || prose.every(({ indent }) => tidy.test(indent) && indent.startsWith(own))) {
    return prose.map((line) => [line, line.indent]);
  }
  return prose.map((line) => {
    const extra = Math.max(widthOf(line) - widthOf(first), 0);
    return [line, own + step + (step === "\t" ? "\t".repeat(Math.ceil(extra / TAB_WIDTH)) : " ".repeat(extra))];
  });
}

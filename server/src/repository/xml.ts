import type { SyntaxNode } from "@lezer/common";
import { parser } from "@lezer/xml";
import type { Span } from "../base/source-file";

/** Gentoo's projects.xml, by far the largest such file, has some 200,000 characters. */
const MAX_XML_LENGTH = 2 * 1024 * 1024;
/** metadata.xml nests four levels. */
const MAX_XML_DEPTH = 64;

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

export interface XmlAttribute extends Span {
  readonly name: string;
  readonly nameSpan: Span;
  readonly value: string;
  /** Inside the quotes. */
  readonly valueSpan: Span;
}

export interface XmlElement extends Span {
  readonly name: string;
  readonly nameSpan: Span;
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** Its own and its children's, with references replaced and white space reduced to single spaces. */
  readonly text: string;
  /** `contentSpan` without the white space at its ends; undefined if nothing is left. */
  readonly textSpan: Span | undefined;
  /** The first text that is its own and not a child's. */
  readonly strayText: Span | undefined;
  /** Between the tags; undefined for `<name/>`. */
  readonly contentSpan: Span | undefined;
  /** False while the end tag is missing. */
  readonly isClosed: boolean;
}

export interface XmlDocument {
  /** As much as could be read. */
  readonly root: XmlElement | undefined;
  /** The parser had to skip or invent something, or gave up. It is not a full test of well-formedness. */
  readonly hasErrors: boolean;
  /** Set when the text is beyond a limit and was not read. */
  readonly refusal: string | undefined;
}

/** Reads unfinished text too. No DTD is loaded, and only XML's five entities and character references are replaced. */
export function parseXml(text: string): XmlDocument {
  const refuse = (refusal: string) => ({ root: undefined, hasErrors: true, refusal });
  if (text.length > MAX_XML_LENGTH) return refuse(`The file is longer than the limit of ${MAX_XML_LENGTH} characters.`);
  const tree = parser.parse(text);
  let hasErrors = false;
  let depth = 0;
  let deepest = 0;
  tree.iterate({
    enter({ type }) {
      hasErrors ||= type.isError || type.name === "MismatchedCloseTag" || type.name === "MissingCloseTag";
      deepest = Math.max(deepest, ++depth);
    },
    leave: () => void depth--,
  });
  if (deepest > MAX_XML_DEPTH) return refuse(`Elements are nested deeper than the limit of ${MAX_XML_DEPTH} levels.`);
  const root = tree.topNode.getChild("Element");
  return { root: root ? readElement(text, root).element : undefined, hasErrors, refusal: undefined };
}

function readElement(text: string, node: SyntaxNode): { element: XmlElement; rawText: string } {
  const startTag = node.firstChild ?? node;
  const endTag = node.getChild("CloseTag");
  const children: XmlElement[] = [];
  let rawText = "";
  let strayText: Span | undefined;
  for (let child = startTag.nextSibling; child; child = child.nextSibling) {
    if (child.name === "Text") strayText ??= trimmed(text, spanOf(child));
    if (child.name === "Element") {
      const inner = readElement(text, child);
      children.push(inner.element);
      rawText += inner.rawText;
    } else if (child.name === "Cdata") rawText += text.slice(child.from + "<![CDATA[".length, child.to - "]]>".length);
    else if (child.name === "Text" || child.name.endsWith("Reference"))
      rawText += decode(text.slice(child.from, child.to));
  }
  const nameSpan = spanOf(startTag.getChild("TagName"), Math.min(startTag.from + 1, text.length));
  const isEmpty = startTag.name === "SelfClosingTag";
  const contentSpan = isEmpty ? undefined : { pos: startTag.to, end: endTag?.from ?? node.to };
  const element = {
    pos: node.from,
    end: node.to,
    name: text.slice(nameSpan.pos, nameSpan.end),
    nameSpan,
    attributes: startTag.getChildren("Attribute").map((attribute) => readAttribute(text, attribute)),
    children,
    text: rawText.replace(/\s+/g, " ").trim(),
    textSpan: contentSpan && trimmed(text, contentSpan),
    strayText,
    contentSpan,
    isClosed: isEmpty || endTag !== null,
  };
  return { element, rawText };
}

function readAttribute(text: string, node: SyntaxNode): XmlAttribute {
  const nameSpan = spanOf(node.getChild("AttributeName"), node.from);
  const { pos, end } = spanOf(node.getChild("AttributeValue"), node.to);
  const isClosed = end - pos > 1 && text[pos] === text[end - 1];
  const valueSpan = { pos: Math.min(pos + 1, end), end: isClosed ? end - 1 : end };
  const value = decode(text.slice(valueSpan.pos, valueSpan.end));
  return { pos: node.from, end: node.to, name: text.slice(nameSpan.pos, nameSpan.end), nameSpan, value, valueSpan };
}

function spanOf(node: SyntaxNode | null, otherwise = 0): Span {
  return { pos: node?.from ?? otherwise, end: node?.to ?? otherwise };
}

function trimmed(text: string, { pos, end }: Span): Span | undefined {
  const content = text.slice(pos, end);
  const length = content.trimStart().length;
  return length === 0 ? undefined : { pos: end - length, end: pos + content.trimEnd().length };
}

function decode(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(\d+|x[\da-fA-F]+)|(\w+));/g, (written, number?: string, name?: string) => {
    const code = Number(`0${number}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : (ENTITIES.get(name ?? "") ?? written);
  });
}

/** The element and all below it, in the order of the file. */
export function elementsOf(element: XmlElement | undefined): XmlElement[] {
  return element ? [element, ...element.children.flatMap(elementsOf)] : [];
}

export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function attributeOf(element: XmlElement, name: string): XmlAttribute | undefined {
  return element.attributes.find((attribute) => attribute.name === name);
}

/** For text and for attribute values in double quotes. Characters that XML cannot hold are dropped. */
export function escapeXml(text: string): string {
  return text
    .replace(/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");
}

import type { SourceFile, Span } from "../../base/source-file";
import { entryOf, ROOT_SCHEMAS, type ElementSchema } from "../../repository/metadata-schema";
import { metadataXmlOf } from "../../repository/metadata-xml";
import { parseXml, type XmlElement } from "../../repository/xml";

export interface Located {
  readonly element: XmlElement;
  /** Undefined for an element that the schema does not allow there. */
  readonly schema: ElementSchema | undefined;
}

/** What is being typed. `span` is the text that a suggestion replaces, and `path` the open elements, outermost first. */
export type XmlCursor = { readonly path: readonly Located[]; readonly span: Span } & (
  | { readonly kind: "startTag" | "endTag" | "text" }
  | { readonly kind: "attribute"; readonly tag: string; readonly written: string }
  | { readonly kind: "value"; readonly tag: string; readonly attribute: string }
);

function pathThrough(root: XmlElement | undefined, isOnPath: (element: XmlElement) => boolean): Located[] {
  const path: Located[] = [];
  let schemas: ElementSchema["children"] = ROOT_SCHEMAS;
  let element = root && isOnPath(root) ? root : undefined;
  for (; element; element = element.children.findLast(isOnPath)) {
    const schema: ElementSchema | undefined = entryOf(schemas, element.name);
    path.push({ element, schema });
    schemas = schema?.children;
  }
  return path;
}

/** The elements of the whole file around an offset, outermost first. */
export function elementsAt(source: SourceFile, offset: number): Located[] {
  return pathThrough(metadataXmlOf(source).root, ({ pos, end }) => pos <= offset && offset < end);
}

/** Only the text before the cursor decides, since what follows an unfinished tag is misread. Undefined in a comment. */
export function cursorAt(text: string, offset: number): XmlCursor | undefined {
  const before = text.slice(0, offset);
  const isInside = (opener: string, closer: string) => before.lastIndexOf(opener) > before.lastIndexOf(closer);
  if (isInside("<!--", "-->") || isInside("<![CDATA[", "]]>")) return undefined;
  const tagStart = Math.max(before.lastIndexOf("<"), 0);
  const tag = before.slice(tagStart);
  const isInTag = tag.startsWith("<") && !/^(?:[^"'>]|"[^"]*"|'[^']*')*>/.test(tag);
  const readUpTo = isInTag ? tagStart : offset;
  const { root } = parseXml(before.slice(0, readUpTo));
  const path = pathThrough(root, ({ isClosed, end }) => !isClosed && end >= before.slice(0, readUpTo).trimEnd().length);
  const spanOf = (typed: string, rest: RegExp): Span => ({
    pos: offset - typed.length,
    end: offset + (rest.exec(text.slice(offset, offset + 200))?.[0].length ?? 0),
  });
  if (!isInTag) return { kind: "text", path, span: spanOf(/[^\s>]*$/.exec(before.slice(-200))?.[0] ?? "", /^[^\s<]*/) };
  if (/^<\/?[\w-]*$/.test(tag))
    return { kind: tag[1] === "/" ? "endTag" : "startTag", path, span: spanOf(tag, /^[\w-]*/) };

  const [, name, written = "", rest = ""] = /^<([\w-]+)((?:\s+[\w:-]+=(?:"[^"]*"|'[^']*'))*)\s+(.*)$/s.exec(tag) ?? [];
  const [, attribute, value] = /^([\w-]+)=["']([^"'\n]*)$/.exec(rest) ?? [];
  if (name === undefined) return undefined;
  if (attribute && value !== undefined)
    return { kind: "value", path, tag: name, attribute, span: spanOf(value, /^[^\s"'<>]*/) };
  if (!/^[\w-]*$/.test(rest)) return undefined;
  const following = /^[^<>]*/.exec(text.slice(offset, offset + 400))?.[0] ?? "";
  return { kind: "attribute", path, tag: name, written: written + following, span: spanOf(rest, /^[\w-]*/) };
}

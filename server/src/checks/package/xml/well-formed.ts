import { parseXml as parseStrictly, XmlError } from "@rgrove/parse-xml";
import { memoize } from "../../../base/lazy";
import type { SourceFile, Span } from "../../../base/source-file";
import { metadataXmlOf } from "../../../repository/metadata-xml";
import { elementsOf, type XmlElement } from "../../../repository/xml";
import type { Finding } from "../../rule";
import { changeTo } from "../../suggestions";

/** The first reason why an XML parser would refuse the file. */
export const findMalformation = memoize((source: SourceFile): Finding | undefined => {
  const { text } = source;
  const { refusal, root } = metadataXmlOf(source);
  if (refusal) return { message: refusal, severity: "info" };
  try {
    // An entity that the file declares is legal, though its text is never read.
    parseStrictly(text, {
      resolveUndefinedEntity: (entity) => (text.includes(`<!ENTITY ${entity.slice(1, -1)} `) ? "" : undefined),
    });
    return undefined;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    // The parser counts code points.
    const offset = Array.from(text).slice(0, error.pos).join("").length;
    return explain(text, root, error.message.replace(/ \(line \d+, column \d+\)\n.*/s, ""), offset);
  }
});

function explain(text: string, root: XmlElement | undefined, message: string, offset: number): Finding {
  const unclosed = /^Missing end tag for element (.+)/.exec(message)?.[1];
  if (unclosed !== undefined && /^<[\s=\d]/.test(text.slice(offset, offset + 2))) return unescaped(offset, "<", "&lt;");
  if (unclosed !== undefined) return missingEndTag(text, root, unclosed, offset);
  if (message.startsWith("Unescaped `<`")) return unescaped(offset, "<", "&lt;");
  if (message.startsWith("Unterminated reference")) return unescaped(text.lastIndexOf("&", offset), "&", "&amp;");
  const entity = /^Named entity isn't defined: (.+)/.exec(message)?.[1];
  if (entity === undefined) return { span: wordAt(text, offset), message: `This is not well-formed XML. ${message}.` };
  return {
    span: { pos: offset, end: offset + entity.length },
    message: `XML has no entity \`${entity}\`. Write the character itself.`,
  };
}

function unescaped(pos: number, character: string, entity: string): Finding {
  const span = { pos, end: pos + 1 };
  return {
    span,
    message: `A plain \`${character}\` cannot stand here. Write \`${entity}\`.`,
    fixes: () => changeTo(span, entity),
  };
}

function missingEndTag(text: string, root: XmlElement | undefined, name: string, offset: number): Finding {
  const open = elementsOf(root).filter(({ pos, end, isClosed }) => pos < offset && (!isClosed || end > offset));
  const written = /^<\/([^\s<>]+)/.exec(text.slice(offset, offset + 200))?.[1];
  if (written !== undefined && !open.some((element) => element.name === written)) {
    const span = { pos: offset + 2, end: offset + 2 + written.length };
    return {
      span,
      message: `This ends \`<${name}>\`, so it must be \`</${name}>\`.`,
      fixes: () => changeTo(span, name),
    };
  }
  const span = open.findLast((element) => element.name === name)?.nameSpan ?? wordAt(text, offset);
  return { span, message: `\`<${name}>\` is never closed. Add \`</${name}>\`.` };
}

function wordAt(text: string, offset: number): Span {
  const pos = Math.min(offset, text.trimEnd().length);
  return { pos, end: pos + (/^(<\/?)?[\w:.-]+|^\S/u.exec(text.slice(pos, pos + 80))?.[0].length ?? 0) };
}

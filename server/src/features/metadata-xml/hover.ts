import type { Hover } from "vscode-languageserver-types";
import { touches } from "../../base/source-file";
import { glepLink } from "../../pms/reference-links";
import { entryOf } from "../../repository/metadata-schema";
import { pageOf } from "../../repository/remote-ids";
import { attributeOf, type XmlElement } from "../../repository/xml";
import { describePackage } from "../ebuild/help/packages";
import type { CursorRequest } from "../language";
import { escapeMarkdown, hoverAt, inlineCode, markdownLink, type Paragraphs } from "../markdown";
import { elementsAt } from "./cursor";
import { declarationsOf, viewpointOf } from "./package-facts";

const REFERENCE = markdownLink("GLEP 68", glepLink(68));

export function hover(request: CursorRequest): Hover | undefined {
  const { source, offset } = request;
  const { element, schema } = elementsAt(source, offset).at(-1) ?? {};
  if (!element || !schema) return undefined;
  if (touches(element.nameSpan, offset))
    return hoverAt(source, element.nameSpan, [inlineCode(`<${element.name}>`), schema.help, REFERENCE]);
  if (element.textSpan && touches(element.textSpan, offset))
    return hoverAt(source, element.textSpan, describeText(request, element));

  const attribute = element.attributes.find((candidate) => touches(candidate, offset));
  const known = attribute && entryOf(schema.attributes, attribute.name);
  if (!attribute || !known) return undefined;
  if (!touches(attribute.valueSpan, offset))
    return hoverAt(source, attribute.nameSpan, [inlineCode(attribute.name), known.help]);
  const isFlag = element.name === "flag" && attribute.name === "name";
  return hoverAt(
    source,
    attribute.valueSpan,
    isFlag ? describeFlag(request, attribute.value) : [known.values?.get(attribute.value)],
  );
}

function describeText(request: CursorRequest, element: XmlElement): Paragraphs {
  const { name, text } = element;
  const repository = request.workspace.repositoryOf(request.source.path);
  if (name === "pkg") return describePackage(viewpointOf(request), text);
  const project = name === "email" ? repository?.projects().get(text) : undefined;
  if (project) return [`The project **${escapeMarkdown(project.name)}**`];
  const page = name === "remote-id" && pageOf({ type: attributeOf(element, "type")?.value ?? "", id: text });
  return [page && markdownLink(page, page)];
}

function describeFlag(request: CursorRequest, name: string): Paragraphs {
  const versions = declarationsOf(request, name).flatMap(({ ebuild: { identity }, flag }) =>
    identity ? `${inlineCode(identity.version.text)}${flag.isOnByDefault ? " (on by default)" : ""}` : [],
  );
  const global = request.workspace.repositoryOf(request.source.path)?.globalFlags().get(name);
  return [
    versions.length > 0 && `**${escapeMarkdown(name)}** is in the IUSE of ${versions.join(", ")}.`,
    global && `Global description: ${escapeMarkdown(global.description)}`,
  ];
}

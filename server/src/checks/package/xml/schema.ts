import { memoize } from "../../../base/lazy";
import { joinPath } from "../../../base/paths";
import type { SourceFile } from "../../../base/source-file";
import { entryOf, ROOT_SCHEMAS, type AttributeSchema, type ElementSchema } from "../../../repository/metadata-schema";
import { attributeOf, childrenNamed, elementsOf, parseXml } from "../../../repository/xml";
import type { XmlAttribute, XmlElement } from "../../../repository/xml";
import { insertAt, replace } from "../../../changes/edits";
import { listInCode } from "../../evaluated/values";
import type { Finding, Fix } from "../../rule";
import { offer } from "../../source/fixes";
import { closestName, didYouMean, typoFinding } from "../../suggestions";
import { removeElement } from "./edits";
import { soundXmlOf, type XmlSubject } from "./subject";

interface Validation {
  readonly text: string;
  readonly acceptsHerds: boolean;
  /** Whether a newer schema in the repository or its masters has a word that ours lacks. */
  isNewer(word: string): boolean;
}

const MAX_LISTED_CHOICES = 8;

const wordsOfSchemaFile = memoize(({ text }: SourceFile) => {
  const definitions = elementsOf(parseXml(text).root).filter(({ name }) => /element|attribute|enumeration/.test(name));
  return new Set(definitions.map((element) => (attributeOf(element, "name") ?? attributeOf(element, "value"))?.value));
});

const OWN_WORDS = new Set(Object.values<ElementSchema>(ROOT_SCHEMAS).flatMap(wordsOf));

function wordsOf({ attributes = {}, children = {} }: ElementSchema): string[] {
  return [
    ...Object.entries(attributes).flatMap(([name, { values }]) => [name, ...(values?.keys() ?? [])]),
    ...Object.entries(children).flatMap(([name, child]) => [name, ...wordsOf(child)]),
  ];
}

export function schemaFindings({ workspace, repository, source, rootName }: XmlSubject): Iterable<Finding> {
  const root = soundXmlOf(source)?.root;
  if (!root) return [];
  if (root.name !== rootName) {
    const message = `The root element of this file must be \`<${rootName}>\`.`;
    return [{ span: root.nameSpan, message, fixes: () => renaming(root, rootName) }];
  }
  const isNewer = (word: string): boolean =>
    !OWN_WORDS.has(word) &&
    (repository?.lineage ?? [])
      .flatMap((member) => workspace.readSource(joinPath(member.root, "metadata/xml-schema/metadata.xsd")) ?? [])
      .some((schemaFile) => wordsOfSchemaFile(schemaFile).has(word));
  return validate(
    { text: source.text, acceptsHerds: repository?.dialect.acceptsHerds === true, isNewer },
    root,
    ROOT_SCHEMAS[rootName],
  );
}

function* validate(validation: Validation, element: XmlElement, schema: ElementSchema): Iterable<Finding> {
  const { name, nameSpan, strayText, textSpan } = element;
  yield* validateAttributes(validation, element, schema);
  if (!schema.text && strayText) yield { span: strayText, message: `\`<${name}>\` cannot hold text of its own.` };
  if (schema.text && element.children.length === 0 && !schema.text.accepts(element.text)) {
    yield { span: textSpan ?? nameSpan, message: `The text of \`<${name}>\` must be ${schema.text.description}.` };
  }
  const allowed = Object.keys(schema.children ?? {});
  const meant = new Set<string | undefined>();
  const firsts = new Map<string, XmlElement>();
  for (const child of element.children) {
    const childSchema = entryOf(schema.children, child.name);
    if (childSchema) {
      yield* validate(validation, child, childSchema);
      yield* findRepetition(validation, child, childSchema, firsts);
    } else if (!validation.isNewer(child.name) && !(validation.acceptsHerds && child.name === "herd")) {
      const suggestion = closestName(child.name, allowed, 2);
      meant.add(suggestion);
      yield {
        span: child.nameSpan,
        message: `\`<${name}>\` cannot hold \`<${child.name}>\`.${didYouMean(suggestion) || choicesAmong(allowed)}`,
        fixes: () => [...renaming(child, suggestion), removeElement(validation.text, child, false)],
      };
    }
  }
  for (const required of allowed.filter((child) => schema.children?.[child]?.isRequired && !meant.has(child))) {
    if (childrenNamed(element, required).length > 0) continue;
    yield { span: nameSpan, message: `\`<${name}>\` needs a child \`<${required}>\`.` };
  }
}

function* validateAttributes(validation: Validation, element: XmlElement, schema: ElementSchema): Iterable<Finding> {
  const allowed = Object.keys(schema.attributes ?? {});
  const meant = new Set<string | undefined>();
  for (const attribute of element.attributes) {
    const attributeSchema = entryOf(schema.attributes, attribute.name);
    if (attributeSchema) yield* validateValue(validation, attribute, attributeSchema);
    if (attributeSchema || /^(xmlns|xsi)\b/.test(attribute.name) || validation.isNewer(attribute.name)) continue;
    const suggestion = closestName(attribute.name, allowed, 2);
    meant.add(suggestion);
    const message = `\`<${element.name}>\` has no attribute \`${attribute.name}\`.`;
    yield typoFinding(attribute.nameSpan, message, suggestion, choicesAmong(allowed));
  }
  for (const [name, { isRequired, values }] of Object.entries(schema.attributes ?? {})) {
    if (!isRequired || meant.has(name) || attributeOf(element, name)) continue;
    if (validation.acceptsHerds && element.name === "maintainer") continue;
    const choices = values && values.size <= MAX_LISTED_CHOICES ? [...values.keys()] : [];
    yield {
      span: element.nameSpan,
      message: `\`<${element.name}>\` needs the attribute \`${name}\`.${choicesAmong(choices)}`,
      fixes: () =>
        choices
          .map((value) => `${name}="${value}"`)
          .flatMap((text) => offer(`Add \`${text}\``, [insertAt(element.nameSpan.end, ` ${text}`)])),
    };
  }
}

function* validateValue(validation: Validation, attribute: XmlAttribute, schema: AttributeSchema): Iterable<Finding> {
  const { name, valueSpan } = attribute;
  const value = attribute.value.trim();
  const span = value === "" ? attribute : valueSpan;
  if (schema.form && !schema.form.accepts(value)) {
    yield { span, message: `The value of \`${name}\` must be ${schema.form.description}.` };
  }
  if (!schema.values || schema.values.has(value) || validation.isNewer(value)) return;
  const choices = [...schema.values.keys()];
  const suggestion = closestName(value, choices, 2);
  const message = `\`${value}\` is not a known \`${name}\`.`;
  yield { ...typoFinding(valueSpan, message, suggestion, choicesAmong(choices)), span };
}

function* findRepetition(
  { text }: Validation,
  element: XmlElement,
  { uniqueBy, attributes }: ElementSchema,
  firsts: Map<string, XmlElement>,
): Iterable<Finding> {
  const values = uniqueBy?.map((field) => {
    if (field === ".") return element.text;
    if (!field.startsWith("@")) return childrenNamed(element, field)[0]?.text;
    return attributeOf(element, field.slice(1))?.value.trim() ?? attributes?.[field.slice(1)]?.default;
  });
  if (!values || values.includes(undefined)) return;
  const key = JSON.stringify([element.name, values]);
  const first = firsts.get(key);
  if (!first) return void firsts.set(key, element);
  const isCopy = text.slice(first.pos, first.end) === text.slice(element.pos, element.end);
  yield {
    span: element.nameSpan,
    message: `This repeats an earlier \`<${element.name}>\`. ${isCopy ? "Remove it" : "Merge the two"}.`,
    related: [{ span: first.nameSpan, message: "The first one" }],
    fixes: () => (isCopy ? [removeElement(text, element, true)] : []),
  };
}

function choicesAmong(choices: readonly string[]): string {
  return choices.length > 0 && choices.length <= MAX_LISTED_CHOICES ? ` It takes ${listInCode(choices, "or")}.` : "";
}

function renaming({ nameSpan, contentSpan }: XmlElement, name: string | undefined): Fix[] {
  if (name === undefined) return [];
  const inEndTag = contentSpan && { pos: contentSpan.end + 2, end: contentSpan.end + 2 + nameSpan.end - nameSpan.pos };
  const edits = [nameSpan, ...(inEndTag ? [inEndTag] : [])].map((span) => replace(span, name));
  return [{ title: `Change to \`<${name}>\``, isSafe: false, edits }];
}

import type { SpanEdit } from "../../../base/source-file";
import { entryOf, ROOT_SCHEMAS, type ElementSchema } from "../../../repository/metadata-schema";
import { mayBeInAnotherKit } from "../../../repository/kits";
import { writeMetadataXml } from "../../../repository/metadata-xml-writer";
import type { Repository } from "../../../repository/repository";
import type { Workspace } from "../../../repository/workspace";
import { elementsOf, type XmlElement } from "../../../repository/xml";
import { replace } from "../../../changes/edits";
import type { Finding, PackageContext, Rule } from "../../rule";
import { changeTo, closestName, didYouMean } from "../../suggestions";
import { removeElement } from "./edits";
import { schemaFindings } from "./schema";
import { soundXmlOf, xmlRulePair, type XmlSubject } from "./subject";
import { findMalformation } from "./well-formed";

export const xmlStructureRules: readonly Rule[] = [
  {
    code: "PkgMissingMetadataXml",
    severity: "error",
    checks: ["PackageMetadataXmlCheck"],
    isGentooOnly: true,
    help: "Each package has a metadata.xml that names its maintainers.",
    fixHelp: "Creates one.",
    *package({ metadataXml, directory }: PackageContext): Iterable<Finding> {
      if (metadataXml) return;
      const path = `${directory}/metadata.xml`;
      const operations = [{ kind: "create", path, text: writeMetadataXml({}) }] as const;
      const fixes = () => [{ title: "Create metadata.xml", isSafe: false, operations }];
      yield { path, message: "The package has no metadata.xml. Add one that names its maintainer.", fixes };
    },
  },
  {
    code: "CatMissingMetadataXml",
    severity: "error",
    checks: ["CategoryMetadataXmlCheck"],
    isGentooOnly: true,
    help: "Each category has a metadata.xml that says what belongs in it.",
    category: ({ metadataXml, directory }) =>
      metadataXml
        ? []
        : [
            {
              path: `${directory}/metadata.xml`,
              message: "The category has no metadata.xml. Add one that describes it.",
            },
          ],
  },
  ...xmlRulePair(
    {
      code: "BadlyFormedXml",
      hidesOthers: true,
      severity: "error",
      help: "No tool can read a metadata.xml that is not well-formed. Only the first fault is shown.",
      fixHelp: "Escapes `&` or `<`, or corrects an end tag.",
    },
    ({ source }) => [findMalformation(source) ?? []].flat(),
  ),
  ...xmlRulePair(
    {
      code: "InvalidXml",
      severity: "error",
      help:
        "The elements, attributes and values of metadata.xml are those of GLEP 68. Newer ones are accepted when " +
        "`metadata/xml-schema/metadata.xsd` of the repository or a master has them.",
      fixHelp: "Corrects a misspelt name, adds a missing attribute, or removes a stray or repeated element.",
    },
    schemaFindings,
  ),
  ...xmlRulePair(
    {
      code: "MetadataXmlEmptyElement",
      severity: "info",
      tag: "unnecessary",
      help: "An element without content says nothing. Fill it in or remove it.",
      fixHelp: "Removes it.",
    },
    ({ source, rootName }) => {
      const root = soundXmlOf(source)?.root;
      return root?.name === rootName ? emptyElements(source.text, root, ROOT_SCHEMAS[rootName]) : [];
    },
  ),
  ...xmlRulePair(
    {
      code: "MetadataXmlIndentation",
      severity: "info",
      help: "Indent metadata.xml with tabs or with spaces, not with both.",
      fixHelp: "Indents the odd lines as most of the file is.",
    },
    mixedIndentation,
  ),
  ...xmlRulePair(
    {
      code: "MetadataXmlInvalidPkgRef",
      severity: "error",
      help: "`<pkg>` must name a package of the repository or its masters.",
      fixHelp: "Follows a package move, or corrects the spelling.",
    },
    (subject) =>
      references(subject, "pkg", (repository, element) => unknownPackage(subject.workspace, repository, element)),
  ),
  ...xmlRulePair(
    {
      code: "MetadataXmlInvalidCatRef",
      severity: "error",
      help: "`<cat>` must name a category of the repository or its masters.",
      fixHelp: "Corrects the spelling.",
    },
    (subject) => references(subject, "cat", unknownCategory),
  ),
];

function* emptyElements(text: string, parent: XmlElement, { children }: ElementSchema): Iterable<Finding> {
  for (const element of parent.children) {
    const schema = entryOf(children, element.name);
    // An empty flag has a rule of its own, and the schema objects to what cannot be empty.
    if (!schema || element.name === "flag") continue;
    yield* emptyElements(text, element, schema);
    const needsChild = Object.values(schema.children ?? {}).some(({ isRequired }) => isRequired);
    const mayHoldContent = schema.text ? schema.text.accepts("") : schema.children && !needsChild;
    if (!mayHoldContent || element.textSpan) continue;
    yield {
      span: element,
      message: `\`<${element.name}>\` is empty. Fill it in or remove it.`,
      fixes: () => (schema.isRequired ? [] : [removeElement(text, element, true)]),
    };
  }
}

function* mixedIndentation({ source }: XmlSubject): Iterable<Finding> {
  const { text } = source;
  const indents = Array.from(text.matchAll(/^[ \t]+(?=\S)/gm), ({ 0: blanks, index: pos }) => {
    return { blanks, pos, end: pos + blanks.length };
  });
  const withTabs = indents.filter(({ blanks }) => blanks.includes("\t"));
  const withSpaces = indents.filter(({ blanks }) => blanks.includes(" "));
  const root = withTabs.length > 0 && withSpaces.length > 0 ? soundXmlOf(source)?.root : undefined;
  if (!root) return;
  const usesTabs = withTabs.length >= withSpaces.length;
  const odd = usesTabs ? withSpaces : withTabs;
  const [usual, unusual] = usesTabs ? ["tabs", "spaces"] : ["spaces", "tabs"];
  const edits = (): SpanEdit[] => {
    const width = withSpaces.reduce((least, { blanks }) => Math.min(least, Math.max(blanks.length, 2)), 4);
    const unit = usesTabs ? "\t" : " ".repeat(width);
    const elements = elementsOf(root);
    const depthAt = (offset: number) =>
      elements.filter(({ pos, end, contentSpan }) => pos < offset && offset < (contentSpan?.end ?? end)).length;
    return odd.map((indent) => replace(indent, unit.repeat(depthAt(indent.end))));
  };
  yield {
    span: odd[0],
    message: `The file is indented with ${usual}, but this line${odd.length > 1 ? ` and ${odd.length - 1} more` : ""} with ${unusual}.`,
    fixes: () => [{ title: `Indent with ${usual}`, isSafe: true, edits: edits() }],
  };
}

function references(
  { source, repository, rootName }: XmlSubject,
  name: "pkg" | "cat",
  judge: (repository: Repository, element: XmlElement) => Finding | undefined,
): Finding[] {
  if (!repository?.isComplete) return [];
  const form = ROOT_SCHEMAS[rootName].children.longdescription.children?.[name]?.text;
  return elementsOf(soundXmlOf(source)?.root)
    .filter((element) => element.name === name && form?.accepts(element.text))
    .flatMap((element) => judge(repository, element) ?? []);
}

function unknownPackage(
  workspace: Workspace,
  repository: Repository,
  { text, textSpan: span }: XmlElement,
): Finding | undefined {
  const [category = "", name = ""] = text.split("/");
  if (!span || repository.ebuildsOf(category, name).length > 0) return undefined;
  const moved = repository.packageMoves().get(text);
  if (moved) {
    const fixes = () => [{ title: `Change to \`${moved}\``, isSafe: true, edits: [replace(span, moved)] }];
    return { span, message: `\`${text}\` has moved. Write \`${moved}\`.`, fixes };
  }
  if (mayBeInAnotherKit(workspace, repository, { category, name })) return undefined;
  const closest = closestName(name, repository.packagesIn(category));
  const suggestion = closest && `${category}/${closest}`;
  const message = `There is no package \`${text}\`.${didYouMean(suggestion) || " Name it in plain text if it is gone."}`;
  return { span, message, fixes: () => changeTo(span, suggestion) };
}

function unknownCategory(repository: Repository, { text, textSpan: span }: XmlElement): Finding | undefined {
  const categories = new Set([...repository.declaredCategories(), ...repository.categories()]);
  if (categories.has(text)) return undefined;
  const suggestion = closestName(text, categories);
  return {
    span,
    message: `There is no category \`${text}\`.${didYouMean(suggestion)}`,
    fixes: () => changeTo(span, suggestion),
  };
}

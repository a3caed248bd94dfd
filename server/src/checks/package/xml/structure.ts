import { matchesIn, type SpanEdit } from "../../../base/source-file";
import { devmanualLink } from "../../../pms/reference-links";
import { entryOf, ROOT_SCHEMAS, type ElementSchema } from "../../../repository/metadata-schema";
import { mayBeInAnotherKit } from "../../../repository/kits";
import { writeMetadataXml } from "../../../repository/metadata-xml-writer";
import type { Repository } from "../../../repository/repository";
import type { Workspace } from "../../../repository/workspace";
import { elementsOf, type XmlElement } from "../../../repository/xml";
import { replace } from "../../../changes/edits";
import type { Finding, PackageContext, Rule } from "../../rule";
import { changeTo, closestName, typoFinding } from "../../suggestions";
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
    help: "The package has no metadata.xml. Add one that names its maintainers, so that bug reports can reach them.",
    fixHelp: "Creates the file.",
    example: {
      wrong: { "app-misc/widget/widget-1.0.ebuild": "EAPI=8" },
      right: {
        "app-misc/widget/widget-1.0.ebuild": "EAPI=8",
        "app-misc/widget/metadata.xml": '<maintainer type="person">\n\t<email>you@example.org</email>\n</maintainer>',
      },
    },
    reference: devmanualLink("ebuild-writing/misc-files/metadata", "package-metadata"),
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
    help:
      "The category has no metadata.xml. Add one whose `<longdescription>` says which packages belong in the " +
      "category.",
    example: {
      wrong: { "app-misc/widget/widget-1.0.ebuild": "EAPI=8" },
      right: {
        "app-misc/widget/widget-1.0.ebuild": "EAPI=8",
        "app-misc/metadata.xml":
          "<catmetadata>\n\t<longdescription>Programs that fit in no other category</longdescription>\n" +
          "</catmetadata>",
      },
    },
    reference: devmanualLink("ebuild-writing/misc-files/metadata", "category-metadata"),
    *category({ metadataXml, directory }) {
      if (metadataXml) return;
      yield {
        path: `${directory}/metadata.xml`,
        message: "The category has no metadata.xml. Add one that describes it.",
      };
    },
  },
  ...xmlRulePair(
    {
      code: "BadlyFormedXml",
      hidesOthers: true,
      severity: "error",
      help: "metadata.xml is not well-formed XML, so no tool can read it. Only the first error in the file is reported.",
      fixHelp: "Escapes `&` or `<`, or corrects an end tag.",
      example: {
        wrong: "<longdescription>Buttons & menus</longdescription>",
        right: "<longdescription>Buttons &amp; menus</longdescription>",
      },
      reference: devmanualLink("ebuild-writing/misc-files/metadata", "syntax"),
    },
    ({ source }) => [findMalformation(source) ?? []].flat(),
  ),
  ...xmlRulePair(
    {
      code: "InvalidXml",
      severity: "error",
      help:
        "metadata.xml has an element, an attribute or a value that GLEP 68 does not allow, or lacks one that it " +
        "requires. Newer additions are accepted if they are in `metadata/xml-schema/metadata.xsd` of the repository " +
        "or a master.",
      fixHelp: "Corrects a misspelt name, adds a missing attribute, or removes a stray or repeated element.",
      example: {
        wrong: "<description>Buttons and menus</description>",
        right: "<longdescription>Buttons and menus</longdescription>",
      },
      reference: devmanualLink("ebuild-writing/misc-files/metadata", "syntax"),
    },
    schemaFindings,
  ),
  ...xmlRulePair(
    {
      code: "MetadataXmlEmptyElement",
      severity: "info",
      tag: "unnecessary",
      help: "An element in metadata.xml has no content. Fill it in, or remove it.",
      fixHelp: "Removes the element.",
      example: {
        wrong: "<longdescription></longdescription>",
        right: "<longdescription>Buttons and menus</longdescription>",
      },
      reference: devmanualLink("ebuild-writing/misc-files/metadata", "syntax"),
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
      help:
        "metadata.xml is indented with a mix of tabs and spaces. Either is fine, but use the same throughout the " +
        "file.",
      fixHelp: "Indents the differing lines like the rest of the file.",
      example: {
        wrong: "<longdescription>\n\tButtons and menus\n  \t<cat>app-misc</cat>\n</longdescription>",
        right: "<longdescription>\n\tButtons and menus\n\t<cat>app-misc</cat>\n</longdescription>",
      },
      reference: devmanualLink("ebuild-writing/misc-files/metadata", "syntax"),
    },
    mixedIndentation,
  ),
  ...xmlRulePair(
    {
      code: "MetadataXmlInvalidPkgRef",
      severity: "error",
      help:
        "A `<pkg>` element in metadata.xml names a package that is neither in the repository nor in its masters. It " +
        "may be misspelt, or the package may have been moved or removed.",
      fixHelp: "Uses the new name of a package that has moved, or corrects the spelling.",
      example: {
        wrong: "<longdescription>Tools for <pkg>dev-libs/libgagdet</pkg></longdescription>",
        right: "<longdescription>Tools for <pkg>dev-libs/libgadget</pkg></longdescription>",
      },
      reference: devmanualLink("ebuild-writing/misc-files/metadata", "syntax"),
    },
    (subject) =>
      references(subject, "pkg", (repository, element) => unknownPackage(subject.workspace, repository, element)),
  ),
  ...xmlRulePair(
    {
      code: "MetadataXmlInvalidCatRef",
      severity: "error",
      help: "A `<cat>` element in metadata.xml names a category that is neither in the repository nor in its masters.",
      fixHelp: "Corrects the spelling.",
      example: {
        wrong: "<longdescription>Libraries are in <cat>dev-lib</cat>.</longdescription>",
        right: "<longdescription>Libraries are in <cat>dev-libs</cat>.</longdescription>",
      },
      reference: devmanualLink("ebuild-writing/misc-files/metadata", "syntax"),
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
  const indents = matchesIn(text, /^[ \t]+(?=\S)/gm);
  const withTabs = indents.filter((indent) => indent.text.includes("\t"));
  const withSpaces = indents.filter((indent) => indent.text.includes(" "));
  const root = withTabs.length > 0 && withSpaces.length > 0 ? soundXmlOf(source)?.root : undefined;
  if (!root) return;
  const usesTabs = withTabs.length >= withSpaces.length;
  const odd = usesTabs ? withSpaces : withTabs;
  const [usual, unusual] = usesTabs ? ["tabs", "spaces"] : ["spaces", "tabs"];
  const edits = (): SpanEdit[] => {
    const width = withSpaces.reduce((least, { pos, end }) => Math.min(least, Math.max(end - pos, 2)), 4);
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
  if (moved)
    return { span, message: `\`${text}\` has moved. Write \`${moved}\`.`, fixes: () => changeTo(span, moved, true) };
  if (mayBeInAnotherKit(workspace, repository, { category, name })) return undefined;
  const closest = closestName(name, repository.packagesIn(category));
  const meant = closest && `${category}/${closest}`;
  return typoFinding(span, `There is no package \`${text}\`.`, meant, " Name it in plain text if it is gone.");
}

function unknownCategory(repository: Repository, { text, textSpan: span }: XmlElement): Finding | undefined {
  const categories = new Set([...repository.declaredCategories(), ...repository.categories()]);
  if (categories.has(text)) return undefined;
  return typoFinding(span, `There is no category \`${text}\`.`, closestName(text, categories));
}

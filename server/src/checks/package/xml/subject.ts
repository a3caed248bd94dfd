import { memoize } from "../../../base/lazy";
import { baseName } from "../../../base/paths";
import type { SourceFile } from "../../../base/source-file";
import type { RootName } from "../../../repository/metadata-schema";
import { declaredRootOf, metadataXmlOf, type MetadataXml } from "../../../repository/metadata-xml";
import type { Repository } from "../../../repository/repository";
import type { Workspace } from "../../../repository/workspace";
import type { XmlElement } from "../../../repository/xml";
import type { CategoryContext, DocumentContext, Finding, PackageContext, Rule } from "../../rule";
import { findMalformation } from "./well-formed";

/** A metadata.xml, and the root element that its place asks for. */
export interface XmlSubject extends DocumentContext {
  readonly rootName: RootName;
}

export interface SoundXml extends MetadataXml {
  readonly source: SourceFile;
  readonly root: XmlElement;
}

const KINDS = [
  {
    prefix: "Pkg",
    rootName: "pkgmetadata",
    hook: "package",
    check: "PackageMetadataXmlCheck",
    folder: "app-misc/widget",
  },
  { prefix: "Cat", rootName: "catmetadata", hook: "category", check: "CategoryMetadataXmlCheck", folder: "app-misc" },
] as const;

/** Undefined while the file is malformed, as whatever else is found then may follow from that. */
export const soundXmlOf = memoize((source: SourceFile): SoundXml | undefined => {
  const xml = metadataXmlOf(source);
  return xml.root && !findMalformation(source) ? { ...xml, source, root: xml.root } : undefined;
});

/** A rule twice: `Pkg…` for a package's file and `Cat…` for a category's. */
export function xmlRulePair(rule: Rule, find: (subject: XmlSubject) => Iterable<Finding>): Rule[] {
  return KINDS.map(({ prefix, rootName, hook, check, folder }) => {
    const run = (workspace: Workspace, repository: Repository | undefined, source: SourceFile | undefined) =>
      source ? inFile(source, find({ workspace, repository, source, rootName })) : [];
    return {
      ...rule,
      code: prefix + rule.code,
      checks: [check],
      example: { ...rule.example, path: `${folder}/metadata.xml` },
      [hook]: ({ workspace, repository, metadataXml }: CategoryContext) => run(workspace, repository, metadataXml),
      // Outside a package or category, only the file itself can say that it is Gentoo's.
      document: ({ workspace, repository, source }) =>
        baseName(source.path) === "metadata.xml" && declaredRootOf(source) === rootName
          ? run(workspace, repository, source)
          : [],
    };
  });
}

/** The `package` hook of a rule that reads a well-formed metadata.xml. */
export function onPackageXml(
  find: (xml: SoundXml, context: PackageContext) => Iterable<Finding>,
): (context: PackageContext) => Finding[] {
  return (context) => {
    const xml = context.metadataXml && soundXmlOf(context.metadataXml);
    return xml?.root.name === "pkgmetadata" ? inFile(xml.source, find(xml, context)) : [];
  };
}

function inFile({ path }: SourceFile, findings: Iterable<Finding>): Finding[] {
  return Array.from(findings, (finding) => ({ path, ...finding }));
}

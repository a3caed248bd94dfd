import { memoize } from "../base/lazy";
import { parentOf } from "../base/paths";
import type { SourceFile, Span } from "../base/source-file";
import { parseQuery } from "../pms/atom";
import { matchesAtom } from "../pms/atom-matching";
import type { PackageIdentity } from "../pms/identity";
import type { FileView } from "./file-cache";
import type { RootName } from "./metadata-schema";
import { attributeOf, childrenNamed, parseXml, type XmlDocument, type XmlElement } from "./xml";

export interface Maintainer {
  readonly email: string;
  readonly name?: string | undefined;
  /** "person" or "project". */
  readonly type?: string | undefined;
  readonly proxied?: string | undefined;
}

export interface LocalFlag {
  readonly name: string;
  readonly description: string;
}

export interface RemoteId {
  /** Such as "pypi" or "github". */
  readonly type: string;
  readonly id: string;
}

export interface WrittenFlag extends LocalFlag {
  readonly element: XmlElement;
  /** Inside the quotes. */
  readonly nameSpan: Span;
  readonly restrict: string | undefined;
  /** Of its `<use>`; "en" by default. */
  readonly language: string;
}

export interface MetadataXml extends XmlDocument {
  /** The package's, not upstream's. */
  readonly maintainers: readonly (Maintainer & { readonly element: XmlElement })[];
  readonly flags: readonly WrittenFlag[];
  readonly remoteIds: readonly (RemoteId & { readonly element: XmlElement })[];
}

export const metadataXmlOf = memoize(({ text }: SourceFile): MetadataXml => parseMetadataXml(text));

/** That of an ebuild's package. */
export function metadataXmlBeside(view: FileView, ebuildPath: string): MetadataXml | undefined {
  const source = view.readSource(`${parentOf(ebuildPath)}/metadata.xml`);
  return source && metadataXmlOf(source);
}

export function parseMetadataXml(text: string): MetadataXml {
  const document = parseXml(text);
  const sections = (name: string) => childrenNamed(document.root, name);
  return {
    ...document,
    maintainers: sections("maintainer").map((element) => ({
      element,
      email: childrenNamed(element, "email")[0]?.text ?? "",
      name: childrenNamed(element, "name")[0]?.text,
      type: attributeOf(element, "type")?.value,
      proxied: attributeOf(element, "proxied")?.value,
    })),
    flags: sections("use").flatMap((use) =>
      childrenNamed(use, "flag").flatMap((element) => {
        const name = attributeOf(element, "name");
        if (!name) return [];
        const restrict = attributeOf(element, "restrict")?.value;
        const language = languageOf(use);
        return { element, name: name.value, nameSpan: name.valueSpan, description: element.text, restrict, language };
      }),
    ),
    remoteIds: sections("upstream")
      .flatMap((upstream) => childrenNamed(upstream, "remote-id"))
      .map((element) => ({ element, type: attributeOf(element, "type")?.value ?? "", id: element.text })),
  };
}

/** Undefined for a metadata.xml of another kind, such as Maven's. */
export function declaredRootOf(source: SourceFile): RootName | undefined {
  const names = [metadataXmlOf(source).root?.name, /<!DOCTYPE\s+(\w+)/.exec(source.text)?.[1]];
  return names.find((name) => name === "pkgmetadata" || name === "catmetadata");
}

/** Whether an element such as `<stabilize-allarches/>` is there, and its `restrict` takes in this version. */
export function isMarked(source: SourceFile | undefined, mark: string, identity: PackageIdentity): boolean {
  return childrenNamed(source && metadataXmlOf(source).root, mark).some((element) => {
    const { atom } = parseQuery(attributeOf(element, "restrict")?.value ?? "");
    return !atom || matchesAtom(atom, identity);
  });
}

export function languageOf(element: XmlElement): string {
  return attributeOf(element, "lang")?.value ?? "en";
}

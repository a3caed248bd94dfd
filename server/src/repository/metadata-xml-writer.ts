import { UserError } from "../base/errors";
import { lineAt } from "../base/positions";
import { applyEdits, type SpanEdit } from "../base/source-file";
import { languageOf, parseMetadataXml, type LocalFlag, type Maintainer, type RemoteId } from "./metadata-xml";
import { attributeOf, childrenNamed, escapeXml, type XmlElement } from "./xml";

export interface MetadataContent {
  readonly maintainers?: readonly Maintainer[];
  readonly flags?: readonly LocalFlag[];
  readonly remoteIds?: readonly RemoteId[];
  /** Writes `<stabilize-allarches/>` in a new file. */
  readonly stabilizesAllArches?: boolean;
}

/** A new metadata.xml. Without a maintainer it says maintainer-needed. */
export function writeMetadataXml(content: MetadataContent): string {
  const { maintainers = [], flags = [], remoteIds = [] } = content;
  const body = [
    ...(maintainers.length > 0 ? maintainers.flatMap(maintainerLines) : ["<!-- maintainer-needed -->"]),
    ...(content.stabilizesAllArches ? ["<stabilize-allarches/>"] : []),
    ...(flags.length > 0 ? wrap("use", flags.map(flagLine)) : []),
    ...(remoteIds.length > 0 ? wrap("upstream", remoteIds.map(remoteIdLine)) : []),
  ];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!DOCTYPE pkgmetadata SYSTEM "https://www.gentoo.org/dtd/metadata.dtd">',
    ...wrap("pkgmetadata", body),
    "",
  ].join("\n");
}

/** Adds the flags and remote-ids that `text` lacks, and keeps all else. Without `text`, a new file. */
export function mergeMetadataXml(text: string | undefined, content: MetadataContent): string {
  if (text === undefined) return writeMetadataXml(content);
  const { root, hasErrors } = parseMetadataXml(text);
  if (hasErrors || root?.name !== "pkgmetadata") {
    throw new UserError("metadata.xml is not a well-formed <pkgmetadata> document. Mend it first.");
  }
  const described = (content.flags ?? []).reduce(
    (result, flag) => applyEdits(result, addFlagEdits(result, flag)),
    text,
  );
  return (content.remoteIds ?? []).reduce((result, id) => applyEdits(result, addRemoteIdEdits(result, id)), described);
}

/** In the file's own indentation and in order. No edits if the flag is described or the file is broken. */
export function addFlagEdits(text: string, flag: LocalFlag): SpanEdit[] {
  const { root, hasErrors, flags } = parseMetadataXml(text);
  if (!root || hasErrors || flags.some(({ name, language }) => name === flag.name && language === "en")) return [];
  const use = childrenNamed(root, "use").find((element) => languageOf(element) === "en");
  if (!use) return [insertChild(text, root, root, wrap("use", [flagLine(flag)]), childrenNamed(root, "upstream")[0])];
  const next = use.children.find((element) => (attributeOf(element, "name")?.value ?? "") > flag.name);
  return [insertChild(text, root, use, [flagLine(flag)], next)];
}

/** In the file's own indentation. No edits if it is there already or the file is broken. */
export function addRemoteIdEdits(text: string, remoteId: RemoteId): SpanEdit[] {
  const { root, hasErrors, remoteIds } = parseMetadataXml(text);
  const isPresent = remoteIds.some(
    ({ type, id }) => type === remoteId.type && id.toLowerCase() === remoteId.id.toLowerCase(),
  );
  if (!root || hasErrors || isPresent) return [];
  const [upstream] = childrenNamed(root, "upstream");
  const line = remoteIdLine(remoteId);
  return [
    upstream ? insertChild(text, root, upstream, [line]) : insertChild(text, root, root, wrap("upstream", [line])),
  ];
}

/** `lines` use a tab for each level below the new child's own. */
function insertChild(
  text: string,
  root: XmlElement,
  parent: XmlElement,
  lines: readonly string[],
  before?: XmlElement,
): SpanEdit {
  const unit = indentOf(text, root.children[0]) || "\t";
  const outer = indentOf(text, parent) ?? "";
  const inner = indentOf(text, parent.children[0]) ?? outer + unit;
  const block = lines.map((line) => `\n${inner}${line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length))}`).join("");
  if (!parent.contentSpan)
    return { pos: parent.end - 2, end: parent.end, text: `>${block}\n${outer}</${parent.name}>` };
  const next = before?.pos ?? parent.contentSpan.end;
  const pos = text.slice(0, next).trimEnd().length;
  if (text.slice(pos, next).includes("\n")) return { pos, end: pos, text: block };
  return { pos, end: next, text: `${block}\n${before ? inner : outer}` };
}

/** Undefined unless the element starts its line. */
function indentOf(text: string, element: XmlElement | undefined): string | undefined {
  const indent = element && text.slice(lineAt(text, element.pos).pos, element.pos);
  return indent?.trim() === "" ? indent : undefined;
}

function wrap(name: string, lines: readonly string[], attributes = ""): string[] {
  return [`<${name}${attributes}>`, ...lines.map((line) => `\t${line}`), `</${name}>`];
}

function maintainerLines({ email, name, type = "person", proxied }: Maintainer): string[] {
  const lines = [`<email>${escapeXml(email)}</email>`, ...(name ? [`<name>${escapeXml(name)}</name>`] : [])];
  return wrap("maintainer", lines, ` type="${escapeXml(type)}"${proxied ? ` proxied="${escapeXml(proxied)}"` : ""}`);
}

function flagLine({ name, description }: LocalFlag): string {
  return `<flag name="${escapeXml(name)}">${escapeXml(description)}</flag>`;
}

function remoteIdLine({ type, id }: RemoteId): string {
  return `<remote-id type="${escapeXml(type)}">${escapeXml(id)}</remote-id>`;
}

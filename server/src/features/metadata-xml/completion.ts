import {
  CompletionItemKind,
  InsertTextFormat,
  type CompletionItem,
  type CompletionList,
} from "vscode-languageserver-types";
import SNIPPETS from "../../../../snippets/metadata-xml.json";
import { categoryContextOf } from "../../checks/contexts";
import { inferRemoteIds } from "../../checks/package/remote-ids";
import { parentOf } from "../../base/paths";
import { rangeOf } from "../../base/positions";
import { applyEdits } from "../../base/source-file";
import { cpvOf } from "../../pms/identity";
import { entryOf, ROOT_SCHEMAS, type AttributeSchema, type ElementSchema } from "../../repository/metadata-schema";
import { metadataXmlOf } from "../../repository/metadata-xml";
import { attributeOf, childrenNamed, escapeXml } from "../../repository/xml";
import type { CompletionRequest } from "../language";
import { markdown } from "../markdown";
import { ASK_AGAIN, escapeSnippet, snippetsIn } from "../snippets";
import { cursorAt, elementsAt, type XmlCursor } from "./cursor";
import { ebuildsBeside, undescribedFlags } from "./package-facts";

interface Choice {
  readonly label: string;
  /** In snippet syntax; by default the label. */
  readonly snippet?: string;
  readonly detail?: string | undefined;
  /** Markdown. */
  readonly help?: string;
  /** There is more to choose where it leaves the cursor. */
  readonly continues?: boolean;
}

const KINDS = {
  startTag: CompletionItemKind.Property,
  endTag: CompletionItemKind.Property,
  attribute: CompletionItemKind.Field,
};

export function complete(request: CompletionRequest): CompletionList | undefined {
  const { source, offset, triggerCharacter } = request;
  let cursor = cursorAt(source.text, offset);
  // Where no text may stand, a bare word starts an element.
  if (cursor?.kind === "text" && !cursor.path.at(-1)?.schema?.text) {
    cursor = triggerCharacter ? undefined : { ...cursor, kind: "startTag" };
  }
  if (!cursor) return undefined;
  const { kind, span } = cursor;
  const isTag = kind === "startTag" || kind === "endTag";
  const hasBracket = source.text[span.pos] === "<";
  // Only the name of a tag or attribute that is already written out is replaced.
  const isWritten =
    (kind === "startTag" && /^(>| \w+=)/.test(source.text.slice(span.end, span.end + 40))) ||
    source.text[span.end] === "=";
  const range = rangeOf(source, {
    pos: span.pos,
    end: span.end + Number(kind === "endTag" && source.text[span.end] === ">"),
  });
  // An unfinished tag would swallow its neighbours, which decide what is still missing.
  const rest = isWritten ? source : { ...source, text: applyEdits(source.text, [{ ...span, text: "" }]) };
  const items = choicesAt(kind === "startTag" ? { ...request, source: rest } : request, cursor).map(
    ({ label, snippet, detail, help, continues }, index): CompletionItem => {
      const name = `${isTag ? "<" : ""}${label}`;
      return {
        label,
        detail,
        kind: entryOf(KINDS, kind) ?? CompletionItemKind.Value,
        documentation: help === undefined ? undefined : markdown(help),
        sortText: String(index).padStart(5, "0"),
        filterText: hasBracket ? name : label,
        insertTextFormat: InsertTextFormat.Snippet,
        textEdit: {
          range,
          newText: isWritten ? escapeSnippet(name.replace(/ .*/, "")) : (snippet ?? escapeSnippet(escapeXml(label))),
        },
        command: continues && !isWritten ? ASK_AGAIN : undefined,
      };
    },
  );
  return { isIncomplete: false, items };
}

function choicesAt(request: CompletionRequest, cursor: XmlCursor): Choice[] {
  const parent = cursor.path.at(-1);
  const children = parent ? parent.schema?.children : ROOT_SCHEMAS;
  switch (cursor.kind) {
    case "startTag":
      if (request.source.text.trim() === "") return skeletons(request);
      return [...wholeElements(request, cursor), ...elements(request, cursor, children)];
    case "endTag":
      return parent ? [{ label: `/${parent.element.name}`, snippet: escapeSnippet(`</${parent.element.name}>`) }] : [];
    case "attribute":
      return Object.entries(entryOf(children, cursor.tag)?.attributes ?? {})
        .filter(([name]) => !cursor.written.includes(`${name}=`))
        .map(([label, { help }]) => ({ label, help, snippet: `${label}="$1"$0`, continues: true }));
    case "value":
      return values(request, cursor, entryOf(entryOf(children, cursor.tag)?.attributes, cursor.attribute));
    case "text":
      return texts(request, cursor);
  }
}

/** For an empty file, that of its own folder first. */
function skeletons({ workspace, source }: CompletionRequest): Choice[] {
  const root = categoryContextOf(workspace, parentOf(source.path)) ? "catmetadata" : "pkgmetadata";
  return snippetsIn(SNIPPETS, source.path)
    .filter(({ isWholeFile }) => isWholeFile)
    .sort((left, right) => Number(right.label === root) - Number(left.label === root));
}

function elements(
  { source }: CompletionRequest,
  { path }: XmlCursor,
  children: ElementSchema["children"] = {},
): Choice[] {
  const parent = path.at(-1)?.element;
  const whole = parent && elementsAt(source, parent.pos).at(-1)?.element;
  if (!parent && metadataXmlOf(source).root?.isClosed) return [];
  return Object.entries(children)
    .filter(
      ([name, { uniqueBy }]) => uniqueBy?.length !== 0 || !childrenNamed(whole, name).some(({ isClosed }) => isClosed),
    )
    .map(([label, schema]) => ({
      label,
      help: schema.help,
      snippet: skeletonOf(label, schema, { next: 1 }),
      continues: ["pkg", "cat", "email", "flag", "slot", "use", "upstream"].includes(label),
    }));
}

/** With its required attributes and children. */
function skeletonOf(name: string, { attributes = {}, children, text }: ElementSchema, stops: { next: number }): string {
  const required = Object.entries(attributes)
    .filter(([, { isRequired }]) => isRequired)
    .map(([attribute, { values }]) => {
      const stop = stops.next++;
      return ` ${attribute}="${values ? `\${${stop}|${[...values.keys()].join(",")}|}` : `$${stop}`}"`;
    });
  const start = `<${name}${required.join("")}`;
  if (text) return `${start}>$${stops.next++}</${name}>`;
  if (!children) return `${start}/>`;
  const lines = Object.entries(children).flatMap(([child, schema]) =>
    schema.isRequired ? skeletonOf(child, schema, stops) : [],
  );
  return `${start}>\n\t${lines.join("\n\t") || `$${stops.next++}`}\n</${name}>`;
}

/** What the ebuilds show to be missing, ready to accept. */
function wholeElements(request: CompletionRequest, { path }: XmlCursor): Choice[] {
  const parent = path.at(-1)?.element.name;
  if (parent === "use") {
    return undescribedFlags(request).map(({ name, isGlobal }) => ({
      label: `flag ${name}`,
      detail: isGlobal ? "has a global description" : "not described yet",
      snippet: `<flag name="${escapeSnippet(escapeXml(name))}">$1</flag>`,
    }));
  }
  if (parent !== "upstream") return [];
  const { remoteIds } = metadataXmlOf(request.source);
  return inferRemoteIds(ebuildsBeside(request))
    .filter(({ type }) => !remoteIds.some((written) => written.type === type))
    .map(({ type, id }) => ({
      label: `remote-id ${type}`,
      detail: id,
      snippet: escapeSnippet(`<remote-id type="${type}">${escapeXml(id)}</remote-id>`),
    }));
}

function values(
  request: CompletionRequest,
  { tag, attribute }: Extract<XmlCursor, { kind: "value" }>,
  schema: AttributeSchema | undefined,
): Choice[] {
  if (schema?.values) return [...schema.values].map(([label, help]) => ({ label, help }));
  if (!schema || attribute === "lang") return [];
  if (tag === "flag" && attribute === "name") return undescribedFlags(request).map(({ name }) => ({ label: name }));
  const labels = ebuildsBeside(request).flatMap(({ identity, evaluation: { metadata } }) => {
    if (attribute === "restrict") return identity ? `>=${cpvOf(identity)}` : [];
    return metadata.SLOT.isKnown ? metadata.SLOT.text.replace(/\/.*/, "") : [];
  });
  return [...new Set(labels)].map((label) => ({ label }));
}

function texts(request: CompletionRequest, { path, span }: XmlCursor): Choice[] {
  const { workspace, source, offset } = request;
  const repository = workspace.repositoryOf(source.path);
  const [parent, element] = path.slice(-2).map((located) => located.element);
  if (!repository || !parent || !element) return [];
  const [category = "", name] = source.text.slice(span.pos, offset).split("/");
  switch (element.name) {
    case "cat":
      return repository.categories().map((label) => ({ label }));
    case "pkg":
      return name === undefined
        ? repository.categories().map((label) => ({ label: `${label}/`, continues: true }))
        : repository.packagesIn(category).map((label) => ({ label: `${category}/${label}` }));
    case "remote-id":
      return inferRemoteIds(ebuildsBeside(request))
        .filter(({ type }) => type === attributeOf(element, "type")?.value)
        .map(({ id }) => ({ label: id }));
    case "email":
      if (attributeOf(parent, "type")?.value !== "project") return [];
      return Array.from(repository.projects().values(), ({ email, name: detail }) => ({ label: email, detail }));
    default:
      return [];
  }
}

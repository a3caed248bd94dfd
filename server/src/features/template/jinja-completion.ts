import { CompletionItemKind, type CompletionItem, type CompletionList } from "vscode-languageserver-types";
import { FILTERS } from "../../jinja/filters";
import type { Tag, Token } from "../../jinja/lexer";
import { methodsOf } from "../../jinja/members";
import { parseTemplate } from "../../jinja/parse";
import { TESTS } from "../../jinja/tests";
import { usageOf } from "../../jinja/usage";
import { is, type Value } from "../../jinja/values";
import { layersOf } from "../../autogen/preview/layers";
import { SOURCE_NAMES, valuesIn, type Build } from "../../autogen/preview/model";
import { buildsInViewOf } from "../../autogen/preview/preview";
import { contextOf } from "../../autogen/render-ebuild";
import { describeValue } from "../../autogen/values";
import { rangeOf } from "../../base/positions";
import type { CompletionRequest } from "../language";
import { markdown } from "../markdown";
import { ARTIFACT_HELP, FILTER_HELP, signatureOf, STATEMENT_HELP, VARIABLE_HELP } from "./jinja-help";
import { localsAt, openBlocksAt, valueAtTag } from "./probe";

const MAX_DETAIL_LENGTH = 60;

export function completeJinja(request: CompletionRequest, tag: Tag): CompletionList | undefined {
  const { source, offset, triggerCharacter } = request;
  const current = tag.tokens.find(({ pos, end }) => pos < offset && offset <= end);
  const word = current?.kind === "name" ? current : { pos: offset, end: offset };
  const before = tag.tokens.filter(({ end }) => end <= word.pos);
  const isInString = /["']/.test(source.text.slice(before.at(-1)?.end ?? tag.inner.pos, word.pos));
  if (isInString || (current && current.kind !== "name" && current.kind !== "operator")) return undefined;
  if (triggerCharacter !== undefined && !".|".includes(triggerCharacter)) return undefined;
  const range = rangeOf(source, word);
  const items = itemsAfter(request, tag, before).map((item) => ({ ...item, textEdit: { range, newText: item.label } }));
  return { isIncomplete: false, items };
}

function itemsAfter(request: CompletionRequest, tag: Tag, before: readonly Token[]): CompletionItem[] {
  const { workspace, source } = request;
  const words = before.map(({ text }) => text);
  const keyword = tag.kind === "statement" ? words[0] : undefined;
  if (tag.kind === "statement" && keyword === undefined) return statements(openBlocksAt(source, tag).at(-1));
  if (words.at(-1) === "|" || (keyword === "filter" && words.length === 1)) return builtIns("filter", FILTERS.keys());
  if (words.at(-1) === "is" || (words.at(-1) === "not" && words.at(-2) === "is")) return builtIns("test", TESTS.keys());
  const isNaming =
    (keyword === "for" && !words.includes("in")) || (keyword === "set" && !words.includes("=")) || keyword === "macro";
  const [build] = isNaming ? [] : buildsInViewOf(workspace, source);
  if (!build) return [];
  if (words.at(-1) !== ".") return variables(request, tag, build);
  const owner = ownerBefore(source.text, before);
  return members(owner, valueAtTag(workspace, build, source, tag, owner));
}

function statements(open: string | undefined): CompletionItem[] {
  const fits = (name: string) => (name === "elif" ? open === "if" : name !== "else" || open === "if" || open === "for");
  const opening = [...STATEMENT_HELP]
    .filter(([name]) => fits(name))
    .map(([label, text]) => ({ label, documentation: markdown(text) }));
  return [...(open ? [{ label: `end${open}`, preselect: true }] : []), ...opening].map((item) => ({
    ...item,
    kind: CompletionItemKind.Keyword,
  }));
}

function builtIns(kind: "filter" | "test", names: Iterable<string>): CompletionItem[] {
  return [...names]
    .filter((name) => /^\w/.test(name))
    .map((label) => {
      const text = kind === "filter" ? FILTER_HELP.get(label) : undefined;
      return {
        label,
        kind: CompletionItemKind.Function,
        detail: signatureOf(kind, label),
        documentation: text && markdown(text),
      };
    });
}

function variables({ workspace, source }: CompletionRequest, tag: Tag, build: Build): CompletionItem[] {
  const used = usageOf(parseTemplate(source));
  // The word being typed must not be offered as a variable of its own.
  const others = used.variables.filter((name) =>
    used.uses.some((use) => use.name.name === name && (use.name.end <= tag.pos || use.name.pos >= tag.end)),
  );
  const { pkginfo } = layersOf(workspace, build, {
    ...used,
    variables: [...new Set([...others, "artifacts", ...build.unknowns.passedNames])],
  });
  const items = new Map<string, CompletionItem>();
  for (const [name, value] of contextOf(valuesIn(pkginfo))) {
    const label = String(name);
    if (!/^\w+$/.test(label)) continue;
    const origin = (pkginfo.get(label) ?? pkginfo.get("artifacts"))?.source ?? "generator";
    const documentation = markdown(VARIABLE_HELP.get(label), `From ${SOURCE_NAMES[origin]}.`);
    items.set(label, { label, kind: CompletionItemKind.Variable, detail: brief(value), documentation });
  }
  for (const { declaration, kind } of localsAt(source, tag)) {
    const label = declaration.name;
    items.set(label, {
      label,
      kind: kind === "macro" ? CompletionItemKind.Function : CompletionItemKind.Variable,
      sortText: ` ${label}`,
    });
  }
  if (openBlocksAt(source, tag).includes("for"))
    items.set("loop", { label: "loop", kind: CompletionItemKind.Variable });
  return [...items.values()];
}

/** The text of `a.b[0]` in `x ~ a.b[0].`. */
function ownerBefore(text: string, before: readonly Token[]): string {
  const dot = before.length - 1;
  let [start, depth] = [dot, 0];
  for (let token; (token = before[start - 1]); start--) {
    if (token.kind === "operator") depth += ")]}".includes(token.text) ? 1 : "([{".includes(token.text) ? -1 : 0;
    const next = before[start];
    const isJoined = token.end === next?.pos && (token.kind !== "operator" || token.text === ".");
    if (depth < 0 || (depth === 0 && !isJoined && !"([{".includes(token.text))) break;
  }
  return text.slice(before[start]?.pos, before[dot]?.pos);
}

function members(owner: string, value: Value | undefined): CompletionItem[] {
  const field = (label: string, item?: Value): CompletionItem => ({
    label,
    kind: CompletionItemKind.Field,
    detail: item === undefined ? undefined : brief(item),
    documentation: ARTIFACT_HELP.has(label) ? markdown(ARTIFACT_HELP.get(label)) : undefined,
    sortText: ` ${ARTIFACT_HELP.has(label) ? "" : "~"}${label}`,
  });
  if (value === undefined || is(value, "undefined"))
    return /artifact/.test(owner) ? [...ARTIFACT_HELP.keys()].map((name) => field(name)) : [];
  const entries = is(value, "object") ? [...value.attributes] : value instanceof Map ? [...value] : [];
  const fields = entries.flatMap(([name, item]) =>
    typeof name === "string" && /^[A-Za-z_]\w*$/.test(name) ? field(name, item) : [],
  );
  return [
    ...fields,
    ...[...(methodsOf(value)?.keys() ?? [])].map((label) => ({ label, kind: CompletionItemKind.Method })),
  ];
}

function brief(value: Value): string {
  const text = describeValue(value);
  return text.length > MAX_DETAIL_LENGTH ? `${text.slice(0, MAX_DETAIL_LENGTH - 1)}…` : text;
}

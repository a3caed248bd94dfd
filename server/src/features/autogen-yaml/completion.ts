import {
  CompletionItemKind,
  InsertTextFormat,
  type CompletionItem,
  type CompletionList,
} from "vscode-languageserver-types";
import { generatorNamesOf } from "../../autogen/preview/surroundings";
import { PYDEP_KINDS } from "../../autogen/pydeps";
import type { KeyInfo } from "../../autogen/generators/model";
import { SHARED_GENERATORS } from "../../autogen/generators/table";
import { SOURCE_URI_NAMES } from "../../autogen/render-ebuild";
import { baseName, joinPath } from "../../base/paths";
import { rangeOf } from "../../base/positions";
import type { CompletionRequest } from "../language";
import { markdown } from "../markdown";
import { ASK_AGAIN } from "../snippets";
import { buildAt, templateWithVariables } from "./entry";
import { placeOf, type Place } from "./place";

const NAMED_VALUES = ["generator", "template", "cat"];

export function completeYaml(request: CompletionRequest): CompletionList | undefined {
  const { source, offset, triggerCharacter } = request;
  const place = triggerCharacter === undefined || triggerCharacter === "/" ? placeOf(request) : undefined;
  if (!place) return undefined;
  const { key, value } = place;
  const isOnValue = value !== undefined && offset >= value.pos;
  if (offset < key.pos || (isOnValue && source.text[value.pos - 1] !== " ")) return undefined;
  const line = isOnValue ? value : key;
  // Within brackets or quotes, only the word is replaced.
  const isWord = /^["'[]/.test(line.text);
  const typed = /[\w.+/-]*$/.exec(source.text.slice(line.pos, offset))?.[0] ?? "";
  const range = rangeOf(
    source,
    isWord ? { pos: offset - typed.length, end: offset } : { pos: line.pos, end: Math.max(line.end, offset) },
  );
  const items = isOnValue ? valuesOf(request, place) : membersOf(request, place);
  return {
    isIncomplete: false,
    items: items.map(({ insertText, ...item }) => ({
      ...item,
      textEdit: { range, newText: (!value && insertText) || item.label },
    })),
  };
}

const valueItems = (values: Iterable<string>): CompletionItem[] =>
  [...values].map((label) => ({ label, kind: CompletionItemKind.Value }));

function valuesOf({ workspace, source }: CompletionRequest, { key, known, around }: Place): CompletionItem[] {
  if (!known?.has(key.text)) return [];
  switch (key.text) {
    case "generator":
      return generatorNamesOf(around).map((label) => {
        const help = SHARED_GENERATORS.get(label)?.help;
        return { label, kind: CompletionItemKind.Module, documentation: help && markdown(help) };
      });
    case "template":
      return valueItems(
        workspace
          .list(joinPath(around.directory, "templates"))
          .flatMap(({ name }) => (name.endsWith(".tmpl") ? [name] : [])),
      );
    case "cat": {
      const repository = workspace.repositoryOf(source.path);
      return valueItems(new Set([...(repository?.categories() ?? []), ...(repository?.declaredCategories() ?? [])]));
    }
    default:
      return valueItems(known.get(key.text)?.values ?? []);
  }
}

function membersOf(request: CompletionRequest, place: Place): CompletionItem[] {
  const { path, inner, known, parent, siblings, key } = place;
  const isItem = path.at(-1) === "-";
  if (inner?.[0] === "pydeps" && known === undefined && (inner.length > 1 || parent))
    return isItem ? pythonPackages(request, key.text) : pydepLabels(siblings);
  if (isItem && !known) return valueItems(parent?.values ?? []);
  if (!known) return [];
  const items = [...known].map(([name, info]) => keyItem(name, info));
  const build = inner?.length === 0 ? buildAt(request, place) : undefined;
  const { template, variables = [] } = templateWithVariables(request, build) ?? {};
  for (const name of variables) {
    const source = build?.pkginfo.get(name)?.source;
    if (known.has(name) || (source && source !== "yaml") || name === "artifacts" || SOURCE_URI_NAMES.includes(name))
      continue;
    items.push({
      label: name,
      kind: CompletionItemKind.Variable,
      detail: `read by ${baseName(template?.path ?? "")}`,
      insertText: `${name}: `,
      sortText: `1${name}`,
    });
  }
  return items.filter(({ label }) => !siblings.includes(label));
}

function keyItem(label: string, { help, form, values, keys, isRequired }: KeyInfo): CompletionItem {
  const endings = { map: ":\n  ", list: ":\n  - ", block: ": |\n  ", text: ': "$0"' };
  const needed = form === "map" ? [...(keys ?? [])].find(([, info]) => info.isRequired) : undefined;
  const asksAgain = needed ? needed[1].values : (values ?? keys ?? NAMED_VALUES.includes(label));
  return {
    label,
    kind: CompletionItemKind.Property,
    documentation: markdown(help),
    sortText: `${isRequired ? 0 : 2}${label}`,
    insertText: label + (form ? endings[form] : ": ") + (needed ? `${needed[0]}: ` : ""),
    insertTextFormat: InsertTextFormat.Snippet,
    ...(asksAgain && { command: ASK_AGAIN }),
  };
}

function pydepLabels(siblings: readonly string[]): CompletionItem[] {
  const labels = [
    ...[...PYDEP_KINDS].map(
      ([kind, variable]) => [kind === "runtime" ? "py:all" : `py:all:${kind}`, variable.toUpperCase()] as const,
    ),
    ["py:3", "RDEPEND, for Python 3"],
    ["py:2", "RDEPEND, for Python 2"],
    ["use:flag", "RDEPEND, under a USE flag"],
  ] as const;
  return labels
    .filter(([label]) => !siblings.includes(label))
    .map(([label, detail]) => ({
      label,
      detail,
      kind: CompletionItemKind.Property,
      insertText: `${label.replace("flag", "${1:flag}")}:\n  - `,
      insertTextFormat: InsertTextFormat.Snippet,
    }));
}

function pythonPackages({ workspace, source }: CompletionRequest, typed: string): CompletionItem[] {
  if (/\s/.test(typed)) return [];
  const repository = workspace.repositoryOf(source.path);
  const [, category] = /^([\w+.-]+)\//.exec(typed) ?? [];
  const names = repository?.packagesIn(category ?? "dev-python") ?? [];
  return names.map((name) => ({ label: category ? `${category}/${name}` : name, kind: CompletionItemKind.Module }));
}

import type { Hover, Location } from "vscode-languageserver-types";
import type { Tag, Token } from "../../jinja/lexer";
import { parseTemplate } from "../../jinja/parse";
import { usageOf } from "../../jinja/usage";
import { is, type Value } from "../../jinja/values";
import { renderBuild, valuesPathOf } from "../../autogen/preview/layers";
import { SOURCE_NAMES, valuesIn } from "../../autogen/preview/model";
import { buildsInViewOf } from "../../autogen/preview/preview";
import { contextOf, SOURCE_URI_NAMES } from "../../autogen/render-ebuild";
import { describeValue } from "../../autogen/values";
import { parseValuesFile } from "../../autogen/values-file";
import { pairAt } from "../../autogen/yaml-tree";
import { baseName } from "../../base/paths";
import { touches, type SourceFile, type Span } from "../../base/source-file";
import { locationIn } from "../ebuild/locations";
import type { CursorRequest } from "../language";
import { codeBlock, hoverAt, inlineCode, type Paragraphs } from "../markdown";
import { ARTIFACT_HELP, FILTER_HELP, signatureOf, STATEMENT_HELP, VARIABLE_HELP } from "./jinja-help";

const MAX_TAKEN_VALUES = 100;
const MAX_SHOWN_VALUES = 5;
const MAX_SHOWN_LENGTH = 600;

const nameAt = ({ tokens }: Tag, offset: number) =>
  tokens.find((token) => token.kind === "name" && touches(token, offset));

export function hoverJinja(request: CursorRequest, tag: Tag): Hover | undefined {
  const token = nameAt(tag, request.offset);
  return token && hoverAt(request.source, token, describe(request, tag, token));
}

function describe(request: CursorRequest, { kind, tokens }: Tag, token: Token): Paragraphs {
  const index = tokens.indexOf(token);
  const [previous, earlier] = [tokens[index - 1]?.text, tokens[index - 2]?.text];
  if (kind === "statement" && index === 0) return [STATEMENT_HELP.get(token.text.replace(/^end/, ""))];
  const isTest = previous === "is" || (previous === "not" && earlier === "is");
  if (previous !== "|" && !isTest) return describeVariable(request, token, previous === ".");
  const signature = signatureOf(isTest ? "test" : "filter", token.text);
  return [signature && codeBlock(signature, "python"), !isTest && FILTER_HELP.get(token.text)];
}

function describeVariable({ workspace, source }: CursorRequest, token: Token, isAttribute: boolean): Paragraphs {
  const [build] = buildsInViewOf(workspace, source);
  if (!build) return [];
  const taken: Value[] = [];
  const { pkginfo, guessed, path } = renderBuild(workspace, build, source, (expression, value) => {
    if (
      expression.end === token.end &&
      expression.kind === (isAttribute ? "attribute" : "name") &&
      taken.length < MAX_TAKEN_VALUES
    )
      taken.push(value);
  });
  const name = token.text;
  const usage = usageOf(parseTemplate(source));
  const use = usage.uses.find((one) => one.name.pos === token.pos);
  const isOutside = !isAttribute && (use ? !use.local : parseTemplate(source).error !== undefined);
  const given = isOutside ? contextOf(valuesIn(pkginfo)).get(name) : undefined;
  const values = (given === undefined ? taken : [given]).filter(
    (value) => !is(value, "undefined") && !(is(value, "object") && value.call),
  );
  const shown = [...new Set(values.map(describeValue))];
  const lines = shown
    .slice(0, MAX_SHOWN_VALUES)
    .map((text) => `${name} = ${text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text}`);
  const block =
    lines.length > 0 && codeBlock([...lines, ...(shown.length > lines.length ? ["…"] : [])].join("\n"), "python");
  if (isAttribute) {
    const root = usage.uses.find(({ name: start, within }) =>
      within.some(({ pos, end }) => pos === start.pos && end === token.end),
    );
    return [
      block,
      block && ARTIFACT_HELP.get(name),
      block && root && !root.local && guessed.has(root.name.name) && `From ${SOURCE_NAMES.sample}.`,
    ];
  }
  if (!isOutside) return [block];
  const ebuild = inlineCode(baseName(path));
  if (given === undefined)
    return [
      use &&
        (guessed.has(name)
          ? `Undefined in the preview of ${ebuild}. The autogen may supply it.`
          : `Undefined for ${ebuild}.`),
    ];
  const origin =
    (pkginfo.get(name) ?? (SOURCE_URI_NAMES.includes(name) ? pkginfo.get("artifacts") : undefined))?.source ??
    "generator";
  return [block, VARIABLE_HELP.get(name), `From ${SOURCE_NAMES[origin]}, for ${ebuild}.`];
}

/** Where the template sets the name, else where its value is written, else where the autogen first passes it. */
export function defineJinja({ workspace, source, offset }: CursorRequest): Location[] {
  const at = (file: SourceFile | undefined, span: Span | undefined) => (file && span ? [locationIn(file, span)] : []);
  const use = usageOf(parseTemplate(source)).uses.find(({ name }) => touches(name, offset));
  if (!use || use.local) return at(source, use?.local?.declaration);
  const { name } = use.name;
  const [build] = buildsInViewOf(workspace, source);
  if (!build) return [];
  const values = workspace.readSource(valuesPathOf(build));
  const autogen = build.autogenPath === undefined ? undefined : workspace.readSource(build.autogenPath);
  const keys = build.variant?.keys;
  const pair =
    pairAt(keys, name) ??
    (name.startsWith("github_") ? pairAt(keys, "github", name.slice("github_".length)) : undefined);
  const passed = keys ? undefined : new RegExp(String.raw`\b${name}\b(?=["'\]]*\s*[=:])`).exec(autogen?.text ?? "");
  return [
    ...at(values, values && parseValuesFile(values).keySpans.get(name)),
    ...at(
      autogen,
      passed ? { pos: passed.index, end: passed.index + name.length } : name === "name" ? build.entry?.key : pair?.key,
    ),
  ];
}

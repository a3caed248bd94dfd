import type { SourceFile } from "../base/source-file";
import { GO_TEMPLATE_MESSAGE, goSyntaxIn } from "./go-template";
import { JinjaError } from "../jinja/errors";
import { attributeOf } from "../jinja/members";
import { parseTemplate, type Template } from "../jinja/parse";
import { renderTemplate, type Rendering, type RenderOptions } from "../jinja/render";
import { is, toText, type Dict, type Value } from "../jinja/values";
import { textAt } from "./values";

/** The variables that metatools makes of `artifacts`. */
export const SOURCE_URI_NAMES = ["src_uri", "src_uri_with_use"];
const HIDDEN_ARGUMENTS = ["template", "template_text", "template_path"];

/** Renders as `BreezyBuild(**kwargs)` does. Throws a `JinjaError`. */
export function renderEbuild(template: SourceFile, kwargs: Dict, options?: RenderOptions): Rendering {
  return renderTemplate(parseJinja(template), contextOf(kwargs), options);
}

/** What Jinja2 makes of the file with exactly these values. Throws a `JinjaError`. */
export function renderFile(template: SourceFile, values: Dict): string {
  // Python takes a byte-order mark for text.
  return (template.encoding.hasByteOrderMark ? "\uFEFF" : "") + renderTemplate(parseJinja(template), values).text;
}

function parseJinja(template: SourceFile): Template {
  const go = goSyntaxIn(template);
  if (go) throw new JinjaError("unsupported", GO_TEMPLATE_MESSAGE, go);
  return parseTemplate(template);
}

/** What the template of `BreezyBuild(**kwargs)` sees. */
export function contextOf(kwargs: Dict): Dict {
  const artifacts = kwargs.get("artifacts") ?? null;
  const sources = sourceUriOf(artifacts);
  const derived = SOURCE_URI_NAMES.map((name) => [name, sources] as const);
  const context: Dict = new Map([...derived, ["artifacts", artifacts], ...kwargs]);
  for (const name of HIDDEN_ARGUMENTS) context.delete(name);
  return context;
}

export function sourceUriOf(artifacts: Value): string {
  const urisOf = (group: Value) =>
    (Array.isArray(group) ? group : [group]).map((one) => toText(attributeOf(one, "src_uri")));
  if (!(artifacts instanceof Map)) return artifacts === null ? "" : urisOf(artifacts).join("\n");
  const lines = [...artifacts].flatMap(([flag, group]) => {
    if (flag === "global") return urisOf(group);
    if (!Array.isArray(group)) return [`${toText(flag)}? ( ${urisOf(group).join("")} )`];
    return [`${toText(flag)}? (`, ...urisOf(group).map((uri) => `  ${uri}`), ")"];
  });
  return lines.map((line) => `${line}\n`).join("");
}

/** `name-version[-rN].ebuild`; undefined without a name or a version. The parts are not validated. */
export function ebuildNameOf(kwargs: Dict): string | undefined {
  const [name, given] = [textAt(kwargs, "name"), kwargs.get("version")];
  const version = is(given, "object") ? given.text : textAt(kwargs, "version");
  if (name === undefined || version === undefined) return undefined;
  const revision = Number(textAt(kwargs, "revision") ?? textAt(kwargs, "revision", version) ?? 0);
  return `${name}-${version}${revision > 0 ? `-r${revision}` : ""}.ebuild`;
}

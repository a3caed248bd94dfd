import { UserError } from "../../base/errors";
import { baseName, isInside } from "../../base/paths";
import type { SourceFile } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import type { Plan } from "../../changes/plan";
import { parseTemplate } from "../../jinja/parse";
import { usageOf } from "../../jinja/usage";
import { is, itemsIn, toText, type Value } from "../../jinja/values";
import { SOURCE_URI_NAMES } from "../render-ebuild";
import { buildsOf } from "./builds";
import { layersOf, templateOf, valuesPathOf } from "./layers";
import { SOURCE_NAMES } from "./model";
import { choose } from "./preview";
import type { PreviewSelection } from "./shown";

/** Creates the values file of the chosen build's template. One that exists is only opened. */
export function planValuesFile(workspace: Workspace, source: SourceFile, selection: PreviewSelection): Plan {
  const build = choose(buildsOf(workspace, source), source, selection);
  const template = build && build.templateText === undefined ? templateOf(workspace, build) : undefined;
  if (!template || !build) throw new UserError("There is no template file to keep preview values beside.");
  const path = valuesPathOf(build);
  const plan = { title: `Create ${baseName(path)}`, warnings: [], open: path };
  if (workspace.host.files.stat(path)) return { ...plan, changes: [] };
  if (isInside(workspace.host.installDirectory, path)) {
    throw new UserError(
      "This entry uses a template that comes with ebuildkit. Set its values as keys in autogen.yaml.",
    );
  }
  const parsed = parseTemplate(template);
  if (parsed.error) throw new UserError(`Mend ${baseName(template.path)} first. ${parsed.error.message}`);

  const usage = usageOf(parsed);
  const { pkginfo } = layersOf(workspace, build, usage);
  const used = usage.variables.map((name) =>
    SOURCE_URI_NAMES.includes(name) && !pkginfo.has(name) ? "artifacts" : name,
  );
  const lines = [...new Set(["version", ...used])].flatMap((name) => {
    const { value = null, source: origin } = pkginfo.get(name) ?? {};
    const member = `${JSON.stringify(name)}: ${JSON.stringify(toJson(value), undefined, 2)},`.split("\n");
    if (origin === "sample") return member;
    return [`// ${origin ? `From ${SOURCE_NAMES[origin]}` : "Not supplied"}:`, ...member.map((line) => `// ${line}`)];
  });
  const text = [
    `// Values for the preview of ${baseName(template.path).replace(/\s/g, " ")}. A real run never reads them.`,
    "// They win over autogen.yaml and the last run: remove one to let theirs through.",
    "{",
    ...lines.map((line) => `  ${line}`),
    "}\n",
  ].join("\n");
  return { ...plan, changes: [{ path, before: undefined, after: text }] };
}

function toJson(value: Value): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, item]) => [toText(key), toJson(item)]));
  if (is(value, "float")) return value.number;
  if (!is(value, "object")) return itemsIn(value)?.map(toJson);
  const [url, finalName] = [value.attributes.get("url"), value.attributes.get("final_name")];
  return typeof url === "string" && typeof finalName === "string" ? { url, final_name: finalName } : toText(value);
}

import { joinPath } from "../../base/paths";
import { sourceFromText, type SourceFile } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import { VALUES_FILE_SUFFIX } from "../file-kinds";
import { JinjaError } from "../../jinja/errors";
import { parseTemplate } from "../../jinja/parse";
import type { Rendering, RenderOptions } from "../../jinja/render";
import { usageOf, type Usage } from "../../jinja/usage";
import type { Dict, Value } from "../../jinja/values";
import { ebuildNameOf, renderEbuild, SOURCE_URI_NAMES } from "../render-ebuild";
import { artifact, describeValue, textAt } from "../values";
import { parseValuesFile } from "../values-file";
import { textIn, valuesIn, type Build, type Pkginfo } from "./model";
import { SAMPLE_VERSION, sampleFor } from "./samples";
import { bareUsesOf, shapeOf } from "./shapes";
import { packageFolderOf } from "./surroundings";

/** All that a template is given in a preview. */
export interface Layers {
  readonly pkginfo: Pkginfo;
  /** The samples, and the variables that are left undefined without knowing that they would be. */
  readonly guessed: ReadonlySet<string>;
}

export function valuesPathOf(build: Build): string {
  return build.templatePath + VALUES_FILE_SUFFIX;
}

/** Undefined when its file cannot be read. */
export function templateOf(workspace: Workspace, { templatePath, templateText }: Build): SourceFile | undefined {
  return templateText === undefined ? workspace.readSource(templatePath) : sourceFromText(templatePath, templateText);
}

/** Later wins: samples for what the template reads, the build's pkginfo, the values file. */
export function layersOf(workspace: Workspace, build: Build, usage: Usage): Layers {
  const pkginfo = new Map(build.pkginfo);
  const guessed = new Set<string>();
  const sampled = { name: textIn(pkginfo, "name") ?? "sample", version: textIn(pkginfo, "version") ?? SAMPLE_VERSION };
  for (const name of new Set(usage.variables.map((used) => (SOURCE_URI_NAMES.includes(used) ? "artifacts" : used)))) {
    const chance = pkginfo.has(name) ? "never" : build.unknowns.chanceOf(name);
    if (chance === "never") continue;
    guessed.add(name);
    if (chance === "possible" && name !== "artifacts" && bareUsesOf(usage, name).length === 0) continue;
    const value = sampleFor(name, shapeOf(usage, name), sampled);
    pkginfo.set(name, {
      value: (typeof value === "string" && build.unknowns.literalOf(name)) || value,
      source: "sample",
    });
  }

  const file = workspace.readSource(valuesPathOf(build));
  for (const [key, written] of file ? parseValuesFile(file).values : []) {
    const [name, value] = [String(key), withArtifacts(written)];
    const below = pkginfo.get(name);
    // The file starts as a copy of the samples, which are no more real for that.
    const isUntouched = below?.source === "sample" && describeValue(below.value) === describeValue(value);
    pkginfo.set(name, { value, source: isUntouched ? "sample" : "file" });
    guessed.delete(name);
  }
  for (const [name, { source }] of pkginfo) if (source === "sample") guessed.add(name);
  if (guessed.has("artifacts")) for (const name of SOURCE_URI_NAMES) if (!pkginfo.has(name)) guessed.add(name);
  return { pkginfo, guessed };
}

/** In a values file, an object with just a `url` and a `final_name` is an Artifact. */
function withArtifacts(value: Value): Value {
  if (Array.isArray(value)) return value.map(withArtifacts);
  if (!(value instanceof Map)) return value;
  const url = textAt(value, "url");
  if (url !== undefined && value.size === 2 && value.has("final_name"))
    return artifact(url, textAt(value, "final_name"));
  return new Map([...value].map(([key, item]) => [key, withArtifacts(item)])) satisfies Dict;
}

export type Outcome = Layers & {
  readonly root: string;
  /** Where the ebuild would be written. */
  readonly path: string;
} & (
    | { readonly rendering: Rendering; readonly error?: undefined }
    | { readonly rendering?: undefined; readonly error: JinjaError }
  );

export function renderBuild(
  workspace: Workspace,
  build: Build,
  template: SourceFile,
  observe?: RenderOptions["observe"],
): Outcome {
  const layers = layersOf(workspace, build, usageOf(parseTemplate(template)));
  const placed = { ...layers, root: build.root, path: ebuildPathOf(build.root, layers.pkginfo) };
  try {
    return {
      ...placed,
      rendering: renderEbuild(template, valuesIn(layers.pkginfo), { guessed: layers.guessed, observe }),
    };
  } catch (error) {
    if (error instanceof JinjaError) return { ...placed, error };
    throw error;
  }
}

export function ebuildPathOf(root: string, pkginfo: Build["pkginfo"]): string {
  return joinPath(packageFolderOf(root, pkginfo), ebuildNameOf(valuesIn(pkginfo)) ?? `sample-${SAMPLE_VERSION}.ebuild`);
}

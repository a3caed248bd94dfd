import { joinPath, parentOf } from "../../../host/paths";
import type { Entry, Variant } from "../autogen-yaml";
import { packageInfoOf } from "../entries";
import { templatePathOf } from "../lookup";
import { pairAt } from "../yaml-tree";
import { ALL_UNKNOWN, NOTHING_UNKNOWN, supplyOf, textIn, valuesIn, type Build, type Supply } from "./model";
import { readScript } from "./script-reading";
import { generatorOf, withVersion, type Generator, type Surroundings } from "./surroundings";

const PATH_KEYS = ["cat", "name", "template_path", "gen_path", "autogen_id"];

/** What entries of an autogen.yaml give without a run. */
export function yamlBuildsOf(around: Surroundings, entries: readonly Entry[]): Build[] {
  const generators = new Map<string | undefined, Generator>();
  const counts = new Map<string, number>();
  return entries.flatMap((entry) => {
    const generator = generators.get(entry.rule.generator) ?? generatorOf(around, entry.rule.generator);
    generators.set(entry.rule.generator, generator);
    return entry.variants.flatMap((variant) =>
      (variant.isDropped ? [] : buildsOfVariant(around, generator, entry, variant)).map((build) => {
        // Counted, not named by version, so that the choice survives an edit of the version.
        const name = textIn(build.supply, "name") ?? "";
        counts.set(name, (counts.get(name) ?? 0) + 1);
        return {
          ...build,
          id: `${around.path}#${name}#${counts.get(name)}`,
          entry,
          variant,
          autogenPath: around.path,
          root: around.root,
        };
      }),
    );
  });
}

type Outline = Pick<Build, "supply" | "unknowns" | "templatePath" | "templateText">;

function buildsOfVariant(around: Surroundings, { path, shared }: Generator, entry: Entry, variant: Variant): Outline[] {
  const { workspace, host, root, directory } = around;
  const given = supplyOf(packageInfoOf(host.files, around.path, entry, variant, shared?.defaults), "yaml");
  for (const [name, { value }] of given) {
    if (!pairAt(variant.keys, name))
      given.set(name, { value, source: PATH_KEYS.includes(name) ? "path" : "generator" });
  }
  if (path) given.set("sub_path", { value: path, source: "path" });
  withVersion(around, given);
  const templateText = textIn(given, "template_text") || undefined;
  const usualTemplate = (supply: Supply) => templatePathOf(root, valuesIn(supply));
  const sharedFolder = path ? parentOf(path) : joinPath(host.installDirectory, "python/generators");
  if (shared) {
    const { ownTemplate } = shared;
    const own = ownTemplate && (ownTemplate.isForced || !given.has("template")) && ownTemplate.name;
    return shared.supply(given).map((supply) => {
      const templatePath = own ? joinPath(sharedFolder, "templates", own) : usualTemplate(supply);
      return { supply, unknowns: NOTHING_UNKNOWN, templatePath, templateText };
    });
  }

  const source = path === undefined ? undefined : workspace.readSource(path);
  const script = source && readScript(source);
  for (const name of script?.assignedKeys ?? []) {
    const value = given.get(name)?.value;
    if (value !== undefined) given.set(name, { value, source: "sample" });
  }
  const folders = [directory, sharedFolder].map((folder) => joinPath(folder, "templates"));
  const named = (script?.templateNames ?? []).flatMap((name) => folders.map((folder) => joinPath(folder, name)));
  const usual = usualTemplate(given);
  const templatePath = [usual, ...named].find((candidate) => host.files.stat(candidate)) ?? usual;
  return [{ supply: given, unknowns: script ?? ALL_UNKNOWN, templatePath, templateText }];
}

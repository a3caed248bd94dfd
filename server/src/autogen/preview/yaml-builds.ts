import { LRUCache } from "lru-cache";
import { getOrCompute, memoize } from "../../base/lazy";
import { joinPath, parentOf } from "../../base/paths";
import type { SourceFile } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import { parseAutogenYaml, type Entry, type Variant } from "../autogen-yaml";
import { packageInfoOf } from "../entries";
import { templatePathOf } from "../lookup";
import { pairAt } from "../yaml-tree";
import { ALL_UNKNOWN, NOTHING_UNKNOWN, pkginfoOf, textIn, valuesIn, type Build, type Pkginfo } from "./model";
import { readScript } from "./script-reading";
import { generatorOf, packageFolderOf, withVersion, type Generator, type Surroundings } from "./surroundings";

const PATH_KEYS = ["cat", "name", "template_path", "gen_path", "autogen_id"];

/** What entries of an autogen.yaml give without a run. */
export function yamlBuildsOf(
  around: Surroundings,
  yaml: SourceFile,
  entries = parseAutogenYaml(yaml).entries,
): Build[] {
  const generators = new Map<string | undefined, Generator>();
  const counts = new Map<string, number>();
  return entries.flatMap((entry) => {
    const generator = getOrCompute(generators, entry.rule.generator, () => generatorOf(around, entry.rule.generator));
    return entry.variants.flatMap((variant) =>
      (variant.isDropped ? [] : rememberedOutlines(around, generator, yaml, entry, variant)).map((build) => {
        // Counted, not named by version, so that the choice survives an edit of the version.
        const name = textIn(build.pkginfo, "name") ?? "";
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

type Outline = Pick<Build, "pkginfo" | "unknowns" | "templatePath" | "templateText">;

/** A file may have hundreds of entries, of which a keystroke changes one at most. */
const MAX_REMEMBERED_ENTRIES = 2000;

const rememberedBy = memoize<Workspace, LRUCache<string, { outlines: Outline[]; folder: string; listing: unknown }>>(
  () => new LRUCache({ max: MAX_REMEMBERED_ENTRIES }),
);

/** Under a shared generator, an entry's builds depend only on its text and on the ebuilds that the package has. */
function rememberedOutlines(
  around: Surroundings,
  generator: Generator,
  yaml: SourceFile,
  entry: Entry,
  variant: Variant,
): Outline[] {
  const { workspace, path, root } = around;
  const written = [entry.rule.defaults, entry].map((span) => span && yaml.text.slice(span.pos, span.end)).join("\0");
  const hasAlias = /\*[\w-]/.test(written);
  if (!generator.shared || hasAlias) return outlinesOf(around, generator, entry, variant);
  const key = [path, root, entry.rule.generator, generator.path, entry.variants.indexOf(variant), written].join("\0");
  const known = rememberedBy(workspace).get(key);
  if (known && known.listing === workspace.list(known.folder)) return known.outlines;
  const outlines = outlinesOf(around, generator, entry, variant);
  const folder = packageFolderOf(root, outlines[0]?.pkginfo ?? new Map());
  rememberedBy(workspace).set(key, { outlines, folder, listing: workspace.list(folder) });
  return outlines;
}

function outlinesOf(around: Surroundings, { path, shared }: Generator, entry: Entry, variant: Variant): Outline[] {
  const { workspace, host, root, directory } = around;
  const given = pkginfoOf(packageInfoOf(host.files, around.path, entry, variant, shared?.defaults), "yaml");
  for (const [name, { value }] of given) {
    if (!pairAt(variant.keys, name))
      given.set(name, { value, source: PATH_KEYS.includes(name) ? "path" : "generator" });
  }
  if (path) given.set("sub_path", { value: path, source: "path" });
  withVersion(around, given);
  const templateText = textIn(given, "template_text") || undefined;
  const usualTemplate = (pkginfo: Pkginfo) => templatePathOf(root, valuesIn(pkginfo));
  const sharedFolder = path ? parentOf(path) : joinPath(host.installDirectory, "python/generators");
  if (shared) {
    const { ownTemplate } = shared;
    const own = ownTemplate && (ownTemplate.isForced || !given.has("template")) && ownTemplate.name;
    const pkginfos = [given];
    shared.complete(given, (further) => pkginfos.push(further));
    return pkginfos.map((pkginfo) => {
      const templatePath = own ? joinPath(sharedFolder, "templates", own) : usualTemplate(pkginfo);
      return { pkginfo, unknowns: NOTHING_UNKNOWN, templatePath, templateText };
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
  return [{ pkginfo: given, unknowns: script ?? ALL_UNKNOWN, templatePath, templateText }];
}

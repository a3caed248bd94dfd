import type { FileSystem } from "../host/host";
import { baseName, joinPath, parentOf, relativePath } from "../base/paths";
import type { Entry, Variant } from "./autogen-yaml";
import { dict, type Dict, type Value } from "../jinja/values";
import { autogenRootOf } from "./lookup";
import { valueOf } from "./yaml-tree";

/** The pkginfo of one call of the entry's generator. `globalDefaults` is the generator's `GLOBAL_DEFAULTS`. */
export function packageInfoOf(
  files: FileSystem,
  yamlPath: string,
  entry: Entry,
  variant: Variant,
  globalDefaults: Dict = new Map(),
): Dict {
  const directory = parentOf(yamlPath);
  const [category = ""] = relativePath(autogenRootOf(files, directory) ?? directory, directory).split("/");
  const merged = mergeValues(new Map([...globalDefaults, ["cat", category]]), valueOf(variant.keys));
  return new Map([...(merged instanceof Map ? merged : []), ["name", entry.name], ...placeInfoOf(files, directory)]);
}

/** The pkginfo that an autogen.py is called with. */
export function scriptInfoOf(files: FileSystem, scriptPath: string): Dict {
  const directory = parentOf(scriptPath);
  return new Map([
    ["name", baseName(directory)],
    ["cat", baseName(parentOf(directory))],
    ...placeInfoOf(files, directory),
  ]);
}

function placeInfoOf(files: FileSystem, directory: string): Dict {
  const root = autogenRootOf(files, directory) ?? directory;
  const relative = relativePath(root, directory);
  return dict({
    template_path: joinPath(directory, "templates"),
    gen_path: `\${REPODIR}/${relative}`,
    autogen_id: `${baseName(parentOf(root))}/${baseName(root)}:${relative}`,
  });
}

function mergeValues(earlier: Value | undefined, later: Value): Value {
  if (Array.isArray(earlier) && Array.isArray(later)) return [...earlier, ...later];
  if (!(earlier instanceof Map && later instanceof Map)) return later;
  return new Map([...earlier, ...[...later].map(([key, item]) => [key, mergeValues(earlier.get(key), item)] as const)]);
}

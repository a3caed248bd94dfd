import type { FileSystem } from "../host/host";
import { baseName, joinPath } from "../base/paths";
import type { FileView } from "./file-cache";
import { fieldsOf, readLines } from "./line-files";

const ROOT_MARKERS = ["metadata/layout.conf", "profiles/repo_name", "profiles/categories"];
const DEFAULT_MANIFEST_HASHES = ["BLAKE2B", "SHA512"];

/** A repository's own metadata/layout.conf. */
export interface Layout {
  /** Undefined when the key is absent, which is not the same as `masters =`. */
  readonly masters: readonly string[] | undefined;
  readonly thinManifests: boolean;
  /** False for `use-manifests = false`. */
  readonly usesManifests: boolean;
  /** Upper case and sorted: the hashes of a new Manifest entry. */
  readonly manifestHashes: readonly string[];
  /** The hashes that every entry must have. */
  readonly requiredHashes: readonly string[];
  /** The words of any key, such as `eapis-banned`; undefined when it is absent. */
  words(key: string): readonly string[] | undefined;
}

/** What a repository says of itself, read without looking for its masters. */
export interface Nameplate {
  readonly root: string;
  readonly name: string;
  /** The name and its aliases. */
  readonly names: readonly string[];
  readonly layout: Layout;
}

export function isRepositoryRoot(files: FileSystem, directory: string): boolean {
  return ROOT_MARKERS.some((marker) => files.stat(joinPath(directory, marker)) !== undefined);
}

/** False where the files that make it a repository are there but closed to the user. */
export function isReadableRoot(files: FileSystem, view: FileView, root: string): boolean {
  const markers = ROOT_MARKERS.map((marker) => joinPath(root, marker));
  return markers.every((path) => files.stat(path)?.kind !== "file" || view.readSource(path) !== undefined);
}

export function isRootMarker(path: string): boolean {
  return ROOT_MARKERS.some((marker) => path.endsWith(`/${marker}`));
}

export function readNameplate(view: FileView, root: string): Nameplate {
  const values = new Map<string, string[]>();
  for (const { text } of readLines(view, joinPath(root, "metadata/layout.conf"))) {
    const equals = text.indexOf("=");
    if (equals > 0)
      values.set(text.slice(0, equals).trim(), fieldsOf({ text: text.slice(equals + 1).replace(/["']/g, "") }));
  }
  const hashes = (key: string) => {
    const names = values.get(key)?.map((name) => name.toUpperCase());
    return names?.length ? [...new Set(names)].sort() : undefined;
  };
  const manifestHashes = hashes("manifest-hashes");
  const layout: Layout = {
    masters: values.get("masters"),
    thinManifests: values.get("thin-manifests")?.[0]?.toLowerCase() === "true",
    usesManifests: values.get("use-manifests")?.[0]?.toLowerCase() !== "false",
    manifestHashes: manifestHashes ?? DEFAULT_MANIFEST_HASHES,
    requiredHashes: hashes("manifest-required-hashes") ?? manifestHashes ?? DEFAULT_MANIFEST_HASHES,
    words: (key) => values.get(key),
  };
  const name =
    values.get("repo-name")?.[0] ?? readLines(view, joinPath(root, "profiles/repo_name"))[0]?.text ?? baseName(root);
  return { root, name, names: [name, ...(values.get("aliases") ?? [])], layout };
}

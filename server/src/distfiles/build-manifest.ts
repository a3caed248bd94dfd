import { isDeepStrictEqual } from "node:util";
import { UserError } from "../base/errors";
import { isInside, joinPath, relativePath } from "../base/paths";
import { PLAIN_UTF8 } from "../base/source-file";
import { bytesOf, isUnsaved, listedFiles, requireRepository, type PackageFolder } from "../changes/package-folder";
import type { FileChange } from "../changes/plan";
import { digestOf } from "../repository/digests";
import { digestsAgree, formatManifest, parseManifest, soundEntriesOf } from "../repository/manifest";
import type { Digest, ManifestEntry } from "../repository/manifest";
import { isDistfileName } from "./distfiles";

export interface BuiltManifest {
  readonly change: FileChange;
  /** Applying the change would leave the file as it is, or missing. */
  readonly isUpToDate: boolean;
  /** The distfiles that differ from the entry that they had. */
  readonly changedDistfiles: readonly string[];
  readonly warnings: readonly string[];
}

/** The DIST entries that a Manifest is to have, given those that it has by name. Of two with one name, the last counts. */
export type DistEntries = (
  recorded: ReadonlyMap<string, ManifestEntry>,
) => Promise<readonly ManifestEntry[]> | readonly ManifestEntry[];

export function distEntry(name: string, { size, hashes }: Digest): ManifestEntry {
  return { kind: "DIST", name, size, hashes };
}

/** The Manifest of a package, as Portage would write it. Undefined in a repository that has none. */
export async function buildManifest(
  folder: PackageFolder,
  distEntries: DistEntries,
  { dropsMalformedLines = false } = {},
): Promise<BuiltManifest | undefined> {
  const { workspace, directory, pending } = folder;
  const { layout } = requireRepository(workspace, directory);
  if (!layout.usesManifests) return undefined;
  const path = joinPath(directory, "Manifest");
  const source = workspace.readSource(path);
  if (!source && workspace.host.files.stat(path)) throw new UserError(`Cannot read ${path}.`);
  const before = source?.text;
  const current = pending.findLast((change) => change.path === path)?.after ?? before;
  const oldEntries = dropsMalformedLines ? parseManifest(current ?? "").entries : soundEntriesOf(current);
  const recorded = new Map(oldEntries.filter(({ kind }) => kind === "DIST").map((entry) => [entry.name, entry]));

  const entries = [...(await distEntries(recorded))];
  const changedDistfiles = new Set<string>();
  for (const entry of entries) {
    const old = recorded.get(entry.name);
    if (old && !digestsAgree(entry, old)) changedDistfiles.add(entry.name);
    if (!old && !isDistfileName(entry.name)) {
      throw new UserError(`${JSON.stringify(entry.name)} cannot be the name of a distfile.`);
    }
  }
  for (const { kind, name, path: file } of layout.thinManifests ? [] : listedFiles(folder)) {
    entries.push({ kind, name, ...(await digestOf([bytesOf(folder, file)], layout.manifestHashes)) });
  }
  const warnings = workspace
    .openDocuments()
    .filter((open) => isInside(directory, open.path) && open.path !== path && isUnsaved(workspace, open))
    .map((open) => `The Manifest takes in the unsaved changes of ${relativePath(directory, open.path)}.`);
  const after = entries.length > 0 ? formatManifest(entries) : undefined;
  const isClean = !source || isDeepStrictEqual(source.encoding, PLAIN_UTF8);
  return {
    change: { path, before, after, ...(!isClean && { savesClean: true }) },
    isUpToDate: before === after && isClean,
    changedDistfiles: [...changedDistfiles],
    warnings,
  };
}

import { createAnalysis } from "../../analysis/analyse";
import { UserError } from "../../base/errors";
import { baseName, joinPath } from "../../base/paths";
import { readSource, sourceFromText } from "../../base/source-file";
import { digestOf } from "../../repository/digests";
import { formatManifest, soundEntriesOf, type ManifestEntry } from "../../repository/manifest";
import type { Workspace } from "../../repository/workspace";
import { bytesOf, listedFiles, requireRepository, type PackageFolder } from "../../changes/package-folder";
import type { FileChange } from "../../changes/plan";
import type { Distfile } from "./messages";
import type { Output } from "./outputs";
import { sourceUrisOf } from "./source-uris";

/** The Manifest of one package after the run, unless it needs none. */
export async function manifestChange(
  folder: PackageFolder,
  outputs: readonly Output[],
  warn: (message: string) => void,
): Promise<FileChange | undefined> {
  const { workspace, directory } = folder;
  const { layout } = requireRepository(workspace, directory);
  if (!layout.usesManifests) return undefined;
  const path = joinPath(directory, "Manifest");
  const before = readSource(workspace.host.files, path)?.text;
  const recorded = entriesAt(path, before).filter(({ kind }) => kind === "DIST");
  const distfiles = outputs.flatMap(({ build }) => build.distfiles);
  const added = await Promise.all(distfiles.map((distfile) => entryOf(workspace, distfile, layout.manifestHashes)));
  const recordedHashes = new Map(recorded.map(({ name, hashes }) => [name, hashes.SHA512]));
  for (const { name, hashes } of added) {
    const old = recordedHashes.get(name);
    if (old !== undefined && old !== hashes.SHA512) warn(`${name} has changed since the Manifest recorded it.`);
  }

  const sources = outputs.map(({ path, text }) => sourceUrisOf(createAnalysis(workspace, sourceFromText(path, text))));
  const needed = new Set(sources.flatMap(({ uris }) => uris.map(({ fileName }) => fileName)));
  // metatools keeps only this run's lines, which breaks the older ebuilds that it leaves in place.
  const written = new Set(outputs.map((output) => baseName(output.path)));
  const hasOthers = workspace.host.files
    .list(directory)
    .some(({ name }) => name.endsWith(".ebuild") && !written.has(name));
  const mayNeedAny = hasOthers || sources.some(({ isComplete }) => !isComplete);
  const entries = [...recorded.filter(({ name }) => mayNeedAny || needed.has(name)), ...added];
  for (const { name } of entries) needed.delete(name);
  const [unlisted] = needed;
  if (unlisted !== undefined) {
    const more = needed.size > 1 ? ` and ${needed.size - 1} more` : "";
    warn(`The Manifest of ${baseName(directory)} lacks ${unlisted}${more}: in SRC_URI, but not among the artifacts.`);
  }

  for (const { kind, name, path: file } of layout.thinManifests ? [] : listedFiles(folder)) {
    entries.push({ kind, name, ...(await digestOf([bytesOf(folder, file)], layout.manifestHashes)) });
  }
  return entries.length > 0 ? { path, before, after: formatManifest(entries) } : undefined;
}

function entriesAt(path: string, text: string | undefined): readonly ManifestEntry[] {
  try {
    return soundEntriesOf(text);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${path}: ${error.message}`) : error;
  }
}

/** With the two hashes that metatools always writes, and any more that layout.conf asks for. */
async function entryOf({ host }: Workspace, file: Distfile, hashNames: readonly string[]): Promise<ManifestEntry> {
  const known = { BLAKE2B: file.blake2b, SHA512: file.sha512 };
  const others = hashNames.filter((name) => !(name in known));
  const more = others.length > 0 ? (await digestOf(host.files.readChunks(file.path), others)).hashes : {};
  return { kind: "DIST", name: file.name, size: file.size, hashes: { ...known, ...more } };
}

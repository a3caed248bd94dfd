import { createAnalysis } from "../../analysis/analyse";
import { reasonOf, UserError } from "../../base/errors";
import { baseName } from "../../base/paths";
import { sourceFromText } from "../../base/source-file";
import { firstFew } from "../../base/text";
import { buildManifest } from "../../distfiles/build-manifest";
import { digestOf } from "../../repository/digests";
import type { ManifestEntry } from "../../repository/manifest";
import { requireRepository, type PackageFolder } from "../../changes/package-folder";
import type { FileChange } from "../../changes/plan";
import type { Artifact } from "./messages";
import type { Output } from "./outputs";
import { sourceUrisOf } from "./source-uris";

/** The Manifest of one package after the run, unless it needs none. */
export async function manifestChange(
  folder: PackageFolder,
  outputs: readonly Output[],
  warn: (message: string) => void,
): Promise<FileChange | undefined> {
  const { workspace, directory } = folder;
  const lacking = new Set<string>();
  const built = await buildManifest(folder, async (recorded) => {
    const added = await Promise.all(
      outputs.flatMap(({ build }) => build.distfiles.map((file) => entryOf(folder, file))),
    );
    const sources = outputs.map(({ path, text }) =>
      sourceUrisOf(createAnalysis(workspace, sourceFromText(path, text))),
    );
    const needed = new Set(sources.flatMap(({ uris }) => uris.map(({ fileName }) => fileName)));
    for (const name of needed) if (!recorded.has(name)) lacking.add(name);
    for (const { name } of added) lacking.delete(name);
    // metatools keeps only this run's lines, which breaks the older ebuilds that it leaves in place.
    const written = new Set(outputs.map((output) => baseName(output.path)));
    const hasOthers = workspace.host.files
      .list(directory)
      .some(({ name }) => name.endsWith(".ebuild") && !written.has(name));
    const mayNeedAny = hasOthers || sources.some(({ isComplete }) => !isComplete);
    return [...[...recorded.values()].filter(({ name }) => mayNeedAny || needed.has(name)), ...added];
  }).catch((error: unknown) => {
    throw new UserError(`${directory}/Manifest: ${reasonOf(error)}`);
  });
  if (!built) return undefined;
  for (const name of built.changedDistfiles) warn(`${name} has changed since the Manifest recorded it.`);
  if (lacking.size > 0) {
    const unlisted = firstFew([...lacking], 1);
    warn(`The Manifest of ${baseName(directory)} lacks ${unlisted}: in SRC_URI, but not among the artifacts.`);
  }
  if (!requireRepository(workspace, directory).layout.thinManifests) built.warnings.forEach(warn);
  return (built.change.before ?? built.change.after) === undefined ? undefined : built.change;
}

/** With the two hashes that metatools always writes, and any more that layout.conf asks for. */
async function entryOf({ workspace, directory }: PackageFolder, file: Artifact): Promise<ManifestEntry> {
  const known = { BLAKE2B: file.blake2b, SHA512: file.sha512 };
  const others = requireRepository(workspace, directory).layout.manifestHashes.filter((name) => !(name in known));
  const more = others.length > 0 ? (await digestOf(workspace.host.files.readChunks(file.path), others)).hashes : {};
  return { kind: "DIST", name: file.name, size: file.size, hashes: { ...known, ...more } };
}

import { createAnalysis } from "../../../analysis/analyse";
import { UserError } from "../../../host/errors";
import { baseName, joinPath } from "../../../host/paths";
import { readSource, sourceFromText } from "../../../host/source-file";
import { digestOf } from "../../../repository/digests";
import { formatManifest, soundEntriesOf, type ManifestEntry } from "../../../repository/manifest";
import type { Workspace } from "../../../repository/workspace";
import type { FileChange } from "../../plan";
import type { Distfile } from "./messages";
import type { Output } from "./outputs";
import { sourceUrisOf } from "./source-uris";

/** The Manifest of one package after the run, unless it needs none. */
export async function manifestChange(
  workspace: Workspace,
  directory: string,
  outputs: readonly Output[],
  warn: (message: string) => void,
): Promise<FileChange | undefined> {
  const { files } = workspace.host;
  const path = joinPath(directory, "Manifest");
  const before = readSource(files, path)?.text;
  const existing = entriesAt(path, before);
  const hashNames = workspace.repositoryOf(directory)?.layout.manifestHashes ?? [];
  const distfiles = outputs.flatMap(({ build }) => build.distfiles);
  const added = await Promise.all(distfiles.map((distfile) => entryOf(workspace, distfile, hashNames)));

  const sources = outputs.map((output) =>
    sourceUrisOf(createAnalysis(workspace, sourceFromText(output.path, output.text))),
  );
  const needed = new Set(sources.flatMap(({ uris }) => uris.map(({ fileName }) => fileName)));
  const listed = new Set([...existing, ...added].map(({ name }) => name));
  const unlisted = [...needed].filter((name) => !listed.has(name));
  if (unlisted.length > 0) {
    const more = unlisted.length > 1 ? ` and ${unlisted.length - 1} more` : "";
    warn(
      `The Manifest of ${baseName(directory)} lacks ${unlisted[0]}${more}: in SRC_URI, but not among the artifacts.`,
    );
  }
  if (added.length === 0) return undefined;

  const recorded = new Map(existing.map(({ kind, name, hashes }) => [`${kind} ${name}`, hashes.SHA512]));
  for (const { name, hashes } of added) {
    const old = recorded.get(`DIST ${name}`);
    if (old !== undefined && old !== hashes.SHA512) warn(`${name} has changed since the Manifest recorded it.`);
  }
  if (existing.some(({ kind }) => kind !== "DIST")) warn(`${path} lists more than distfiles: update it afterwards.`);
  // metatools keeps only this run's lines, which breaks the older ebuilds that it leaves in place.
  const written = new Set(outputs.map((output) => baseName(output.path)));
  const hasOthers = files.list(directory).some(({ name }) => name.endsWith(".ebuild") && !written.has(name));
  const mayNeedAny = hasOthers || sources.some(({ isComplete }) => !isComplete);
  const kept = existing.filter(({ kind, name }) => mayNeedAny || kind !== "DIST" || needed.has(name));
  return { path, before, after: formatManifest([...kept, ...added]) };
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

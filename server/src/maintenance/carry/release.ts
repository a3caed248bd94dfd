import { posix } from "node:path";
import type { Analysis } from "../../analysis/model";
import { unlessRefused, unlessRefusedSync, UserError } from "../../base/errors";
import { getOrCompute } from "../../base/lazy";
import { sortedBy } from "../../base/lists";
import type { Job } from "../../changes/plan";
import { readArchive, type Archive } from "../../distfiles/archive";
import { distfilesOf, type Distfile } from "../../distfiles/distfiles";
import { isDependencyBundle } from "../../upstream/packaging";
import type { UpstreamProject } from "../../upstream/upstream";
import type { Release, Sources } from "./carrier";
import type { Downloads } from "./downloads";

const READABLE_ARCHIVE = /\.(?:tar(?:\.(?:gz|bz2|xz))?|t[gx]z|tbz2?|zip|crate)$/i;

interface Access {
  readonly index: UpstreamProject | undefined;
  /** Undefined when nothing may be downloaded. */
  readonly downloads: Downloads | undefined;
  readonly job: Job;
  /** `reason` is a sentence, or empty if the Manifest will give it. */
  onUnread(pv: string, reason: string): void;
}

export function openRelease(ebuild: () => Analysis, side: "old" | "fresh", access: Access): Release {
  const { index, downloads, job, onUnread } = access;
  const pv = ebuild().identity?.version.base ?? "";
  const archives = new Map<string, Promise<{ name: string; bytes: Uint8Array; archive: Archive } | undefined>>();

  async function load(downloads: Downloads, distfile: Distfile | undefined) {
    const listed = await unlessRefused(index?.archiveOf?.(pv));
    const published = !distfile || distfile.urls.some((url) => listed?.isAt(url)) ? listed : undefined;
    const name = distfile?.name ?? published?.name ?? "";
    try {
      const bytes = await (distfile ? downloads.bytesOf(distfile, published) : published?.download());
      job.progress(`Reading ${name}`);
      return bytes && { name, bytes, archive: await readArchive(name, bytes, job.signal) };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const isToldByManifest = side === "fresh" && "failures" in (downloads.outcomes.get(name) ?? {});
      onUnread(pv, isToldByManifest ? "" : error.message);
      return undefined;
    }
  }

  return {
    pv,
    get ebuild() {
      return ebuild();
    },
    async sources(alsoKeeps) {
      if (!downloads) return undefined;
      const distfile = mainArchiveOf(ebuild());
      const key = [distfile?.name, distfile?.urls].join(" ");
      const loaded = await getOrCompute(archives, key, () => load(downloads, distfile));
      if (!loaded) return undefined;
      const archive = alsoKeeps ? await readArchive(loaded.name, loaded.bytes, job.signal, alsoKeeps) : loaded.archive;
      return sourcesAt(archive, sourceFolderOf(ebuild()));
    },
    async distfile(name) {
      const distfile = knownDistfilesOf(ebuild()).find((each) => each.name === name);
      return distfile && unlessRefused(downloads?.bytesOf(distfile));
    },
  };
}

/** None when SRC_URI cannot be known, which the Manifest will say. */
export function knownDistfilesOf({ workspace, source }: Analysis): Distfile[] {
  return unlessRefusedSync(() => distfilesOf(workspace, [source])) ?? [];
}

/** The project's own archive, among crates, bundled dependencies and patch sets. */
export function mainArchiveOf(ebuild: Analysis): Distfile | undefined {
  const { identity } = ebuild;
  if (!identity) return undefined;
  const { name: pn, version } = identity;
  // A crate of another name is the package's own if the ebuild computes its version.
  const isOwnCrate = (name: string) =>
    name === `${pn}-${version.base}.crate` ||
    (name.endsWith(`-${version.base}.crate`) && !ebuild.source.text.includes(version.base));
  const distfiles = knownDistfilesOf(ebuild);
  // Alone in SRC_URI, it is the sources with their dependencies inside.
  const isVendoredSource = (name: string) => distfiles.length === 1 && name.includes("vendor");
  const archives = sortedBy(distfiles, ({ name }) => name.endsWith(".crate")).filter(
    ({ name }) =>
      READABLE_ARCHIVE.test(name) &&
      (!isDependencyBundle(identity, name) || isVendoredSource(name)) &&
      (!name.endsWith(".crate") || isOwnCrate(name)),
  );
  const ofVersion = archives.filter(({ name }) => name.includes(version.base));
  return ofVersion.find(({ name }) => name.startsWith(`${pn}-${version.base}.`)) ?? ofVersion[0] ?? archives[0];
}

/** S, relative to WORKDIR. Undefined when it is not known. */
export function sourceFolderOf({ evaluation }: Analysis): string | undefined {
  const s = evaluation.variable("S") ?? evaluation.expand("${WORKDIR}/${P}")[0];
  const [, folder] = (s?.isKnown && /^\$\{WORKDIR\}(.*)$/.exec(s.text)) || [];
  return folder === undefined ? undefined : posix.join("/", folder, "/").slice(1, -1);
}

export function sourcesAt(archive: Archive, folder: string | undefined): Sources {
  const [top, s] = [archive.topDirectory, folder ?? archive.topDirectory].map((path) => path && `${path}/`);
  const below = s?.startsWith(top ?? "") ? s.slice(top?.length) : undefined;
  const isAtS = below !== undefined && archive.paths.some((path) => path.startsWith(below));
  const prefix = isAtS ? below : "";
  return {
    archive,
    isAtS,
    folder: prefix.slice(0, -1),
    paths: archive.paths.filter((path) => path.startsWith(prefix)).map((path) => path.slice(prefix.length)),
    read: (path) => archive.read(prefix + path),
  };
}

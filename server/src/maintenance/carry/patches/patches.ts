import { posix } from "node:path";
import { baseName, joinPath, parentOf } from "../../../base/paths";
import { UNKNOWN_MARK } from "../../../shell/unknown-mark";
import { quoted } from "../../../upstream/drafting/notes";
import type { Carrying, Release } from "../carrier";
import { fileCopiesOf } from "../file-names";
import { sourceFolderOf } from "../release";
import { patchOptionsOf, pathsOf, type PatchedTree } from "./apply";
import { readPatch } from "./read-patch";
import { removalOf } from "./removal";
import { patchSeriesOf, type PatchUse } from "./series";
import { trySeries, type ReadPatch, type Verdict } from "./trial";

interface Patch extends ReadPatch {
  readonly path: string;
}

const FAILURES = { missing: "is gone", exists: "exists already", differs: "has changed where it is patched" } as const;

/** Tries the patches on the new sources. One that upstream has taken is dropped, and one that fails is named. */
export async function carryPatches(bump: Carrying): Promise<void> {
  const { old, fresh } = bump;
  const uses = patchSeriesOf(fresh.ebuild);
  if (uses.length === 0) return;
  if (!(await fresh.sources())) return bump.miss("the patches");
  const series: Patch[][] = [];
  for (const each of uses) series.push((await Promise.all(each.map((use) => load(bump, use)))).flat());
  const after = await verdictsOn(fresh, series);
  const applying = [...(after ?? [])].filter(([, { kind }]) => kind === "applies").map(([path]) => baseName(path));
  if (applying.length > 0) bump.note(`${applying.join(", ")} still ${applying.length > 1 ? "apply" : "applies"}.`);
  if (!after || applying.length === after.size) return;
  const before = await verdictsOn(old, series);
  const hadPatch = (path: string) =>
    patchSeriesOf(old.ebuild).some((each) => each.some((use) => fileOnDisk(bump, use.path) === fileOnDisk(bump, path)));
  for (const [path, verdict] of after) {
    if (verdict.kind === "applies") continue;
    // What fails on the old sources too needs more than the archive, such as a submodule or an earlier sed.
    const isTrusted = before ? before.get(path)?.kind === "applies" || !hadPatch(path) : verdict.kind !== "missing";
    if (isTrusted) report(bump, path, verdict);
    else tellUntried(bump, path, "it needs more than the main archive as it is unpacked");
  }
}

function tellUntried({ note }: Carrying, path: string, reason: string): void {
  note(`${path.includes(UNKNOWN_MARK) ? "A patch" : baseName(path)} was not tried: ${reason}.`);
}

async function load(bump: Carrying, { path, words, directory }: PatchUse): Promise<Patch[]> {
  const { workspace, fresh } = bump;
  const untried = (reason: string) => (tellUntried(bump, path, reason), []);
  if (path.includes(UNKNOWN_MARK)) return untried("its name is known only in the build");
  if (!/^(?:files|distdir)\//.test(path)) return untried("it comes out of an archive");
  const bytes = path.startsWith("files/")
    ? workspace.host.files.read(fileOnDisk(bump, path))
    : await fresh.distfile(baseName(path));
  if (!bytes) return untried("it cannot be read");
  const [files, options] = [readPatch(bytes), patchOptionsOf(words, directory)];
  if (!files) return untried("it is not a unified diff of text files");
  return options ? [{ path, files, options }] : untried(`only patch itself knows ${quoted(words.join(" "))}`);
}

/** A copy for the new version is not written yet. */
function fileOnDisk(bump: Carrying, path: string): string {
  const whole = joinPath(parentOf(bump.fresh.ebuild.source.path), path);
  return fileCopiesOf(bump).find((copy) => copy.path === whole)?.origin?.path ?? whole;
}

/** By patch. One that fails under some flags has failed. */
async function verdictsOn(release: Release, series: readonly Patch[][]): Promise<Map<string, Verdict> | undefined> {
  const touched = series.flat().flatMap(({ files, options }) => files.flatMap((file) => pathsOf(file, options)));
  const names = new Set(touched.map((path = "") => baseName(path)));
  const sources = await release.sources((path) => names.has(baseName(path)));
  if (!sources) return undefined;
  const { archive, isAtS } = sources;
  const paths = new Set(archive.paths);
  // Patches may run above S.
  const s = isAtS
    ? posix.relative(`/${archive.topDirectory}`, `/${sourceFolderOf(release.ebuild) ?? archive.topDirectory}`)
    : "";
  const inArchive = (path: string) =>
    posix.relative(`/${archive.topDirectory}`, posix.join("/", archive.topDirectory, s, path));
  const tree: PatchedTree = {
    has: (path) => paths.has(inArchive(path)),
    read(path) {
      const bytes = archive.bytesOf(inArchive(path));
      return bytes && Buffer.from(bytes).toString("latin1");
    },
  };
  const verdicts = new Map<string, Verdict>();
  for (const patches of series) {
    for (const [index, verdict] of trySeries(tree, patches).entries()) {
      const path = patches[index]?.path ?? "";
      if ((verdicts.get(path)?.kind ?? "applies") === "applies") verdicts.set(path, verdict);
    }
  }
  return verdicts;
}

function report(bump: Carrying, path: string, verdict: Verdict): void {
  const { fresh, ask } = bump;
  const name = baseName(path);
  const at = placeOf(fresh.ebuild.source.text, name);
  if (verdict.kind === "upstream") {
    const cause = `${name} is already upstream in ${fresh.pv}.`;
    // A downloaded patch has to leave SRC_URI too.
    const edits = path.startsWith("files/") ? removalOf(fresh.ebuild, path) : [];
    if (edits.length > 0) bump.edit(edits, { cause, effect: "The new ebuild leaves it out.", at: "PATCHES" });
    else ask(`${cause} Take it out of the ebuild.`, at);
  } else if (!("path" in verdict)) {
    ask(`${name} seems to be upstream in ${fresh.pv}, among lines that have changed. Check that, and drop it.`, at);
  } else if (verdict.kind === "unread") {
    tellUntried(bump, path, `${quoted(verdict.path)} is too large`);
  } else if (verdict.kind === "blocked") {
    ask(`${name} fails in ${quoted(verdict.path)}, perhaps only because an earlier patch does.`, at);
  } else {
    ask(`${name} no longer applies: ${quoted(verdict.path)} ${FAILURES[verdict.kind]}. Rebase or drop it.`, at);
  }
}

/** The longest end of the name that is written out, as its start is often `${P}`. */
function placeOf(text: string, name: string): string {
  const ends = [...name.matchAll(/^|-/g)].map(({ index }) => name.slice(index));
  return [...ends, "PATCHES"].find((end) => text.includes(end)) ?? "eapply";
}

import { metadataOf, type Metadata } from "../../analysis/metadata";
import type { Analysis, MetadataKey } from "../../analysis/model";
import { memoizePerGeneration } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import { parseQuery } from "../../pms/atom";
import { matchesAtom } from "../../pms/atom-matching";
import { splitNameAndVersion } from "../../pms/names";
import { isLive } from "../../pms/version";
import type { EbuildFile } from "../../repository/catalog";
import { wordsOf } from "../../repository/line-files";
import { maskOf, type Mask, type ProfileCandidate } from "../../repository/profile-state";
import type { Workspace } from "../../repository/workspace";
import { UNKNOWN_MARK } from "../../shell/unknown-mark";
import { expandAt } from "./scope";
import type { Token } from "./word-tokens";

/** What it takes to look packages up, which a file that is no ebuild has too. */
export type PackageView = Pick<Analysis, "workspace" | "repository">;

const metadataOfSource = memoizePerGeneration((workspace: Workspace, { path }: SourceFile) =>
  metadataOf(workspace, path),
);

/** `category/name`, also of an atom whose operator or version is still missing. */
export function packageNameOf(atom: string): string | undefined {
  const [, category, rest = ""] = /^!*[<>=~]*(\w[\w+.-]*)\/(\w[\w+.-]*)\*?(?::.*)?$/.exec(atom) ?? [];
  const name = splitNameAndVersion(rest)?.name ?? rest.replace(/-$/, "");
  return category === undefined || name.includes(".") ? undefined : `${category}/${name}`;
}

/** Every version of the atom's package, lowest first. */
export function ebuildsOfAtom({ repository }: PackageView, atom: string): readonly EbuildFile[] {
  const [category = "", name = ""] = packageNameOf(atom)?.split("/") ?? [];
  return repository?.ebuildsOf(category, name) ?? [];
}

/** Lowest first. A malformed atom takes every version. */
export function matchingEbuilds(analysis: PackageView, text: string): readonly EbuildFile[] {
  const { atom } = parseQuery(text);
  const slotOf = (ebuild: EbuildFile) =>
    atom?.slot === undefined ? undefined : metadataValue(analysis, ebuild, "SLOT");
  return ebuildsOfAtom(analysis, text).filter(
    (ebuild) => !atom || (matchesAtom(atom, ebuild) && matchesAtom(atom, { ...ebuild, slot: slotOf(ebuild) })),
  );
}

/** Those that match, or all of the package when none does. */
export function likelyEbuilds(analysis: PackageView, atom: string): readonly EbuildFile[] {
  const matching = matchingEbuilds(analysis, atom);
  return matching.length > 0 ? matching : ebuildsOfAtom(analysis, atom);
}

/** The one that best stands for the atom: the newest matching release, of those that are masked the least. */
export function bestEbuild(analysis: PackageView, atom: string): EbuildFile | undefined {
  const ebuilds = likelyEbuilds(analysis, atom);
  const releases = ebuilds.filter(({ version }) => !isLive(version));
  const isUnmasked = (ebuild: EbuildFile) => maskOfEbuild(analysis, ebuild)?.kind !== "package.mask";
  // Without a profile nothing judges keywords, but an ebuild that has none is visible to nobody.
  const hasKeywords = (ebuild: EbuildFile) => metadataValue(analysis, ebuild, "KEYWORDS")?.trim() !== "";
  return (
    releases.findLast((ebuild) => hasKeywords(ebuild) && !maskOfEbuild(analysis, ebuild)) ??
    releases.findLast((ebuild) => hasKeywords(ebuild) && isUnmasked(ebuild)) ??
    releases.findLast(isUnmasked) ??
    releases.at(-1) ??
    ebuilds.at(-1)
  );
}

export function maskOfEbuild(analysis: PackageView, ebuild: EbuildFile): Mask | undefined {
  const holder = analysis.workspace.repositoryOf(ebuild.path);
  // The overlay's own package.mask may mask a master's ebuild too.
  const judge = holder && analysis.repository?.lineage.includes(holder) ? analysis.repository : holder;
  return judge && maskOf(analysis.workspace, judge, candidateOf(analysis, ebuild));
}

function metadataOfEbuild({ workspace }: PackageView, { path }: EbuildFile): Metadata | undefined {
  const source = workspace.readSource(path);
  return source && metadataOfSource(workspace, source);
}

/** Undefined when it is not known in full. */
export function metadataValue(analysis: PackageView, ebuild: EbuildFile, key: MetadataKey): string | undefined {
  const metadata = metadataOfEbuild(analysis, ebuild);
  return metadata?.unknown.includes(key) ? undefined : metadata?.values[key];
}

/** The words of a value, as far as they are known. */
export function metadataWords(analysis: PackageView, ebuild: EbuildFile, key: MetadataKey): string[] {
  return wordsOf(metadataOfEbuild(analysis, ebuild)?.values[key]);
}

/** With what a profile judges it by. */
export function candidateOf(analysis: PackageView, ebuild: EbuildFile): ProfileCandidate {
  const keywords = metadataValue(analysis, ebuild, "KEYWORDS");
  const slot = metadataValue(analysis, ebuild, "SLOT");
  return {
    ...ebuild,
    repository: ebuild.repositoryName,
    slot,
    keywords: keywords === undefined ? undefined : wordsOf(keywords),
  };
}

/** The atom that a token starts with, without its USE dependencies. What cannot be computed of its version or slot is left off, so that the package is still found. */
export function atomOfToken(analysis: Analysis, { text, pos }: Token): string {
  const [masked = ""] = text.split("[");
  if (!masked.includes(UNKNOWN_MARK)) return masked;
  const [value, ...others] = expandAt(analysis, `"${analysis.source.text.slice(pos, pos + masked.length)}"`, pos);
  const atom = value?.isKnown && others.length === 0 ? value.text.replace(/\[.*/s, "") : "";
  if (packageNameOf(atom) !== undefined && !/[\s$]/.test(atom)) return atom;
  const [beforeSlot = ""] = masked.split(":");
  if (!beforeSlot.includes(UNKNOWN_MARK)) return beforeSlot;
  const start = beforeSlot.slice(0, beforeSlot.indexOf(UNKNOWN_MARK));
  return /^!*[<>=~]+(.*?)-(?:\d[\w.-]*)?$/.exec(start)?.[1] ?? "";
}

import { LRUCache } from "lru-cache";
import { metadataOf } from "../analysis/metadata";
import type { MetadataKey } from "../analysis/model";
import type { DirectoryEntry } from "../host/host";
import { memoize } from "../base/lazy";
import { parentOf } from "../base/paths";
import type { AtomQuery } from "../pms/atom";
import { matchesAtom, matchesVersion } from "../pms/atom-matching";
import { withoutDefault } from "../pms/names";
import type { Catalog, EbuildFile } from "../repository/catalog";
import type { Workspace } from "../repository/workspace";

/** Each is a few short strings. The dependencies of a whole repository name about a third of its ebuilds. */
const MAX_CACHED_OFFERS = 20_000;

/** What is known of an ebuild that others depend on. */
interface Offer {
  readonly generation: number;
  /** The folder is listed anew whenever a file in it changes. */
  readonly listing: readonly DirectoryEntry[];
  /** Read off the text, which most often spares evaluating it: a slot that is spelt out, and flags that are. */
  readonly written: Terms;
  /** A slash stands in its SLOT line, though perhaps only in an expansion. */
  readonly mayHaveSubSlot: boolean;
  evaluated?: () => EvaluatedTerms;
}

/** A member is undefined when it is unknown. */
interface Terms {
  readonly slot: string | undefined;
  /** Without defaults, and with a space before and after each. */
  readonly flags: string | undefined;
}

export interface EvaluatedTerms extends Terms {
  /** With a space before and after each. */
  readonly keywords: string | undefined;
}

const offersOf = memoize<Workspace, LRUCache<string, Offer>>(
  // With `max` it would set aside room for all of them at once.
  () => new LRUCache({ maxSize: MAX_CACHED_OFFERS, sizeCalculation: () => 1 }),
);

// Joining copies the words, which would otherwise keep the whole file's text alive.
const listOf = (text: string, clean = withoutDefault) => ["", ...text.split(/\s+/).map(clean), ""].join(" ");

function offerOf(workspace: Workspace, path: string): Offer {
  const { generation } = workspace;
  const listing = workspace.list(parentOf(path));
  const isOpen = workspace.openDocument(path) !== undefined;
  const cached = offersOf(workspace).get(path);
  if (cached?.generation === generation && cached.listing === listing && !isOpen) return cached;
  const text = workspace.readSource(path)?.text ?? "";
  // An eclass that is inherited later, or a second assignment, may change the slot.
  const slot = /^SLOT="?([\w+.-]+)(?:\/|"?$)/m.exec(text);
  const isFinal = slot && text.split(/\bSLOT\+?=/).length === 2 && !/^[ \t]*inherit /m.test(text.slice(slot.index));
  const flags = Array.from(text.matchAll(/^IUSE\+?="([^"]*)"/gm), (match) => match[1]).join(" ");
  const written = { slot: isFinal ? listOf(slot[1] ?? "").trim() : undefined, flags: listOf(flags) };
  const offer = { generation, listing, written, mayHaveSubSlot: /^[ \t]*SLOT=.*\//m.test(text) };
  if (!isOpen) offersOf(workspace).set(path, offer);
  return offer;
}

export function evaluatedTermsOf(workspace: Workspace, path: string): EvaluatedTerms {
  const evaluate = (): EvaluatedTerms => {
    const metadata = metadataOf(workspace, path);
    const read = (key: MetadataKey, clean?: (word: string) => string) =>
      !metadata || metadata.failure || metadata.unknown.includes(key) ? undefined : listOf(metadata.values[key], clean);
    return { slot: read("SLOT")?.trim() || undefined, flags: read("IUSE"), keywords: read("KEYWORDS", String) };
  };
  return (offerOf(workspace, path).evaluated ??= workspace.inputs.lazy(evaluate))();
}

/** Without the sub-slot; undefined when it is unknown. */
export function slotOf(workspace: Workspace, { path }: EbuildFile): string | undefined {
  return offerOf(workspace, path).written.slot ?? evaluatedTermsOf(workspace, path).slot?.split("/")[0];
}

/** Those that are known. */
export function slotsOf(workspace: Workspace, ebuilds: readonly EbuildFile[]): Set<string> {
  return new Set(ebuilds.flatMap((ebuild) => slotOf(workspace, ebuild) ?? []));
}

/** False too when that is unknown, or when an eclass sets it. */
export function hasSubSlot(workspace: Workspace, { path }: EbuildFile): boolean {
  const { mayHaveSubSlot, written } = offerOf(workspace, path);
  if (!mayHaveSubSlot) return false;
  return written.slot !== undefined || evaluatedTermsOf(workspace, path).slot?.includes("/") === true;
}

/** False too when its IUSE is unknown. */
export function lacksFlag(workspace: Workspace, { path }: EbuildFile, flag: string): boolean {
  const isIn = ({ flags }: Terms) => flags?.includes(` ${flag} `) ?? true;
  return !isIn(offerOf(workspace, path).written) && !isIn(evaluatedTermsOf(workspace, path));
}

/** The versions that `atom` takes, whatever their slot. */
export function versionsFor(catalog: Catalog, atom: AtomQuery): EbuildFile[] {
  return catalog.ebuildsOf(atom.category ?? "", atom.name).filter(({ version }) => matchesVersion(atom, version));
}

/** For one of `versionsFor`: whether its slot fits, or is unknown. */
export function mayProvide(workspace: Workspace, atom: AtomQuery, ebuild: EbuildFile): boolean {
  if (atom.slot === undefined) return true;
  const slot = atom.subSlot === undefined ? slotOf(workspace, ebuild) : evaluatedTermsOf(workspace, ebuild.path).slot;
  return matchesAtom(atom, { ...ebuild, slot });
}

/** The versions that `atom` takes, but for those that are known to be in another slot. */
export function providersOf(workspace: Workspace, catalog: Catalog, atom: AtomQuery): EbuildFile[] {
  return versionsFor(catalog, atom).filter((ebuild) => mayProvide(workspace, atom, ebuild));
}

export function isProvided(workspace: Workspace, catalog: Catalog, atom: AtomQuery): boolean {
  const versions = versionsFor(catalog, atom).reverse();
  // A computed slot is nearly always the start of the version, so those are evaluated first.
  const likely = versions.filter(({ version }) => atom.slot !== undefined && version.text.startsWith(atom.slot));
  return [...likely, ...versions].some((ebuild) => mayProvide(workspace, atom, ebuild));
}

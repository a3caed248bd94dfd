import { LRUCache } from "lru-cache";
import { metadataOf } from "../../analysis/metadata";
import type { DirectoryEntry } from "../../host/host";
import { memoize } from "../../host/lazy";
import { parentOf } from "../../host/paths";
import type { AtomQuery } from "../../pms/atom";
import { matchesAtom, matchesVersion } from "../../pms/atom-matching";
import type { Catalog, EbuildFile } from "../../repository/catalog";
import type { Workspace } from "../../repository/workspace";
import { withoutDefault } from "./values";

/** Each is two short strings. The dependencies of a whole repository name about a third of its ebuilds. */
const MAX_CACHED_OFFERS = 20_000;

/** What an ebuild offers to those that depend on it. A member is undefined when it is unknown. */
export interface Offer {
  readonly slot: string | undefined;
  /** IUSE without defaults, with a space before and after each flag. */
  readonly flags: string | undefined;
}

interface CachedOffer extends Offer {
  readonly generation: number;
  /** The folder is listed anew whenever a file in it changes. */
  readonly listing: readonly DirectoryEntry[];
}

const offersOf = memoize<Workspace, LRUCache<string, CachedOffer>>(() => new LRUCache({ max: MAX_CACHED_OFFERS }));

export function offerOf(workspace: Workspace, { path }: EbuildFile): Offer {
  const { generation } = workspace;
  const listing = workspace.list(parentOf(path));
  const isOpen = workspace.openDocument(path) !== undefined;
  const cached = offersOf(workspace).get(path);
  if (cached?.generation === generation && cached.listing === listing && !isOpen) return cached;
  const metadata = metadataOf(workspace, path);
  // Joining copies the words, which would otherwise keep the whole file's text alive.
  const read = (key: "SLOT" | "IUSE") =>
    !metadata || metadata.failure || metadata.unknown.includes(key)
      ? undefined
      : ["", ...metadata.values[key].split(" ").map(withoutDefault), ""].join(" ");
  const offer = { slot: read("SLOT")?.trim() || undefined, flags: read("IUSE"), generation, listing };
  if (!isOpen) offersOf(workspace).set(path, offer);
  return offer;
}

/** The versions that `atom` takes, whatever their slot. */
export function versionsFor(catalog: Catalog, atom: AtomQuery): EbuildFile[] {
  return catalog.ebuildsOf(atom.category ?? "", atom.name).filter(({ version }) => matchesVersion(atom, version));
}

/** Also true when the slot is unknown. Reads the ebuild only if the atom names a slot. */
export function mayProvide(workspace: Workspace, atom: AtomQuery, ebuild: EbuildFile): boolean {
  return matchesAtom(atom, { ...ebuild, slot: atom.slot === undefined ? undefined : offerOf(workspace, ebuild).slot });
}

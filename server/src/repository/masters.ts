import type { Host } from "../host/host";
import { joinPath, parentOf } from "../base/paths";
import { detectDialect, GENTOO, kitFixupsCheckoutOf, kitFixupsLayers, META_REPO_KITS, type Dialect } from "./dialect";
import type { Nameplate } from "./layout";
import type { ConfiguredRepository } from "./repos-conf";
import type { Settings } from "./settings";
import { settingPath } from "./system";

/** Where masters are looked for. */
export interface MasterSearch {
  readonly host: Host;
  readonly settings: Settings;
  readonly systemRoot: string;
  /** Undefined unless `directory` is the root of a repository. */
  nameplateAt(directory: string): Nameplate | undefined;
  reposConf(): readonly ConfiguredRepository[];
  /** The repositories that the workspace folders are, lie in, or hold directly. */
  folderRoots(): readonly string[];
}

export interface DirectMasters {
  /** The strongest first, which is the last in layout.conf. */
  readonly roots: readonly string[];
  readonly missing: readonly string[];
}

/** `configured` are the folders that the repository's `.ebuildkit.jsonc` names. */
export function findMasters(
  search: MasterSearch,
  self: Nameplate,
  dialect: Dialect,
  configured: readonly string[],
): DirectMasters {
  const { files } = search.host;
  const ownPath = files.realPath(self.root);
  const isOther = (root: string) => files.realPath(root) !== ownPath;
  const platesAt = (roots: readonly string[]) =>
    roots.filter(isOther).flatMap((root) => search.nameplateAt(root) ?? []);
  const declared = declaredMasters(search, self, dialect);

  // A forced master need not look like a repository: a folder with eclass/ in it will do.
  const forcedRoots = search.settings.forcedMasters.filter((root) => isOther(root) && files.stat(root));
  const isForcedItself = !search.settings.forcedMasters.every(isOther);
  const isDeclared = (root: string) => search.nameplateAt(root)?.names.some((name) => declared.includes(name));
  const spare = forcedRoots.filter((root) => !isDeclared(root));
  const forcedByName = (name: string) => platesAt(forcedRoots).find(({ names }) => names.includes(name))?.root;
  const hasSpareForEach = declared.filter((name) => !forcedByName(name)).length <= spare.length;

  const chosen = platesAt([...search.settings.masters.map((path) => settingPath(search, path)), ...configured]);
  // The user pointed at it, so a base repository under another name, such as a fork of ::gentoo, is the one meant.
  const standIn = chosen.find(
    (plate) =>
      !plate.names.some((name) => declared.includes(name)) &&
      declaredMasters(search, plate, dialect).length === 0 &&
      detectDialect(files, plate) === dialect,
  );
  const byName = (name: string) =>
    chosen.find(({ names }) => names.includes(name))?.root ??
    (name === dialect.baseRepository ? standIn?.root : undefined) ??
    search.reposConf().find(({ names, location }) => names.includes(name) && platesAt([location])[0])?.location ??
    platesAt(usualPlaces(search, self, name)).find(({ names }) => names.includes(name))?.root;

  const roots: string[] = [];
  const missing: string[] = [];
  for (const name of declared) {
    const root = forcedByName(name) ?? (hasSpareForEach ? undefined : byName(name)) ?? spare.shift();
    if (root === undefined) missing.push(name);
    else roots.unshift(root);
  }
  const checkout = kitFixupsCheckoutOf(files, self.root);
  const layers = checkout === undefined ? [] : kitFixupsLayers(checkout, self.root).filter((root) => files.stat(root));
  const undeclared = declared.length === 0 ? platesAt(configured).map(({ root }) => root) : [];
  return {
    roots: [...layers, ...(isForcedItself ? [] : spare.reverse()), ...roots, ...undeclared],
    missing: missing.filter((name) => !layers.some((layer) => parentOf(layer).endsWith(`/${name}`))),
  };
}

/** repos.conf overrides layout.conf. Without a `masters` key, Portage falls back on the main repository. */
function declaredMasters(search: MasterSearch, { root, name, names, layout }: Nameplate, dialect: Dialect): string[] {
  const configured = search.reposConf().find((repository) => repository.names[0] === name);
  const isBase = () => search.host.files.stat(joinPath(root, "profiles/arch.list")) !== undefined;
  const masters = configured?.masters ?? layout.masters ?? (isBase() ? [] : [dialect.baseRepository]);
  return [...new Set(masters)].filter((master) => !names.includes(master));
}

function usualPlaces(search: MasterSearch, self: Nameplate, name: string): string[] {
  const installed = [`var/db/repos/${name}`, `${META_REPO_KITS}/${name}`, `var/lib/layman/${name}`];
  // Funtoo's core-kit answers to the name gentoo too.
  if (name === GENTOO.baseRepository) installed.push("usr/portage", `${META_REPO_KITS}/core-kit`);
  return [
    ...installed.map((path) => joinPath(search.systemRoot, path)),
    ...search.folderRoots(),
    joinPath(parentOf(self.root), name),
  ];
}

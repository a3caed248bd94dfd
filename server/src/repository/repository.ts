import { lazy } from "../base/lazy";
import { joinPath } from "../base/paths";
import { mergeCatalogs, readCatalog, type Catalog } from "./catalog";
import { CONFIG_FILE_NAME, parseConfig, type RepositoryConfig } from "./config";
import { detectDialect, DIALECTS, GENTOO, kitFixupsCheckoutOf, type Dialect } from "./dialect";
import type { Eclass } from "./eclass";
import type { FileView } from "./file-cache";
import { readImplicitUse, type ImplicitUse } from "./implicit-flags";
import type { InputLog } from "./input-log";
import { isReadableRoot, type Nameplate } from "./layout";
import { findMasters, type MasterSearch } from "./masters";
import { readValidCacheEntry, type CacheEntry } from "./md5-cache";
import { userPath } from "./system";

/**
 * As a `Catalog` it includes its masters; `own` does not. The object is replaced when settings, layout.conf, profiles,
 * licences or the eclasses on disk change, so what is computed from those can be keyed on it. Packages are always current.
 */
export interface Repository extends Nameplate, Catalog {
  readonly own: Catalog;
  readonly config: RepositoryConfig;
  readonly dialect: Dialect;
  /** Direct or not, the strongest first. */
  readonly masters: readonly Repository[];
  /** The repository itself, then its masters. */
  readonly lineage: readonly Repository[];
  /** Names that it or one of its masters asks for, and that were not found. */
  readonly missingMasters: readonly string[];
  /** Only then may an eclass, licence, flag or package be said not to exist. Never true in kit-fixups. */
  readonly isComplete: boolean;
  /** It is ::gentoo itself, where that project's own policy applies. */
  readonly isGentoo: boolean;
  /** The kit-fixups checkout that it is a part of. */
  readonly kitFixups: string | undefined;
  eclass(name: string): Eclass | undefined;
  implicitUse(): ImplicitUse;
  /** The md5-cache entry of one of its own ebuilds, if it is valid. Read anew on each call. */
  cacheEntry(ebuildPath: string): CacheEntry | undefined;
  /** The masters that it names itself. */
  directMasters(): { readonly found: readonly Repository[]; readonly missing: readonly string[] };
}

export interface RepositoryContext extends MasterSearch {
  readonly view: FileView;
  readonly inputs: InputLog;
  repositoryAt(root: string): Repository;
  eclassAt(path: string): Eclass | undefined;
}

export function createRepository(context: RepositoryContext, nameplate: Nameplate): Repository {
  const { view, host, inputs } = context;
  const { root, name } = nameplate;
  const config = parseConfig(view.readSource(joinPath(root, CONFIG_FILE_NAME)));
  const dialect =
    DIALECTS.find((known) => known.name === config.dialect) ??
    inputs.shared(() => detectDialect(host.files, nameplate));
  const kitFixups = inputs.shared(() => kitFixupsCheckoutOf(host.files, root));
  const directMasters = lazy(() => {
    const configured = config.masters.map((path) => userPath(host, root, path));
    const { roots, missing } = inputs.shared(() => findMasters(context, nameplate, dialect, configured));
    return { found: roots.map((master) => context.repositoryAt(master)), missing };
  });
  const lineage = lazy(() => lineageOf(repository));
  const masters = lazy(() => lineage().slice(1));
  const missingMasters = lazy(() => {
    const missing = new Set(lineage().flatMap((member) => member.directMasters().missing));
    return [...missing].filter((wanted) => !lineage().some(({ names }) => names.includes(wanted)));
  });
  const isComplete = lazy(
    () =>
      missingMasters().length === 0 &&
      lineage().every((member) => member.kitFixups === undefined && isReadableRoot(host.files, view, member.root)),
  );
  const catalog = mergeCatalogs(() => lineage().map(({ own }) => own));
  const repository: Repository = {
    ...nameplate,
    ...catalog,
    own: readCatalog(view, inputs, root, name),
    config,
    dialect,
    kitFixups,
    isGentoo: name === GENTOO.baseRepository,
    directMasters,
    get lineage() {
      return lineage();
    },
    get masters() {
      return masters();
    },
    get missingMasters() {
      return missingMasters();
    },
    get isComplete() {
      return isComplete();
    },
    eclass(eclassName) {
      const path = catalog.eclassPaths().get(eclassName);
      return path === undefined ? undefined : context.eclassAt(path);
    },
    implicitUse: lazy(() => readImplicitUse(view, repository)),
    cacheEntry: (ebuildPath) => readValidCacheEntry(host.files, view, ebuildPath, repository.eclass),
  };
  return repository;
}

/** Each comes before its own masters, so that it overrides them. The folders of kit-fixups bring their own order. */
function lineageOf(start: Repository): Repository[] {
  const seen = new Set<Repository>();
  const weakestFirst: Repository[] = [];
  const visit = (repository: Repository): void => {
    if (seen.has(repository)) return;
    seen.add(repository);
    const isLayer = repository.kitFixups !== undefined && repository.kitFixups === start.kitFixups;
    if (repository === start || !isLayer) repository.directMasters().found.toReversed().forEach(visit);
    weakestFirst.push(repository);
  };
  visit(start);
  return weakestFirst.reverse();
}

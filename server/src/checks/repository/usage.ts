import { metadataOf, type Metadata } from "../../analysis/metadata";
import { getOrCompute, memoize } from "../../base/lazy";
import { withoutDefault } from "../../pms/names";
import { packageNamesOf, type Catalog, type EbuildFile } from "../../repository/catalog";
import { wordsOf } from "../../repository/line-files";
import { metadataXmlBeside } from "../../repository/metadata-xml";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import type { RepositoryContext, Resource, Usage } from "../rule";

const RESOURCES: readonly Resource[] = ["eclass", "licence", "mirror", "flag"];

export interface PackageFolder {
  readonly folder: string;
  readonly name: string;
  ebuilds(): readonly EbuildFile[];
}

/** None of the folders is listed until its ebuilds are asked for. */
export function packagesOf({ own, root }: Repository): PackageFolder[] {
  return packageNamesOf(own).map(({ category, name }) => ({
    folder: `${root}/${category}/${name}`,
    name: `${category}/${name}`,
    ebuilds: () => own.ebuildsOf(category, name),
  }));
}

function wordsWithin(workspace: Workspace, repository: Repository, path: string): Set<string> {
  const wordsAt = (file: string) => workspace.readSource(file)?.text.match(/[\w+.-]+/g) ?? [];
  const words = new Set([...wordsAt(path), ...path.split("/")]);
  for (const word of words) {
    const eclass = repository.own.eclassPaths().get(word);
    for (const more of eclass ? wordsAt(eclass) : []) words.add(more);
  }
  return words;
}

function namesIn(workspace: Workspace, path: string, { values, eclasses }: Metadata): Usage["names"] {
  const local = metadataXmlBeside(workspace, path)?.flags.map(({ name }) => name) ?? [];
  return {
    eclass: eclasses,
    licence: wordsOf(values.LICENSE),
    mirror: Array.from(values.SRC_URI.matchAll(/mirror:\/\/([^/\s]+)/g), ([, name = ""]) => name),
    flag: wordsOf(values.IUSE)
      .map(withoutDefault)
      .filter((flag) => !local.includes(flag)),
  };
}

/** Of licences, flags and possible names, only those that the checked repository or a master defines are kept. */
export function usageOf(context: RepositoryContext, owner: Repository, path: string, metadata: Metadata): Usage {
  const { workspace, repository } = context;
  const defined = (resource: Resource, names: readonly string[]): string[] =>
    [...new Set(names)].filter((name) => definedIn(repository, resource).has(name));
  const { eclass, licence, mirror, flag } = namesIn(workspace, path, metadata);
  const words = metadata.unknown.length === 0 && !metadata.failure ? [] : [...wordsWithin(workspace, owner, path)];
  return {
    path,
    names: { eclass, licence: defined("licence", licence), mirror, flag: defined("flag", flag) },
    possible: RESOURCES.flatMap((resource) => defined(resource, words)),
  };
}

const knownUsages = memoize<RepositoryContext, Map<string, readonly Usage[]>>(() => new Map());

/** A package that the run has not checked is evaluated when it is reached, and once for all rules. */
export function* usagesIn(context: RepositoryContext, repository: Repository): Generator<Usage> {
  const { workspace, summaries } = context;
  for (const { folder, ebuilds } of packagesOf(repository)) {
    const evaluate = () =>
      ebuilds().flatMap(({ path }) => {
        const metadata = metadataOf(workspace, path);
        return metadata ? usageOf(context, repository, path, metadata) : [];
      });
    const summary = repository === context.repository ? summaries?.get(folder) : undefined;
    yield* summary?.usages ?? getOrCompute(knownUsages(context), folder, evaluate);
  }
}

/** Those of `names` that no ebuild of the repositories may use. */
export function unusedAmong(
  context: RepositoryContext,
  repositories: readonly Repository[],
  resource: Resource,
  names: Iterable<string>,
): Set<string> {
  const unused = new Set(names);
  for (const repository of unused.size > 0 ? repositories : []) {
    for (const usage of usagesIn(context, repository)) {
      for (const name of [...usage.names[resource], ...usage.possible]) unused.delete(name);
      if (unused.size === 0) return unused;
    }
  }
  return unused;
}

export function definedIn(catalog: Catalog, resource: Resource): ReadonlyMap<string, unknown> {
  return { eclass: catalog.eclassPaths, licence: catalog.licenses, mirror: catalog.mirrors, flag: catalog.globalFlags }[
    resource
  ]();
}

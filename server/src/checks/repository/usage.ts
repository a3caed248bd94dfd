import { metadataOf, type Metadata } from "../../analysis/metadata";
import { getOrCompute, memoize } from "../../base/lazy";
import { parentOf } from "../../base/paths";
import { withoutDefault } from "../../pms/names";
import type { EbuildFile } from "../../repository/catalog";
import { wordsOf } from "../../repository/line-files";
import { metadataXmlOf } from "../../repository/metadata-xml";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import type { RepositoryContext } from "../rule";

/** What a repository defines for its ebuilds to name. */
export type Resource = "eclass" | "licence" | "mirror" | "flag";

/** The names that one ebuild uses. */
export interface Usage {
  readonly path: string;
  readonly names: Readonly<Record<Resource, readonly string[]>>;
  /** Of an ebuild that cannot be evaluated in full, every word of its text and of the eclasses that it names. */
  readonly possible: ReadonlySet<string> | undefined;
}

export function packagesOf({ own }: Repository): (readonly EbuildFile[])[] {
  return own
    .categories()
    .flatMap((category) => own.packagesIn(category).map((name) => own.ebuildsOf(category, name)))
    .filter(({ length }) => length > 0);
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
  const { IUSE: iuse } = values;
  return {
    eclass: eclasses,
    licence: wordsOf(values.LICENSE),
    mirror: Array.from(values.SRC_URI.matchAll(/mirror:\/\/([^/\s]+)/g), ([, name = ""]) => name),
    get flag() {
      const xml = workspace.readSource(`${parentOf(path)}/metadata.xml`);
      const local = xml ? metadataXmlOf(xml).flags.map(({ name }) => name) : [];
      return wordsOf(iuse)
        .map(withoutDefault)
        .filter((flag) => !local.includes(flag));
    },
  };
}

const knownUsages = memoize<RepositoryContext, Map<string, Usage | undefined>>(() => new Map());

/** Each ebuild is evaluated when it is reached, and once for all rules. */
export function* usagesIn(context: RepositoryContext, repository: Repository): Generator<Usage> {
  const { workspace } = context;
  for (const { path } of packagesOf(repository).flat()) {
    const usage = getOrCompute(knownUsages(context), path, () => {
      const metadata = metadataOf(workspace, path);
      if (!metadata) return undefined;
      const isWhole = metadata.unknown.length === 0 && !metadata.failure;
      const possible = isWhole ? undefined : wordsWithin(workspace, repository, path);
      return { path, names: namesIn(workspace, path, metadata), possible };
    });
    if (usage) yield usage;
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
      for (const name of [...usage.names[resource], ...(usage.possible ?? [])]) unused.delete(name);
      if (unused.size === 0) return unused;
    }
  }
  return unused;
}

export function definedIn({ own }: Repository, resource: Resource): ReadonlyMap<string, unknown> {
  return { eclass: own.eclassPaths, licence: own.licenses, mirror: own.mirrors, flag: own.globalFlags }[resource]();
}

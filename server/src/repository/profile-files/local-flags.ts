import { memoize } from "../../base/lazy";
import { readSource } from "../../base/source-file";
import type { DirectoryEntry } from "../../host/host";
import { packageNamesOf } from "../catalog";
import { readLines } from "../line-files";
import type { Repository } from "../repository";
import type { Workspace } from "../workspace";

const ofRepository = memoize<Repository, { listed?: ReadonlySet<string> }>(() => ({}));

/** Kept with the folder's listing, which outlives the edits of a profile. */
const ofPackage = memoize<readonly DirectoryEntry[], { flags?: readonly string[] }>(() => ({}));

/** Those of use.local.desc, which is generated and so may be missing or stale. */
export function listedLocalFlags(workspace: Workspace, repository: Repository): ReadonlySet<string> {
  return (ofRepository(repository).listed ??= new Set(
    repository.lineage
      .flatMap(({ root }) => readLines(workspace, `${root}/profiles/use.local.desc`))
      .flatMap(({ text }) => /:(\S+)/.exec(text)?.[1] ?? []),
  ));
}

/** Those of every metadata.xml. There are thousands, so they are searched and not parsed. */
export function allLocalFlags(workspace: Workspace, repository: Repository): Set<string> {
  const flagsIn = (folder: string) =>
    (ofPackage(workspace.list(folder)).flags ??= Array.from(
      readSource(workspace.host.files, `${folder}/metadata.xml`)?.text.matchAll(
        /<flag\s[^>]*?name\s*=\s*["']([^"']+)/g,
      ) ?? [],
      // A copy, as a slice would keep the whole file's text alive.
      ([, name = ""]) => [...name].join(""),
    ));
  const folders = repository.lineage.flatMap(({ root, own }) =>
    packageNamesOf(own).map(({ category, name }) => `${root}/${category}/${name}`),
  );
  return new Set(folders.flatMap(flagsIn));
}

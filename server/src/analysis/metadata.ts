import type { SourceFile } from "../base/source-file";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import { UNKNOWN_MARK } from "../shell/unknown-mark";
import { createAnalysis } from "./analyse";
import { METADATA_KEYS, type Analysis, type MetadataKey } from "./model";
import type { Task } from "./parallel";
import { savedResult } from "./saved-results";

/** An ebuild's metadata as md5-cache holds it: plain data, with single spaces between words. */
export interface Metadata {
  /** Every key is present. An unknown one holds the words that are known. */
  readonly values: Readonly<Record<MetadataKey, string>>;
  readonly unknown: readonly MetadataKey[];
  /** Every eclass that was sourced, directly or not. */
  readonly eclasses: readonly string[];
  /** Why sourcing fails, if it is known to. */
  readonly failure?: string | undefined;
}

function valuesBy(read: (key: MetadataKey) => string): Record<MetadataKey, string> {
  return Object.fromEntries(METADATA_KEYS.map((key) => [key, read(key)])) as Record<MetadataKey, string>;
}

export function metadataOfAnalysis({ evaluation, syntax }: Analysis): Metadata {
  const { metadata, eclasses, problems } = evaluation;
  const isKnownWord = (word: string): boolean => word !== "" && !word.includes(UNKNOWN_MARK);
  return {
    values: valuesBy((key) =>
      metadata[key].text
        .split(/[ \t\n]+/)
        .filter(isKnownWord)
        .join(" "),
    ),
    unknown: METADATA_KEYS.filter((key) => !metadata[key].isKnown),
    eclasses: eclasses.map(({ name }) => name),
    failure: (syntax.problems[0] ?? problems[0])?.message,
  };
}

function evaluateFile(workspace: Workspace, path: string): Metadata | undefined {
  const source = workspace.readSource(path);
  return source && metadataOfAnalysis(createAnalysis(workspace, source));
}

function savedMetadataOf(workspace: Workspace, repository: Repository, source: SourceFile): Metadata {
  return savedResult(workspace, source, {
    folder: "metadata",
    compute: () => metadataOfAnalysis(createAnalysis(workspace, source)),
    // An eclass that is missing leaves values unknown, and the digest would not notice when it comes.
    sourcesOf: ({ unknown, failure, eclasses }) =>
      unknown.length === 0 && failure === undefined
        ? eclasses.map((name) => repository.eclass(name)?.source)
        : undefined,
  });
}

/** From md5-cache where that is valid, else evaluated. Undefined when the file cannot be read. Not kept in memory. */
export function metadataOf(workspace: Workspace, path: string): Metadata | undefined {
  const repository = workspace.repositoryOf(path);
  if (!repository) return evaluateFile(workspace, path);
  const entry = repository.cacheEntry(path);
  if (!entry) {
    const source = workspace.readSource(path);
    return source && savedMetadataOf(workspace, repository, source);
  }
  const values = valuesBy((key) => entry.values[key] ?? (key === "EAPI" ? "0" : ""));
  return { values, unknown: [], eclasses: entry.eclasses };
}

/** `metadataOf` for many paths, through `runTask`. */
export const metadataTask: Task<string, Metadata | undefined> = { name: "metadata", run: metadataOf };

/** The same without md5-cache. */
export const evaluateTask: Task<string, Metadata | undefined> = { name: "evaluate", run: evaluateFile };

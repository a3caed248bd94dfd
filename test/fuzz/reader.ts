import type { SourceTree } from "../../server/src/distfiles/source-tree";

/** One kind of outside text, and the code that takes it in. */
export interface Reader {
  readonly name: string;
  /** A small sound text, which the fuzzers damage. */
  readonly sample: string;
  /** What means something in this format, beside the sample's own words. */
  readonly pieces?: readonly string[];
  read(text: string): unknown;
  /** Occurs in the JSON of what is read from the sample. */
  readonly finds: string;
}

export const COMMON_PIECES = ["\n", " ", "a", "1", ".", "/", "-", "#", '"', "'", "\\", "(", "[", "{", "\r", "é", "\0"];

/** Put in place of a string, each leaves JSON or TOML well-formed, and gives it a shape that no reader expects. */
export const ODD_VALUES = ["null", "true", "-1", '""', "[]", "[[1]]", "{}", '{"toString":1}', "{toString=1}"];

/** They are properties of every JavaScript object. */
export const ODD_NAMES = ["constructor", "__proto__"];

export const tokensOf = (text: string) => text.match(/\w+|[^]/g) ?? [];

export function treeOf(files: Record<string, string>): SourceTree {
  const texts = new Map(Object.entries(files));
  return { paths: [...texts.keys()], read: (path) => texts.get(path) };
}

/** A reader for each of the `files` that `finds` names, with the other files as they are. */
export function readersOfFiles(
  files: Record<string, string>,
  finds: Record<string, string>,
  read: (files: Record<string, string>, path: string) => unknown,
  pieces: readonly string[] = [],
): Reader[] {
  return Object.entries(finds).map(([path, found]) => ({
    name: path,
    sample: files[path]!,
    pieces,
    read: (text) => read({ ...files, [path]: text }, path),
    finds: found,
  }));
}

export function jsonOf(result: unknown): string {
  return JSON.stringify(result, (_, value) => (value instanceof Map || value instanceof Set ? [...value] : value));
}

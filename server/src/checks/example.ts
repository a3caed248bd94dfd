/**
 * Texts by path in an overlay whose master is at `../gentoo`. `.git/COMMIT_EDITMSG` is the message of a new commit.
 *
 * A text leaves out what does not matter, such as an ebuild's EAPI or the root element of a metadata.xml. What cannot
 * be seen or is too long is named in brackets, as in `⟨CR⟩`. test/checks/examples/files.ts fills both in.
 */
export type ExampleFiles = Readonly<Record<string, string>>;

/** An HTTP status, a permanent redirect, or a failure to connect. */
export type ExampleAnswer = number | { readonly movedTo: string } | "expired certificate";

/** A repository that has a rule's finding, and the same repository without it and without any error. */
export interface Example {
  /** A string is the text of the file at `path`. */
  readonly wrong: string | ExampleFiles;
  readonly right: string | ExampleFiles;
  /** By default `EXAMPLE_EBUILD`. */
  readonly path?: string;
  /** Files that are the same on both sides. */
  readonly given?: ExampleFiles;
  /** The files of the last commit, which each side replaces. One that a side does not have was removed. */
  readonly before?: ExampleFiles;
  /** What the servers answer, by URL. */
  readonly answers?: Readonly<Record<string, ExampleAnswer>>;
}

export const EXAMPLE_EBUILD = "app-misc/widget/widget-1.0.ebuild";
export const EXAMPLE_COMMIT_MESSAGE = ".git/COMMIT_EDITMSG";

export function filesOfSide(example: Example, side: "wrong" | "right"): ExampleFiles {
  const files = example[side];
  return typeof files === "string" ? { [example.path ?? EXAMPLE_EBUILD]: files } : files;
}

import { memoize } from "../base/lazy";
import type { SourceFile, Span } from "../base/source-file";
import type { FileView } from "./file-cache";

/** Where an entry of a repository's own files is written. */
export interface Located {
  readonly path: string;
  readonly span: Span;
}

export interface Line extends Located {
  /** Trimmed, and never empty. */
  readonly text: string;
  /** The comment block that heads the line's paragraph, without its `#` marks. */
  readonly comment: string;
}

/** `path` itself, or the files below it in the order in which Portage reads them. */
export function filesAt(view: FileView, path: string, isBehindLink = false): string[] {
  const entries = view.list(path);
  if (entries.length === 0) return [path];
  return entries
    .filter(({ name }) => !name.startsWith(".") && !name.endsWith("~"))
    .flatMap(({ name, kind, isSymbolicLink }) => {
      if (kind !== "directory") return `${path}/${name}`;
      // A linked folder inside a linked folder may be a loop.
      return isSymbolicLink && isBehindLink ? [] : filesAt(view, `${path}/${name}`, isBehindLink || isSymbolicLink);
    });
}

/** The entries of a file, or of a folder of files, that has one on each line. */
export function readLines(view: FileView, path: string): Line[] {
  return filesAt(view, path).flatMap((file) => {
    const source = view.readSource(file);
    return source ? linesOf(source) : [];
  });
}

const linesOf = memoize(({ path, text: content }: SourceFile): readonly Line[] => {
  const lines: Line[] = [];
  let comment = "";
  let isInComment = false;
  let offset = 0;
  for (const raw of content.split("\n")) {
    const text = raw.trim();
    const isComment = text.startsWith("#");
    if (isComment) {
      comment = (isInComment ? `${comment}\n` : "") + text.slice(text[1] === " " ? 2 : 1);
    } else if (text === "") {
      comment = "";
    } else {
      const pos = offset + raw.indexOf(text);
      lines.push({ path, span: { pos, end: pos + text.length }, text, comment });
    }
    isInComment = isComment;
    offset += raw.length + 1;
  }
  return lines;
});

/** Up to a comment at the end of the line. */
export function fieldsOf({ text }: Pick<Line, "text">): string[] {
  const words = wordsOf(text);
  if (!text.includes("#")) return words;
  const comment = words.findIndex((word) => word.startsWith("#"));
  return comment < 0 ? words : words.slice(0, comment);
}

export function wordsOf(text: string | undefined): string[] {
  return text?.match(/\S+/g) ?? [];
}

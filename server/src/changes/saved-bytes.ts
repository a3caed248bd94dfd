import { diffArrays } from "diff";
import { UserError } from "../base/errors";
import { encodeText, sourceFromBytes, type Encoding } from "../base/source-file";
import type { FileChange } from "./plan";

/** Past this many changed lines, which would be slow to match up, lines are paired by their number. */
const MAX_MATCHED_CHANGES = 2000;

/** The bytes of a file's new text, in the encoding and with the line ends of its `original` bytes. */
export function savedBytes(
  { path, after = "", savesClean }: Omit<FileChange, "before">,
  original: Uint8Array | undefined,
): Uint8Array {
  if (!original || savesClean) return encodeText(after);
  const { text, encoding } = sourceFromBytes(path, original);
  if (text === after) return original;
  const fitsCharset = encoding.charset !== "latin1" || !/[\u0100-\uffff]/.test(after);
  const wanted: Encoding = fitsCharset ? encoding : { ...encoding, charset: "utf-8" };
  const isOriginal = (bytes: Uint8Array) => Buffer.compare(bytes, original) === 0;
  if (isOriginal(encodeText(text, encoding))) return encodeText(after, wanted);

  const { charset } = encoding;
  const mixed =
    charset === "latin1" ? Buffer.from(original).toString(charset) : new TextDecoder(charset).decode(original);
  if (!isOriginal(encodeText(mixed, { ...encoding, lineEnd: "\n" }))) {
    throw new UserError("it has broken characters, which saving would change");
  }
  return encodeText(withLineEndsOf(mixed, after), { ...wanted, lineEnd: "\n" });
}

/** A line of `text` ends as the line of `mixed` that it is or replaces, and an added line as the one before it. */
function withLineEndsOf(mixed: string, text: string): string {
  const [old, fresh] = [mixed.split(/(?<=\n)/), text.split(/(?<=\n)/)];
  const trimmed = (lines: string[]) => lines.map((line) => line.trim());
  const runs = diffArrays(trimmed(old), trimmed(fresh), { maxEditLength: MAX_MATCHED_CHANGES });
  const models: (string | undefined)[] = runs ? [] : old;
  let position = 0;
  let replaced: string[] = [];
  for (const { added, removed, count } of runs ?? []) {
    const lines = added ? replaced : old.slice(position, (position += count));
    replaced = removed ? lines : [];
    if (!removed) for (let index = 0; index < count; index++) models.push(lines[index]);
  }
  let lineEnd = /\r?\n/.exec(mixed)?.[0] ?? "\n";
  return fresh
    .map((line, index) => {
      lineEnd = /\r?\n/.exec(models[index] ?? "")?.[0] ?? lineEnd;
      return line.replace("\n", lineEnd);
    })
    .join("");
}

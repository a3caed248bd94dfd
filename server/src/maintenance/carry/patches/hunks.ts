import type { StructuredPatchHunk } from "diff";
import type { Spend } from "../../../base/limits";

const CHARACTERS_PER_STEP = 64;

export interface Fit {
  /** How many lines at each end of a hunk's context may differ. */
  readonly fuzz: number;
  readonly ignoresBlanks: boolean;
}

interface HunkLine {
  readonly mark: string;
  /** With its newline, if it has one. */
  readonly text: string;
}

/**
 * The text after the hunks, or undefined if one does not fit. They are placed as GNU patch places them. The `fuzzFactor`
 * of `applyPatch` means something else, and it does not tie a hunk with a short context to the file's start or end.
 */
export function applyHunks(
  text: string,
  hunks: readonly StructuredPatchHunk[],
  fit: Fit,
  spend: Spend,
): string | undefined {
  const lines = text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  spend(lines.length + text.length / CHARACTERS_PER_STEP);
  const keyOf = (line: string) => (fit.ignoresBlanks ? line.replace(/[ \t]+/g, " ").trimEnd() : line);
  const keys = lines.map(keyOf);
  let [result, copied, offset] = ["", 0, 0];
  for (const hunk of hunks) {
    const body = linesOf(hunk);
    const sought = body.map(({ mark, text }) => ({ mark, text: keyOf(text) }));
    const start = locate(keys, sought, hunk.oldStart - 1, offset, copied, fit.fuzz, spend);
    if (start === undefined) return undefined;
    offset = start - (hunk.oldStart - 1);
    let index = start;
    for (const { mark, text } of body) {
      if (mark !== " ") {
        if (index < copied) return undefined;
        result += lines.slice(copied, index).join("") + (mark === "+" ? text : "");
        copied = mark === "+" ? index : index + 1;
      }
      if (mark !== "+") index++;
    }
  }
  return result + lines.slice(copied).join("");
}

function linesOf({ lines }: StructuredPatchHunk): HunkLine[] {
  return lines.flatMap((line, index) => {
    const end = lines[index + 1]?.startsWith("\\") ? "" : "\n";
    return line.startsWith("\\") ? [] : { mark: line.charAt(0), text: line.slice(1) + end };
  });
}

/** The place with the least fuzz, and of those the nearest to where the hunk is expected. */
function locate(
  lines: readonly string[],
  body: readonly HunkLine[],
  stated: number,
  offset: number,
  copied: number,
  maxFuzz: number,
  spend: Spend,
): number | undefined {
  const expected = stated + offset;
  const sought = body.filter(({ mark }) => mark !== "+");
  if (sought.length === 0) return expected;
  const isChange = ({ mark }: HunkLine) => mark !== " ";
  const [leading, trailing] = [body.findIndex(isChange), body.length - 1 - body.findLastIndex(isChange)];
  const context = Math.max(leading, trailing);
  for (let fuzz = 0; fuzz <= Math.min(maxFuzz, context); fuzz++) {
    // Negative on the side whose context is shorter, which diff writes only at the file's edge.
    const [head, tail] = [fuzz + leading - context, fuzz + trailing - context];
    const compared = sought.slice(Math.max(head, 0), sought.length - Math.max(tail, 0));
    const fits = (start: number) => {
      if (start < 0) return false;
      const differs = compared.findIndex(({ text }, index) => lines[start + Math.max(head, 0) + index] !== text);
      spend(1 + (differs < 0 ? compared.length : differs));
      return differs < 0;
    };
    const edge = head < 0 && stated <= 0 ? 0 : tail < 0 ? lines.length - sought.length : undefined;
    if (edge !== undefined) {
      if (fits(edge)) return edge;
      continue;
    }
    const first = Math.min(expected, lines.length);
    for (let distance = 0; distance <= lines.length; distance++) {
      if (fits(first + distance)) return first + distance;
      if (first - distance >= copied && fits(first - distance)) return first - distance;
    }
  }
  return undefined;
}

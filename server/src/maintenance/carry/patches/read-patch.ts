import { parsePatch, type StructuredPatch } from "diff";
import { orUndefined } from "../../../base/errors";

const HUNK_HEADER = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;
const GIT_HEADER = /^(?:diff --git|(?:rename|copy) (?:from|to)|(?:new|deleted) file mode) /;
const OTHER_FORMAT = /^(?:GIT binary patch|\*{15}|(?:new file mode|index \S+) 120000)/;
/** `patch` takes it that a mailer or an editor cut off this many empty lines at the end. */
const MAX_LOST_LINES = 3;

/** The files of a unified diff, with a character for each byte. Undefined for any other kind of patch. */
export function readPatch(bytes: Uint8Array): StructuredPatch[] | undefined {
  const lines = diffLinesOf(Buffer.from(bytes).toString("latin1").replace(/\n$/, "").split("\n"));
  return lines?.length ? orUndefined(() => parsePatch(`${lines.join("\n")}\n`)) : undefined;
}

/** `patch` skips the prose around the hunks and forgives some damage to them, and `parsePatch` does neither. */
function diffLinesOf(lines: readonly string[]): string[] | undefined {
  const kept: string[] = [];
  let [oldLeft, newLeft] = [0, 0];
  let stripsReturns = false;
  let isInGitHeader = false;
  for (const [index, written] of [...lines, ...Array<string>(MAX_LOST_LINES).fill("")].entries()) {
    const bare = written.replace(/\r$/, "");
    const line = stripsReturns ? bare : written;
    const counts = HUNK_HEADER.exec(line);
    if (line.startsWith("\\") && /^[-+ ]/.test(lines[index - 1] ?? "") && kept.length > 0) {
      kept.push(line);
    } else if (oldLeft > 0 || newLeft > 0) {
      const mended = /^(?:\t|$)/.test(line) ? ` ${line}` : line;
      if (!mended.startsWith("+")) oldLeft--;
      if (!mended.startsWith("-")) newLeft--;
      kept.push(mended);
    } else if (OTHER_FORMAT.test(line)) {
      return undefined;
    } else if (counts) {
      [oldLeft, newLeft] = [Number(counts[1] ?? 1), Number(counts[2] ?? 1)];
      kept.push(bare);
    } else if (line.startsWith("+++ ") && lines[index + 1]?.startsWith("@@ ")) {
      const previous = lines[index - 1]?.trimEnd() ?? "";
      kept.push(previous.startsWith("--- ") ? previous : bare.replace("+++", "---"), bare);
      stripsReturns = written !== bare;
      isInGitHeader = false;
    } else if (GIT_HEADER.test(line) && (isInGitHeader ||= line.startsWith("diff "))) {
      kept.push(bare);
    }
  }
  return kept;
}

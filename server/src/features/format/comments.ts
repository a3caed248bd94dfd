import type { Span } from "../../host/source-file";
import type { Layout } from "./blocks";
import { AT_MARGIN } from "./indentation";
import { widthOf, type Line } from "./lines";

/** Prose has one space after its `#`. */
const COMMENTED_OUT_CODE = /^#([^ #]| \s)/;
const ECLASS_DOC_TAG = /^# @[A-Z]/;

/** A comment is indented as code in its place would be, unless where it stands says something. */
export function placeComments({ lines, indentation }: Layout, comments: readonly Span[]): void {
  const runs: { readonly lines: [Line, ...Line[]]; readonly followsCode: boolean }[] = [];
  for (const { pos } of comments) {
    const line = lines.at(pos);
    const run = runs.at(-1);
    const followsCode = pos > line.contentPos;
    if (!followsCode && run?.lines.at(-1)?.number === line.number - 1) run.lines.push(line);
    else runs.push({ lines: [line], followsCode });
  }
  for (const { lines: run, followsCode } of runs) {
    const [first] = run;
    const ownLines = run.slice(Number(followsCode));
    const atMargin = ownLines.filter(({ indent }) => indent === "");
    const isCode = (line: Line): boolean => COMMENTED_OUT_CODE.test(line.content);
    const hasIndentedNeighbour = [first.number - 1, first.number + run.length].some((at) => lines.all[at]?.indent);
    const staysAtMargin = (line: Line): boolean =>
      ECLASS_DOC_TAG.test(line.content) || /^# ?\t/.test(line.content) || (isCode(line) && hasIndentedNeighbour);
    if (atMargin.some(staysAtMargin)) for (const line of atMargin) indentation.place(line, AT_MARGIN);
    if (!followsCode && !ownLines.some(isCode)) continue;
    // The later lines of a remark beside code line up with it, and commented-out code keeps its nesting.
    for (const line of ownLines) {
      const isTidy = /^\t+ *$/.test(line.indent) && widthOf(line) > widthOf(first);
      if (isTidy) indentation.keepBeside(line, first);
    }
  }
}

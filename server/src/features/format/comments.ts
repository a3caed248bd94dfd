import type { Span } from "../../base/source-file";
import type { Layout } from "./blocks";
import { AT_MARGIN } from "./indentation";
import { widthOf, type Line } from "./lines";

/** Prose has one space after its `#`. */
const COMMENTED_OUT_CODE = /^#([^ #]| \t)/;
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
  const hasIndentation = lines.all.some((line) => line.indent !== "" && !lines.startsInData(line));
  const isCode = (line: Line): boolean => COMMENTED_OUT_CODE.test(line.content);
  const staysAtMargin = (line: Line): boolean => ECLASS_DOC_TAG.test(line.content) || (hasIndentation && isCode(line));
  for (const { lines: run, followsCode } of runs) {
    const [first] = run;
    const ownLines = run.slice(Number(followsCode));
    const atMargin = ownLines.filter(({ indent }) => indent === "");
    if (atMargin.some(staysAtMargin)) for (const line of atMargin) indentation.place(line, AT_MARGIN);
    if (!followsCode && !isCode(first)) continue;
    // The later lines of a remark beside code line up with it, and commented-out code keeps its nesting.
    for (const line of ownLines) {
      const isTidy = /^\t+ *$/.test(line.indent) && widthOf(line) > widthOf(first);
      if (isTidy) indentation.keepBeside(line, first);
    }
  }
}

import { forEachChild } from "unbash";
import type * as bash from "unbash";
import type { Span } from "../../base/source-file";
import { continued, nested, type Indentation } from "./indentation";
import { widthOf, type Line, type Lines } from "./lines";

export interface Layout {
  readonly lines: Lines;
  readonly indentation: Indentation;
  readonly isEclass: boolean;
}

const KEYWORD = /^((then|elif|else|fi|do|done|in|esac)(?![\w-])|\{(?!\S)|\})/;

/** Places the later lines of `node`. What lies below it is placed afterwards, and overrules this. */
export function placeLinesOf(layout: Layout, node: bash.SyntaxNode): void {
  const { lines, indentation } = layout;
  const first = lines.at(node.pos);
  switch (node.type) {
    case "Statement":
      for (const line of lines.within(node)) indentation.place(line, continued(first, true));
      return;
    case "CompoundList":
      return placeSections(layout, node);
    case "Function":
      for (const line of lines.within(node)) indentation.place(line, nested(first, 0));
      return;
    case "If":
    case "Elif":
    case "For":
    case "ArithmeticFor":
    case "Select":
    case "While":
      return placeKeywordBlock(layout, node);
    case "Case":
      return placeCase(layout, node);
    case "CaseItem":
      return placeCaseItem(layout, node);
    case "BraceGroup":
    case "Subshell":
      return placeBrackets(layout, node, node.body.commands);
    case "CommandExpansion":
    case "ProcessSubstitution":
      return placeBrackets(layout, node, node.script?.commands ?? []);
    case "ArrayValue":
      return placeBrackets(layout, node, node.elements);
  }
}

/** Some indent what runs between `pushd` and `popd`, or `ebegin` and `eend`. */
function placeSections({ lines, indentation }: Layout, { commands }: bash.CompoundList): void {
  const open: Line[] = [];
  const sections: (readonly [Line, Line])[] = [];
  for (const { pos } of commands) {
    const line = lines.at(pos);
    if (pos !== line.contentPos) continue;
    if (/^(pushd|ebegin)(?!\S)/.test(line.content)) open.push(line);
    const opening = /^(popd|eend)(?!\S)/.test(line.content) ? open.pop() : undefined;
    if (opening) sections.unshift([opening, line]);
  }
  const starts = new Set(commands.map(({ pos }) => pos));
  for (const [opening, closing] of sections) {
    const between = lines.within({ pos: opening.pos, end: closing.pos });
    const statements = between.filter(({ contentPos }) => starts.has(contentPos));
    if (statements.length === 0 || widthOf(closing) !== widthOf(opening)) continue;
    if (statements.some((line) => widthOf(line) <= widthOf(opening))) continue;
    for (const line of between) indentation.place(line, nested(opening, 1));
  }
}

function placeKeywordBlock({ lines, indentation, isEclass }: Layout, node: bash.SyntaxNode): void {
  const anchor = lines.at(node.pos);
  const starts = new Set<number>();
  forEachChild(node, (child) => {
    if (child.type === "CompoundList") for (const { pos } of child.commands) starts.add(pos);
  });
  const step = isEclass && node.type === "If" && isFlatSection(lines, node) ? 0 : 1;
  let nextCode = "";
  for (const line of lines.within(node).reverse()) {
    if (line.content.startsWith("#")) {
      // It may be about the next branch.
      indentation.place(line, /^(elif|else)\b/.test(nextCode) ? nested(anchor, step, 0) : nested(anchor, step));
      continue;
    }
    nextCode = line.content;
    if (starts.has(line.contentPos)) indentation.place(line, nested(anchor, step));
    else indentation.place(line, KEYWORD.test(line.content) ? nested(anchor, 0) : continued(anchor));
  }
}

/** An eclass does not indent what its inherit guard encloses, nor other conditional runs of functions. */
function isFlatSection(lines: Lines, { pos, clause, then }: bash.If): boolean {
  const atMargin = then.commands.filter((statement) => lines.at(statement.pos).indent === "");
  if (lines.at(pos).indent !== "" || atMargin.length * 2 <= then.commands.length) return false;
  const tested: string[] = lines.text.slice(clause.pos, clause.end).match(/\b(_\w+|\w+_ECLASS)\b/g) ?? [];
  return atMargin.some(
    ({ command, pos, end }) =>
      command.type === "Function" || tested.some((name) => lines.text.slice(pos, end).startsWith(`${name}=`)),
  );
}

function placeCase({ lines, indentation }: Layout, node: bash.Case): void {
  const anchor = lines.at(node.pos);
  const inside = lines.within(node);
  // Patterns may stand level with `case`, which is a choice unless all indentation is lost.
  const isFlat =
    node.items.every(({ pos }) => widthOf(lines.at(pos)) === widthOf(anchor)) &&
    inside.some(({ indent }) => indent !== "");
  const step = isFlat ? 0 : 1;
  const starts = new Set(node.items.map(({ pos }) => pos));
  for (const line of inside) {
    if (starts.has(line.contentPos)) indentation.place(line, nested(anchor, step));
    else if (line.content.startsWith("#")) indentation.place(line, nested(anchor, step, step + 1));
    else indentation.place(line, KEYWORD.test(line.content) ? nested(anchor, 0) : continued(anchor));
  }
}

function placeCaseItem({ lines, indentation }: Layout, node: bash.CaseItem): void {
  const anchor = lines.at(node.pos);
  const bodyPos = node.body.commands[0]?.pos ?? node.end;
  const patternEnd = node.pattern.at(-1)?.end ?? node.pos;
  const isHanging = node.body.commands.length > 0 && lines.at(bodyPos) === anchor;
  for (const line of lines.within(node)) {
    if (line.contentPos < patternEnd || isHanging) indentation.place(line, continued(anchor, true));
    else indentation.place(line, line.content.startsWith(";") ? nested(anchor, 1, 0) : nested(anchor, 1));
  }
}

function placeBrackets({ lines, indentation }: Layout, node: bash.SyntaxNode, items: readonly Span[]): void {
  const inside = lines.within(node);
  if (inside.length === 0) return;
  const opening = lines.at(node.pos);
  const closing = inside.find(({ contentPos }) => contentPos === node.end - 1);
  const isHanging = items[0] !== undefined && lines.at(items[0].pos) === opening;
  // After `a \`, `b || {` the block may line up with either line.
  const start = indentation.startOf(opening);
  const followsOpening =
    opening.contentPos === node.pos ||
    isHanging ||
    !closing ||
    (widthOf(closing) >= widthOf(opening) && widthOf(opening) !== widthOf(start));
  const anchor = followsOpening ? opening : start;
  const isFlat =
    node.type === "Subshell" &&
    anchor.indent !== "" &&
    items.every(({ pos }) => lines.at(pos).indent === anchor.indent);
  const itemPlacement = isCommandLine(node) ? nested(anchor, 1, 2) : nested(anchor, isFlat ? 0 : 1);
  for (const line of inside) {
    if (line === closing) indentation.place(line, isHanging ? nested(anchor, 0, 1) : nested(anchor, 0));
    else indentation.place(line, isHanging ? continued(anchor) : itemPlacement);
  }
}

/** An array that holds a program and its options, which may be indented below it. */
function isCommandLine(node: bash.SyntaxNode): boolean {
  return node.type === "ArrayValue" && node.elements.findIndex(({ text }) => text.startsWith("-")) > 0;
}

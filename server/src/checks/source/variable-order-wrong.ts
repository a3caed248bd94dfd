import type * as bash from "unbash";
import { encloses, type Span } from "../../base/source-file";
import type { Syntax } from "../../shell/syntax-model";
import { insertAt, removeLines } from "../../changes/edits";
import { linesWithComment } from "../edits/move";
import { listInCode } from "../evaluated/values";
import type { Fix, Rule } from "../rule";
import { offer } from "./fixes";
import { nameSpanOf, referencesIn, topLevelAssignments } from "./queries";

/** As in skel.ebuild, where an empty line parts the two paragraphs. */
const SOURCES = ["DESCRIPTION", "HOMEPAGE", "SRC_URI", "S"];
const ORDER = [...SOURCES, "LICENSE", "SLOT", "KEYWORDS", "IUSE", "RESTRICT"];

function rankOf({ name }: bash.Assignment): number {
  return ORDER.indexOf(name);
}

function move(syntax: Syntax, moved: bash.Assignment, anchor: bash.Assignment): Fix[] {
  const { text } = syntax;
  const [lines, anchorLines] = [linesWithComment(text, moved), linesWithComment(text, anchor)];
  if (!lines || !anchorLines || lines.pos === 0) return [];
  const isUp = anchor.pos < moved.pos;
  const crossed = isUp ? { pos: anchor.pos, end: moved.pos } : { pos: moved.end, end: anchor.end };
  const runsIn = (span: Span) => (item: { nameSpan: Span; inFunction: unknown }) =>
    !item.inFunction && encloses(span, item.nameSpan);
  const inputs = [moved.name, ...referencesIn(syntax, moved).map(({ name }) => name)];
  const changesValues =
    inputs.some((name) => syntax.assignmentsOf(name).some(runsIn(crossed))) ||
    syntax.references.filter(runsIn(crossed)).some(({ name }) => name === moved.name);
  if (changesValues) return [];

  const written = text.slice(lines.pos, lines.end);
  const endsParagraph =
    SOURCES.includes(moved.name) && !SOURCES.includes(anchor.name) && text.endsWith("\n\n", anchorLines.pos);
  const insertion = isUp
    ? insertAt(anchorLines.pos - Number(endsParagraph), `${written}\n`)
    : insertAt(anchorLines.end, `\n${written}`);
  // A command may read or set any variable, but those that build a dependency list do not touch these.
  const isInDependencies = (span: Span) =>
    topLevelAssignments(syntax).some((other) => /DEPEND$|^REQUIRED_USE$/.test(other.name) && encloses(other, span));
  const crossesCommand = syntax.commands.some(
    (call) => runsIn(moved)(call) || (runsIn(crossed)(call) && !isInDependencies(call.nameSpan)),
  );
  const title = `Move \`${moved.name}\` ${isUp ? "above" : "below"} \`${anchor.name}\``;
  return offer(title, [removeLines(text, lines), insertion], !crossesCommand);
}

/** Of two neighbours in the wrong order, the one that is out of place among more of the others moves first. */
function reorder(
  syntax: Syntax,
  all: readonly bash.Assignment[],
  upper: bash.Assignment,
  lower: bash.Assignment,
): Fix[] {
  const above = all.filter((other) => other.pos < lower.pos && rankOf(other) > rankOf(lower));
  const below = all.filter((other) => other.pos > upper.pos && rankOf(other) < rankOf(upper));
  const up = move(syntax, lower, above[0] ?? upper);
  const down = move(syntax, upper, below.at(-1) ?? lower);
  const [best, other] = above.length >= below.length ? [up, down] : [down, up];
  return best.length > 0 ? best : other.map((fix) => ({ ...fix, isSafe: false }));
}

export const variableOrderWrong: Rule = {
  code: "VariableOrderWrong",
  severity: "info",
  checks: ["VariableOrderCheck"],
  help:
    "The ebuild's metadata variables are not in the usual order. Readers expect the order of skel.ebuild: " +
    `${listInCode(ORDER)}.`,
  fixHelp: "Moves the assignment with its comment, unless that would change a value.",
  example: { wrong: 'SLOT="0"\nLICENSE="MIT"', right: 'LICENSE="MIT"\nSLOT="0"' },
  *ebuild({ syntax }) {
    const all = topLevelAssignments(syntax).filter((assignment) => rankOf(assignment) >= 0);
    for (const [index, lower] of all.entries()) {
      const upper = all[index - 1];
      if (!upper || rankOf(upper) <= rankOf(lower)) continue;
      yield {
        span: nameSpanOf(lower),
        message: `\`${lower.name}\` belongs before \`${upper.name}\`.`,
        related: [{ span: nameSpanOf(upper), message: `\`${upper.name}\` is set here.` }],
        fixes: () => reorder(syntax, all, upper, lower),
      };
    }
  },
};

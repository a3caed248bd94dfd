import type { Analysis } from "../../../analysis/model";
import { lineAt } from "../../../base/positions";
import type { Span, SpanEdit } from "../../../base/source-file";
import { insertAt, removeLines, replace } from "../../../changes/edits";
import { globalAssignments } from "../../../upstream/cargo/renew/assignments";

/** These are added on the line below the first of the others that the ebuild has. */
const VARIABLES_ABOVE: Readonly<Record<string, readonly string[]>> = {
  S: ["SRC_URI"],
  RESTRICT: ["IUSE", "KEYWORDS", "SLOT"],
};
/** What is added as a paragraph of its own goes above a line that starts like this. */
const PARAGRAPHS_BELOW: Readonly<Record<string, RegExp>> = {
  NEED_EMACS: /^inherit /m,
  MY_PV: /^(?:#.*\n)*DESCRIPTION=/m,
  RDEPEND: /^(?:ELISP_REMOVE|DOCS|SITEFILE)=/m,
  src_unpack: /^(?:#.*\n)*src_\w+\(\)/m,
  src_compile: /^(?:#.*\n)*src_(?:test|install)\(\)/m,
};

/** The assignments of a global variable, or the definitions of a function. */
function spansOf({ syntax }: Analysis, name: string): Span[] {
  const assignments = globalAssignments(syntax, name);
  return [...assignments, ...syntax.functions.filter((each) => each.name === name).map(({ node }) => node)];
}

/** Whether the ebuild has the variable or function just as in `lines`. With no lines, whether it lacks it. */
export function hasStatement(ebuild: Analysis, name: string, lines: readonly string[]): boolean {
  return (
    spansOf(ebuild, name)
      .map(({ pos, end }) => ebuild.source.text.slice(pos, end))
      .join("\n") === lines.join("\n")
  );
}

/** Replaces, removes or adds a variable or function. Undefined where the ebuild has no place for it. */
export function setStatement(ebuild: Analysis, name: string, lines: readonly string[]): SpanEdit | undefined {
  const { text } = ebuild.source;
  const [span] = spansOf(ebuild, name);
  const written = lines.join("\n");
  if (span && written !== "") return replace(span, written);
  if (span)
    return text.slice(span.end).trim() === ""
      ? replace({ pos: text.slice(0, span.pos).trimEnd().length, end: span.end }, "")
      : removeLines(text, span);
  const [above] = (VARIABLES_ABOVE[name] ?? []).flatMap((other) => spansOf(ebuild, other));
  if (above) return insertAt(lineAt(text, above.end).end, `\n${written}`);
  const below = PARAGRAPHS_BELOW[name]?.exec(text);
  if (below) return insertAt(below.index, `${written}\n\n`);
  if (name.startsWith("src_")) return insertAt(text.trimEnd().length, `\n\n${written}`);
  const next = PARAGRAPHS_BELOW[name] ? null : /^(?:DOCS|SITEFILE)=/m.exec(text);
  return next ? insertAt(next.index, `${written}\n`) : undefined;
}

import type * as bash from "unbash";
import type { Analysis } from "../../../analysis/model";
import { lineAt } from "../../../base/positions";
import { matchesIn, type Span, type SpanEdit } from "../../../base/source-file";
import { indentationAt, insertAt } from "../../../changes/edits";
import type { Syntax } from "../../../shell/syntax-model";

export function globalAssignments(syntax: Syntax, name: string): bash.Assignment[] {
  return syntax.assignmentsOf(name).flatMap(({ node, inFunction }) => (node && !inFunction ? node : []));
}

/** The longest, as a live branch may have an empty one. What `+=` adds is the maintainer's. */
export function crateListOf(syntax: Syntax): bash.Assignment | undefined {
  const lists = globalAssignments(syntax, "CRATES").filter(({ append }) => !append);
  return lists.sort((left, right) => right.end - right.pos - (left.end - left.pos))[0];
}

export function wordsIn({ text }: Syntax, list: bash.Assignment | undefined): (Span & { text: string })[] {
  return list ? matchesIn(text, /[^\s"']+/g, list.value) : [];
}

export function addAfter(
  { text }: Syntax,
  assignment: bash.Assignment | undefined,
  lines: readonly string[],
): SpanEdit[] | undefined {
  if (!assignment) return undefined;
  const { end } = lineAt(text, assignment.end);
  if (!/^\s*(?:#|$)/.test(text.slice(assignment.end, end))) return undefined;
  const indentation = indentationAt(text, assignment.pos);
  return [insertAt(end, lines.map((line) => `\n${line && indentation + line}`).join(""))];
}

/** As a paragraph above the first `inherit`, which any eclass may bring cargo.eclass through. */
export function beforeInherit({ syntax }: Analysis, lines: readonly string[]): SpanEdit[] | undefined {
  const [call] = syntax.callsOf("inherit");
  if (!call) return undefined;
  const statement = syntax.script.commands.find(({ pos, end }) => pos <= call.node.pos && call.node.pos < end);
  // Comments right above it are about it.
  const above = /(?:^#.*\n)*(?![^])/m.exec(syntax.text.slice(0, lineAt(syntax.text, (statement ?? call.node).pos).pos));
  return above ? [insertAt(above.index, `${lines.join("\n")}\n\n`)] : undefined;
}

import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import { encloses } from "../../base/source-file";
import { findPhase } from "../../pms/phases";
import type { Syntax } from "../../shell/syntax-model";
import { ancestorsOf } from "../source/queries";

/**
 * Whether some choice of USE flags is sure to run `node`. Any other condition may be false for this very ebuild, as
 * where the releases and the live ebuild share one text.
 */
export function isReachable(analysis: Analysis, node: bash.SyntaxNode, callers = new Set<string>()): boolean {
  const { syntax } = analysis;
  const around = syntax.functions.findLast((each) => each.node !== node && encloses(each.node, node));
  if (!dependsOnFlagsAlone(syntax, node)) return false;
  if (!around) return true;
  const exits = syntax.callsOf("return").filter((call) => call.inFunction === around && call.node.pos < node.pos);
  if (exits.some((exit) => !exit.isConditional || !dependsOnFlagsAlone(syntax, exit.node))) return false;
  if (findPhase(around.name)) return true;
  if (callers.has(around.name)) return false;
  callers.add(around.name);
  const calls = syntax.callsOf(around.name);
  // What the ebuild never calls by name is there for an eclass to call.
  return calls.length === 0 || calls.some((call) => isReachable(analysis, call.node, callers));
}

function dependsOnFlagsAlone(syntax: Syntax, node: bash.SyntaxNode): boolean {
  return conditionsAround(syntax, node).every(isFlagTest);
}

/** All that decides whether the code around `node` runs it, innermost first. */
export function conditionsAround(syntax: Syntax, node: bash.SyntaxNode): bash.SyntaxNode[] {
  const chain = [node, ...ancestorsOf(syntax, node)];
  return chain.slice(1).flatMap((parent, index) => conditionsOf(parent, chain[index] ?? node));
}

/** What decides whether `parent` runs `child`. */
function conditionsOf(parent: bash.SyntaxNode, child: bash.SyntaxNode): readonly bash.SyntaxNode[] {
  const before = (nodes: readonly bash.SyntaxNode[]) => nodes.filter(({ end }) => end <= child.pos);
  switch (parent.type) {
    case "AndOr":
      return before(parent.commands);
    case "If":
      return before([parent.clause, ...parent.elif.map(({ clause }) => clause)]);
    case "Elif":
    case "While":
      return before([parent.clause]);
    case "Case":
      return before([parent.word]);
    case "ParameterExpansion":
      return [parent];
    default:
      return [];
  }
}

function isFlagTest(node: bash.SyntaxNode): boolean {
  switch (node.type) {
    case "Command":
      return node.name?.text === "use";
    case "Statement":
      return isFlagTest(node.command);
    case "CompoundList":
    case "AndOr":
    case "Pipeline":
      return node.commands.every(isFlagTest);
    default:
      return false;
  }
}

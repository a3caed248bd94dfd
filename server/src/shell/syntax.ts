import { forEachChild, parse, type SyntaxNode } from "unbash";
import { groupBy, lazy } from "../host/lazy";
import { touches } from "../host/source-file";
import { findComments } from "./comments";
import { indexSyntax, visitNodes } from "./syntax-index";
import type { Syntax } from "./syntax-model";
import { findExcessiveNesting, findSyntaxProblem, unfinishedStatement } from "./syntax-problems";

/** Each round of recovery parses the file again. */
const MAX_RECOVERIES = 3;

export function parseSyntax(text: string, recoveriesLeft = MAX_RECOVERIES): Syntax {
  const refusal = findExcessiveNesting(text);
  const script = refusal ? { ...parse(""), errors: [refusal] } : parse(text);
  const index = lazy(() => indexSyntax(script, text));
  const problem = lazy(() => refusal ?? findSyntaxProblem(script, text, index().errors));
  const comments = lazy(() => findComments(script, text));
  const calls = lazy(() => groupBy(index().commands, (call) => call.name));
  const assignments = lazy(() => groupBy(index().assignments, (assignment) => assignment.name));
  const parents = lazy(() => {
    const byChild = new Map<SyntaxNode, SyntaxNode>();
    visitNodes(script, (node) => forEachChild(node, (child) => byChild.set(child, node)));
    return byChild;
  });
  const recovered = lazy((): Syntax => {
    const cause = problem();
    if (!cause || refusal || recoveriesLeft === 0) return syntax;
    const { pos, end } = unfinishedStatement(text, cause);
    const blanked = text.slice(0, pos) + text.slice(pos, end).replace(/[^\n]/g, " ") + text.slice(end);
    return parseSyntax(blanked, recoveriesLeft - 1).recovered;
  });
  const syntax: Syntax = {
    text,
    script,
    get problems() {
      const cause = problem();
      return cause ? [cause] : [];
    },
    get recovered() {
      return recovered();
    },
    get functions() {
      return index().functions;
    },
    get commands() {
      return index().commands;
    },
    get assignments() {
      return index().assignments;
    },
    get references() {
      return index().references;
    },
    get comments() {
      return comments();
    },
    callsOf: (name) => calls().get(name) ?? [],
    assignmentsOf: (name) => assignments().get(name) ?? [],
    parentOf: (node) => parents().get(node),
    nodesAt: (offset) => pathTo(script, offset) ?? [script],
  };
  return syntax;
}

// Only words are pruned by their range: a here-document lies outside its command, and an unclosed block has no end.
function pathTo(node: SyntaxNode, offset: number): SyntaxNode[] | undefined {
  if (node.type === "Script" && node.source !== undefined) return undefined;
  if (node.type !== "HereDoc" && node.pos > offset) return undefined;
  if (node.type === "Word" && !touches(node, offset)) return undefined;
  let below: SyntaxNode[] | undefined;
  forEachChild(node, (child) => {
    below = pathTo(child, offset) ?? below;
  });
  return below ? [node, ...below] : touches(node, offset) ? [node] : undefined;
}

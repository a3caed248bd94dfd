import { forEachChild, parse, type ParsedScript, type SyntaxNode } from "unbash";
import { lazy } from "../base/lazy";
import { groupBy } from "../base/lists";
import { touches } from "../base/source-file";
import { findComments } from "./comments";
import { indexSyntax, visitNodes } from "./syntax-index";
import type { Syntax, SyntaxProblem } from "./syntax-model";
import { findExcessiveNesting, findSyntaxProblem, unfinishedStatement } from "./syntax-problems";

/** Each round of recovery parses the file again. */
const MAX_RECOVERIES = 3;

export function parseSyntax(text: string): Syntax {
  return new LazySyntax(text, MAX_RECOVERIES);
}

// A class: V8 keeps the getters of an object literal, and all that they see, until a full collection.
class LazySyntax implements Syntax {
  readonly script: ParsedScript;
  private readonly refusal: SyntaxProblem | undefined;
  private readonly index = lazy(() => indexSyntax(this.script, this.text));
  private readonly calls = lazy(() => groupBy(this.commands, (call) => call.name));
  private readonly assignmentsByName = lazy(() => groupBy(this.assignments, (assignment) => assignment.name));
  private readonly parents = lazy(() => parentsIn(this.script));
  private readonly findComments = lazy(() => findComments(this.script, this.text));
  private readonly findProblems = lazy(() => {
    const cause = this.refusal ?? findSyntaxProblem(this.script, this.text, this.index().errors);
    return cause ? [cause] : [];
  });
  private readonly recover = lazy((): Syntax => {
    const [{ text }, [cause]] = [this, this.problems];
    if (!cause || this.refusal || this.recoveriesLeft === 0) return this;
    const { pos, end } = unfinishedStatement(text, cause);
    const blanked = text.slice(0, pos) + text.slice(pos, end).replace(/[^\n]/g, " ") + text.slice(end);
    return new LazySyntax(blanked, this.recoveriesLeft - 1).recovered;
  });

  constructor(
    readonly text: string,
    private readonly recoveriesLeft: number,
  ) {
    this.refusal = findExcessiveNesting(text);
    this.script = this.refusal ? { ...parse(""), errors: [this.refusal] } : parse(text);
  }

  get problems(): Syntax["problems"] {
    return this.findProblems();
  }

  get recovered(): Syntax["recovered"] {
    return this.recover();
  }

  get functions(): Syntax["functions"] {
    return this.index().functions;
  }

  get commands(): Syntax["commands"] {
    return this.index().commands;
  }

  get assignments(): Syntax["assignments"] {
    return this.index().assignments;
  }

  get references(): Syntax["references"] {
    return this.index().references;
  }

  get comments(): Syntax["comments"] {
    return this.findComments();
  }

  readonly callsOf: Syntax["callsOf"] = (name) => this.calls().get(name) ?? [];
  readonly assignmentsOf: Syntax["assignmentsOf"] = (name) => this.assignmentsByName().get(name) ?? [];
  readonly parentOf: Syntax["parentOf"] = (node) => this.parents().get(node);
  readonly nodesAt: Syntax["nodesAt"] = (offset) => pathTo(this.script, offset) ?? [this.script];
}

function parentsIn(script: ParsedScript): Map<SyntaxNode, SyntaxNode> {
  const byChild = new Map<SyntaxNode, SyntaxNode>();
  visitNodes(script, (node) => forEachChild(node, (child) => byChild.set(child, node)));
  return byChild;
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

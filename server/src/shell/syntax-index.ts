import { forEachChild } from "unbash";
import type * as bash from "unbash";
import type { Span } from "../base/source-file";
import type { CommandCall, FunctionDefinition, VariableAssignment, VariableReference } from "./syntax-model";
import { isVariableName, literalOf } from "./words";

export interface SyntaxIndex {
  readonly functions: FunctionDefinition[];
  readonly commands: CommandCall[];
  readonly assignments: VariableAssignment[];
  readonly references: VariableReference[];
  /** Of the file and of the scripts nested in its words. */
  readonly errors: bash.ParseError[];
}

const DECLARATION_KINDS = new Map<string | undefined, VariableAssignment["kind"]>([
  ["local", "local"],
  ["declare", "declare"],
  ["typeset", "declare"],
  ["export", "export"],
  ["readonly", "readonly"],
]);

/** Calls `visit` on `node` and all below it, parents first. */
export function visitNodes(node: bash.SyntaxNode, visit: (node: bash.SyntaxNode) => void): void {
  const descend = (current: bash.SyntaxNode): void => {
    if (hasOwnOffsets(current)) return;
    visit(current);
    forEachChild(current, descend);
  };
  descend(node);
}

// A script inside escaped backticks is parsed from decoded text, so its offsets are not the file's.
function hasOwnOffsets(node: bash.SyntaxNode): boolean {
  return node.type === "Script" && node.source !== undefined;
}

export function indexSyntax(script: bash.ParsedScript, text: string): SyntaxIndex {
  const index: SyntaxIndex = { functions: [], commands: [], assignments: [], references: [], errors: [] };
  let inFunction: FunctionDefinition | undefined;
  let isConditional = false;
  let isQuoted = false;

  function addAssignment(name: string, pos: number, kind: VariableAssignment["kind"], node?: bash.Assignment): void {
    index.assignments.push({ name, nameSpan: { pos, end: pos + name.length }, kind, node, inFunction, isConditional });
  }

  function addReference(name: string, pos: number, node: VariableReference["node"]): void {
    if (!isVariableName(name)) return;
    const nameSpan = { pos, end: pos + name.length };
    index.references.push({ name, nameSpan, node, isQuoted, inFunction, isConditional });
  }

  function addCommand(node: bash.Command): void {
    for (const item of node.prefix) {
      if (item.type === "Assignment") addAssignment(item.name, item.pos, node.name ? "prefix" : "plain", item);
    }
    if (!node.name) return;
    const name = literalOf(node.name);
    const args = node.suffix.filter((item) => item.type === "Word");
    index.commands.push({ name, nameSpan: spanOf(node.name), args, node, inFunction, isConditional });
    const kind = DECLARATION_KINDS.get(name);
    if (!kind || args.some((arg) => /^-\w*[fFp]/.test(arg.text))) return;
    for (const item of node.suffix) {
      if (item.type === "Assignment") addAssignment(item.name, item.pos, kind, item);
      else if (item.type === "Word" && isVariableName(item.text)) addAssignment(item.text, item.pos, kind);
    }
  }

  /** The children of `node` after the first `alwaysRun` depend on a condition. */
  function visitBranches(node: bash.SyntaxNode, alwaysRun: number): void {
    const outer = isConditional;
    let position = 0;
    forEachChild(node, (child) => {
      isConditional = outer || position++ >= alwaysRun;
      visit(child);
    });
    isConditional = outer;
  }

  function visitQuoted(node: bash.SyntaxNode, quoted: boolean): void {
    const outer = isQuoted;
    isQuoted = quoted;
    forEachChild(node, visit);
    isQuoted = outer;
  }

  function visitFunction(node: bash.Function): void {
    const outer = { inFunction, isConditional };
    inFunction = { name: node.name.value, nameSpan: spanOf(node.name), node, inFunction };
    isConditional = false;
    index.functions.push(inFunction);
    visit(node.body);
    ({ inFunction, isConditional } = outer);
  }

  function visit(node: bash.SyntaxNode): void {
    switch (node.type) {
      case "Script":
        if (hasOwnOffsets(node)) return;
        if (node.errors) index.errors.push(...node.errors);
        return visitQuoted(node, false);
      case "DoubleQuoted":
      case "LocaleString":
      case "HereDocBody":
        return visitQuoted(node, true);
      case "Function":
        return visitFunction(node);
      case "For":
      case "Select":
        addAssignment(node.name.text, node.name.pos, "loop");
        return visitBranches(node, 1 + (node.wordlist?.length ?? 0));
      case "If":
      case "While":
      case "Case":
      case "AndOr":
      case "ArithmeticFor":
        return visitBranches(node, 1);
      case "Command":
        addCommand(node);
        break;
      case "SimpleExpansion":
        return addReference(node.text.slice(1), node.pos + 1, node);
      case "ParameterExpansion":
        addReference(node.parameter, node.parameterPos, node);
        if (node.operation?.type === "Default" && node.operation.operator.endsWith("=")) {
          addAssignment(node.parameter, node.parameterPos, "default");
        }
        break;
      case "ArithmeticWord": {
        const [, sigil = "", name] = (!node.parts && /^(\$?)([A-Za-z_]\w*)/.exec(node.value)) || [];
        if (name && text.startsWith(name, node.pos + sigil.length)) addReference(name, node.pos + sigil.length, node);
        break;
      }
    }
    forEachChild(node, visit);
  }

  visit(script);
  for (const list of [index.commands, index.assignments, index.references]) {
    list.sort((left, right) => left.nameSpan.pos - right.nameSpan.pos);
  }
  return index;
}

function spanOf({ pos, end }: Span): Span {
  return { pos, end };
}

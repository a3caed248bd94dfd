import type * as bash from "unbash";
import type { Span } from "../base/source-file";

export interface SyntaxProblem extends Span {
  readonly message: string;
}

export interface FunctionDefinition {
  readonly name: string;
  readonly nameSpan: Span;
  readonly node: bash.Function;
  readonly inFunction: FunctionDefinition | undefined;
}

interface Occurrence {
  /** The innermost function around it; undefined in global scope. */
  readonly inFunction: FunctionDefinition | undefined;
  /** Under an `if`, `case` or loop body, or after `&&` or `||`, within its function or the global scope. */
  readonly isConditional: boolean;
}

/** A simple command, wherever it stands: substitutions and here-documents are searched too. */
export interface CommandCall extends Occurrence {
  /** Without quotes; undefined when the name holds an expansion. */
  readonly name: string | undefined;
  readonly nameSpan: Span;
  /** The words after the name. The assignments of `local a=b` are in `Syntax.assignments` instead. */
  readonly args: readonly bash.Word[];
  readonly node: bash.Command;
}

export interface VariableAssignment extends Occurrence {
  readonly name: string;
  readonly nameSpan: Span;
  /** "prefix" is `A=1 command`; "loop" is `for A in`; "default" is `${A:=1}`; `typeset` counts as "declare". */
  readonly kind: "plain" | "prefix" | "local" | "declare" | "export" | "readonly" | "loop" | "default";
  /** Undefined for `local A`, a loop variable and `${A:=1}`. */
  readonly node: bash.Assignment | undefined;
}

export interface VariableReference extends Occurrence {
  readonly name: string;
  readonly nameSpan: Span;
  /** Inside double quotes or a here-document. */
  readonly isQuoted: boolean;
  readonly node: bash.SimpleExpansionPart | bash.ParameterExpansionPart | bash.ArithmeticWord;
}

/** A bash file, parsed once. The lists are in source order and built on first use. */
export interface Syntax {
  readonly text: string;
  readonly script: bash.ParsedScript;
  /** The first cause only, never what follows from it. */
  readonly problems: readonly SyntaxProblem[];
  /** The file with its unfinished statement blanked out, so that what follows can be read. Itself if it is whole. */
  readonly recovered: Syntax;
  readonly functions: readonly FunctionDefinition[];
  readonly commands: readonly CommandCall[];
  readonly assignments: readonly VariableAssignment[];
  readonly references: readonly VariableReference[];
  /** From the `#` to the end of its line. */
  readonly comments: readonly Span[];
  callsOf(name: string): readonly CommandCall[];
  assignmentsOf(name: string): readonly VariableAssignment[];
  parentOf(node: bash.SyntaxNode): bash.SyntaxNode | undefined;
  /** The nodes that touch `offset`, outermost first. */
  nodesAt(offset: number): readonly bash.SyntaxNode[];
}

import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import type { Syntax } from "../../shell/syntax-model";
import { callsIn, type Call } from "./calls";
import { wordOnPath, type Role } from "./roles";
import { PLACEHOLDER, syntaxUpTo } from "./unfinished-text";

/** What is being written at the cursor, judged by the text before it alone. */
export interface CursorSite {
  /** The function or statement up to the cursor, with `PLACEHOLDER` there. */
  readonly syntax: Syntax;
  /** Ends in `PLACEHOLDER`. */
  readonly word: bash.Word | undefined;
  readonly role: Role;
  /** Of the innermost command, wrappers first. */
  readonly calls: readonly Call[];
  /** The outermost function around the cursor. */
  readonly functionName: string | undefined;
  readonly quoting: "none" | "double" | "literal";
  readonly isComment: boolean;
  readonly isInSubstitution: boolean;
}

export function cursorSite(analysis: Analysis, offset: number): CursorSite {
  const syntax = syntaxUpTo(analysis.syntax, offset, PLACEHOLDER);
  const path = syntax.nodesAt(offset);
  const innermost = path.slice(path.findLastIndex(({ type }) => type === "Script"));
  const command = innermost.findLast((node) => node.type === "Command");
  const hereDocument = innermost.findLast((node) => node.type === "HereDoc");
  const isIn = (type: bash.SyntaxNode["type"]) => innermost.some((node) => node.type === type);
  const isComment = syntax.comments.some(({ pos, end }) => pos < offset && offset < end);
  const placed =
    isComment || isIn("ParameterExpansion") || isIn("ArithmeticExpansion")
      ? undefined
      : wordOnPath(analysis, innermost);
  return {
    syntax,
    word: placed?.word,
    role: placed?.role ?? { kind: "other" },
    calls: command && !hereDocument ? callsIn(command) : [],
    functionName: path.find((node) => node.type === "Function")?.name.value,
    quoting:
      isIn("SingleQuoted") || hereDocument?.delimiter?.quoted ? "literal" : isIn("DoubleQuoted") ? "double" : "none",
    isComment,
    isInSubstitution: innermost.length < path.length,
  };
}

import type * as bash from "unbash";
import { lineAt } from "../base/positions";
import type { Span } from "../base/source-file";
import { visitNodes } from "./syntax-index";
import type { SyntaxProblem } from "./syntax-model";

const BLOCKS: Partial<Record<bash.SyntaxNode["type"], { readonly opener: RegExp; readonly closer: string }>> = {
  BraceGroup: { opener: /^\{/, closer: "}" },
  Subshell: { opener: /^\(/, closer: ")" },
  If: { opener: /^if/, closer: "fi" },
  Case: { opener: /^case/, closer: "esac" },
  For: { opener: /^for/, closer: "done" },
  ArithmeticFor: { opener: /^for/, closer: "done" },
  Select: { opener: /^select/, closer: "done" },
  While: { opener: /^(while|until)/, closer: "done" },
};

const CLOSERS: Readonly<Record<string, string>> = { "$((": "))", "((": "))", "${": "}", "$'": "'", "[": "]" };

/** A line that can only be the start of something new in global scope. */
const NEW_STATEMENT = /\n(?=[A-Za-z_]\w*\+?=|[\w.:-]+\s*\(\)|inherit\s|\}|#)/g;

/** The parser recurses for each, and would fill the stack. Real files nest three. */
const MAX_SUBSTITUTION_DEPTH = 200;

/** Judged without parsing, so by the brackets alone. */
export function findExcessiveNesting(text: string): SyntaxProblem | undefined {
  const isSubstitution: boolean[] = [];
  let depth = 0;
  for (const { 0: bracket, index: pos } of text.matchAll(/[$<>]?\(|\)/g)) {
    if (bracket === ")") depth -= Number(isSubstitution.pop() ?? false);
    else isSubstitution.push(bracket !== "(");
    if (bracket.length === 2 && ++depth > MAX_SUBSTITUTION_DEPTH) {
      const message = `Substitutions are nested deeper than the limit of ${MAX_SUBSTITUTION_DEPTH}, so the file is not read.`;
      return { pos, end: pos + 2, message };
    }
  }
  return undefined;
}

/**
 * The one mistake behind a file's parse errors. The parser notices an unclosed quote or block only where the
 * text runs out, so the cause is found from how people lay code out.
 */
export function findSyntaxProblem(
  script: bash.ParsedScript,
  text: string,
  errors: readonly bash.ParseError[],
): SyntaxProblem | undefined {
  // "Unterminated" errors stand at their opener; at equal distance the inner one is the cause.
  const first = errors.toSorted((left, right) => left.pos - right.pos)[0];
  if (!first) return undefined;
  const nodes: bash.SyntaxNode[] = [];
  visitNodes(script, (node) => nodes.push(node));
  const reach = first.message.startsWith("unterminated") ? lineAt(text, first.pos).end : first.pos;
  const runaway = nodes.filter((node) => node.pos <= reach && runsAway(node, text));
  const cause = runaway.findLast((node) => node.pos <= lineAt(text, runaway[0]?.pos ?? 0).end);
  if (cause?.type === "HereDoc") {
    const message = `This here-document never ends: add a line holding only ${cause.delimiter?.value ?? "its delimiter"}.`;
    return { pos: cause.pos, end: cause.delimiter?.end ?? cause.pos + 2, message };
  }
  if (cause) return neverClosed(text, cause.pos);
  if (first.message.startsWith("unterminated")) {
    const onThatLine = errors.filter(({ message, pos }) => message.startsWith("unterminated") && pos <= reach);
    return neverClosed(text, Math.max(...onThatLine.map(({ pos }) => pos)));
  }
  return unclosedBlock(nodes, text, first, errors) ?? describe(text, first);
}

/** What to blank out so that the rest of the file parses: from the line of `problem` to where its statement seems to stop. */
export function unfinishedStatement(text: string, problem: Span): Span {
  const line = lineAt(text, problem.pos);
  if (/\s/.test(text[line.pos] ?? "")) return line;
  NEW_STATEMENT.lastIndex = line.end;
  const end = NEW_STATEMENT.exec(text)?.index ?? text.length;
  return { pos: line.pos, end: text[end + 1] === "}" ? end + 2 : end };
}

/** Whether `node` was closed by a character that was meant for something else. */
function runsAway(node: bash.SyntaxNode, text: string): boolean {
  switch (node.type) {
    case "DoubleQuoted":
    case "SingleQuoted": {
      if (!node.text.includes("\n")) return false;
      const lastLine = node.text.slice(node.text.lastIndexOf("\n") + 1, -1);
      const startsString =
        /(^|\s)[A-Za-z_]\w*\+?=$/.test(lastLine) && !/^\s*[;)|&]/.test(text.slice(node.end, node.end + 8));
      return startsString || (/\S.*[\s(]$/.test(lastLine) && /[\w$/^.-]/.test(text[node.end] ?? ""));
    }
    case "ParameterExpansion":
      return node.operation?.type === "Unknown" || (node.text.includes("\n") && !/^\w/.test(node.parameter));
    case "HereDoc":
      return !node.closing && node.delimiter !== undefined;
    default:
      return false;
  }
}

function neverClosed(text: string, at: number): SyntaxProblem {
  // The parser reads an unclosed `A=(` as a pattern that starts at the equals sign.
  const pos = text.startsWith("=(", at) ? at + 1 : at;
  const opener = /^(\$?\(\(|\$[{(']|[<>?*+@!]\(|.)/su.exec(text.slice(pos, pos + 3))?.[0] ?? "";
  const closer = CLOSERS[opener] ?? (opener.endsWith("(") ? ")" : opener);
  return { pos, end: pos + opener.length, message: `This ${opener} is never closed: add the matching ${closer}.` };
}

function unclosedBlock(
  nodes: readonly bash.SyntaxNode[],
  text: string,
  first: bash.ParseError,
  errors: readonly bash.ParseError[],
): SyntaxProblem | undefined {
  const closer = /^expected '(\S+)' to close/.exec(first.message)?.[1];
  if (errors.some(({ message, pos }) => pos === first.pos && /^expected '(then|do|in)'/.test(message)))
    return undefined;
  const blocks = nodes.filter((node) => BLOCKS[node.type]?.closer === closer && node.pos <= first.pos);
  if (closer === undefined) return undefined;
  const isClosed = (node: Span): boolean => node.end > node.pos + closer.length && text.endsWith(closer, node.end);
  const unclosed = blocks.findLast((node) => !isClosed(node) || node.end > first.pos) ?? blocks.at(-1);
  if (!unclosed) return undefined;
  // An inner block that ends at another indentation took the closer of the one around it.
  const thief = blocks.findLast(
    (node) => node.pos > unclosed.pos && isClosed(node) && indentAt(text, node.end) < indentAt(text, node.pos),
  );
  const { pos, type } = thief ?? unclosed;
  const opener = BLOCKS[type]?.opener.exec(text.slice(pos, pos + 8))?.[0] ?? text.charAt(pos);
  return { pos, end: pos + opener.length, message: `This ${opener} is never closed: add the matching ${closer}.` };
}

function indentAt(text: string, offset: number): number {
  const { pos, end } = lineAt(text, offset);
  return text.slice(pos, end).search(/\S|$/);
}

function describe(text: string, { message, pos: at }: bash.ParseError): SyntaxProblem {
  const rest = /^[^\s;()]+|^;+|^[()]/.exec(text.slice(at, at + 200))?.[0];
  const before = text.slice(0, at).trimEnd();
  const previous = /\S*$/.exec(before.slice(-200))?.[0] ?? "";
  const span = rest ? { pos: at, end: at + rest.length } : { pos: before.length - previous.length, end: before.length };
  if (message === "expected command in brace group") {
    return { ...span, message: "Bash allows no empty { } block: write : inside it, or remove it." };
  }
  return { ...span, message: `Bash syntax error: ${message}.` };
}

import { parse, type Function as FunctionNode, type Statement } from "unbash";
import { countLeading } from "../../base/lists";
import { lineAt } from "../../base/positions";
import { applyEdits, type Span } from "../../base/source-file";
import type { FunctionBody, Run, Unit } from "./state";
import { compileScript } from "./statements";
import type { ShellFile } from "./value";

/** A stretch of a file that need not be parsed to run it: the body of a function, or a block of comments. */
export interface Omission extends Span {
  readonly isBody: boolean;
}

/** Shorter comments are parsed sooner than they are left out. */
const MIN_COMMENTS_LENGTH = 200;

/**
 * The braces of a function, if they mean the same by themselves. A here-document lies after the line that opens it, so
 * none crosses the braces where the function and its closing brace each start a line.
 */
export function omissibleBodyOf(text: string, { pos, body }: FunctionNode): Omission | undefined {
  function startsLine(offset: number): boolean {
    const line = lineAt(text, offset).pos;
    return text.slice(line, offset).trim() === "" && !text.endsWith("\\\n", line);
  }
  const isOmissible = body.type === "BraceGroup" && startsLine(pos) && startsLine(body.end - 1);
  return isOmissible ? { pos: body.pos, end: body.end, isBody: true } : undefined;
}

/** The lines between two statements of a list. What only looks like comments may be a here-document of the first. */
export function omissibleCommentsBetween(text: string, first: Statement, second: Statement): Omission | undefined {
  const lastLine = lineAt(text, first.end);
  const [pos, end] = [lastLine.end + 1, lineAt(text, second.pos).pos];
  if (end - pos < MIN_COMMENTS_LENGTH || /<<|\\$/.test(text.slice(lastLine.pos, lastLine.end))) return undefined;
  return /^[ \t]*[^\s#]/m.test(text.slice(pos, end)) ? undefined : { pos, end, isBody: false };
}

/** Compiles a file that has no syntax error. An omitted body is parsed only when its function is first needed. */
export function compileInPieces(file: ShellFile, text: string, omissions: readonly Omission[]): Run {
  let removed = 0;
  const standIns = omissions.map(({ pos, end, isBody }) => {
    const [standIn, shortPos] = [isBody ? "{ :; }" : "\n", pos - removed];
    removed += end - pos - standIn.length;
    return { pos, end, text: standIn, shortPos, removed };
  });
  const lastBefore = (offset: number) => standIns[countLeading(standIns, ({ shortPos }) => shortPos < offset) - 1];

  function realBody(body: Span): FunctionBody | undefined {
    const standIn = lastBefore(body.pos + 1);
    if (standIn?.shortPos !== body.pos) return undefined;
    const piece: Unit = { text: text.slice(standIn.pos, standIn.end), file, offsetInFile: (at) => standIn.pos + at };
    const command = parse(piece.text).commands[0]?.command;
    return command?.type === "BraceGroup" ? { unit: piece, body: command } : undefined;
  }
  const offsetInFile = (offset: number) => offset + (lastBefore(offset)?.removed ?? 0);
  const unit: Unit = { text: applyEdits(text, standIns), file, offsetInFile, realBody };
  return compileScript(unit, parse(unit.text));
}

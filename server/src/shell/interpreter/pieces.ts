import { parse, type Function as FunctionNode } from "unbash";
import { lineAt } from "../../base/positions";
import { applyEdits, type Span } from "../../base/source-file";
import type { FunctionBody, Run, Unit } from "./state";
import { compileScript } from "./statements";
import type { ShellFile } from "./value";

/** As long as the body that it stands in for, so that all offsets stay. The parser skips a comment at once. */
const STAND_IN = { start: "{ : #", end: "\n}" };

/**
 * The braces of a function, if they mean the same by themselves. A here-document lies after the line that opens it, so
 * none crosses the braces where the function and its closing brace each start a line.
 */
export function separableBodyOf(text: string, { pos, body }: FunctionNode): Span | undefined {
  function startsLine(offset: number): boolean {
    const line = lineAt(text, offset).pos;
    return text.slice(line, offset).trim() === "" && !text.endsWith("\\\n", line);
  }
  const hasRoom = body.end - body.pos >= STAND_IN.start.length + STAND_IN.end.length;
  const isSeparable = body.type === "BraceGroup" && hasRoom && startsLine(pos) && startsLine(body.end - 1);
  return isSeparable ? { pos: body.pos, end: body.end } : undefined;
}

/** Compiles a file that has no syntax error. Each of `bodies` is parsed only when its function is first needed. */
export function compileInPieces(file: ShellFile, text: string, bodies: readonly Span[]): Run {
  const starts = new Set(bodies.map(({ pos }) => pos));
  const standIns = bodies.map(({ pos, end }) => ({
    pos,
    end,
    text: STAND_IN.start.padEnd(end - pos - STAND_IN.end.length) + STAND_IN.end,
  }));
  function realBody({ pos, end }: Span): FunctionBody | undefined {
    if (!starts.has(pos)) return undefined;
    const unit = { text: text.slice(pos, end), file, offset: pos };
    const body = parse(unit.text).commands[0]?.command;
    return body?.type === "BraceGroup" ? { unit, body } : undefined;
  }
  const unit: Unit = { text: applyEdits(text, standIns), file, realBody };
  return compileScript(unit, parse(unit.text));
}

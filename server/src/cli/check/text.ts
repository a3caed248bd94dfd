import type { CheckResult } from "../../checks/report";
import { lineAt, offsetAt } from "../../base/positions";
import type { SourceFile } from "../../base/source-file";
import { paint, printable } from "../styles";

/** Of a longer line, the excerpt shows this many characters around the finding. */
const EXCERPT_WIDTH = 120;
const LEAD_IN = 30;

const COLOURS = { error: "red", warning: "yellow", info: "cyan", hint: "gray" } as const;

/** A line that editors and terminals can follow, then the source with the finding underlined. */
export function asText(result: CheckResult, source: SourceFile | undefined): string {
  const { file, line, column, endLine, endColumn, severity, code, message } = result;
  const isPlaced = endLine > 1 || endColumn > 1;
  const place = paint("bold", printable(isPlaced ? `${file}:${line}:${column}` : file));
  const heading = `${place}: ${paint(COLOURS[severity], severity)}: ${printable(message)} ${paint("gray", `[${code}]`)}`;
  return `${heading}\n${isPlaced && source ? excerptOf(result, source) : ""}\n`;
}

function excerptOf({ line, column, endLine, endColumn, severity }: CheckResult, source: SourceFile): string {
  const { text } = source;
  const pos = offsetAt(source, { line: line - 1, character: column - 1 });
  const whole = lineAt(text, pos);
  const end = endLine > line ? whole.end : pos + endColumn - column;
  const from = end - whole.pos > EXCERPT_WIDTH ? Math.max(whole.pos, pos - LEAD_IN) : whole.pos;
  const to = Math.min(whole.end, from + EXCERPT_WIDTH);
  const upTo = (offset: number) => (from > whole.pos ? "…" : "") + printable(text.slice(from, Math.min(offset, to)));
  const indent = [...upTo(pos)].length;
  const carets = "^".repeat(Math.max([...upTo(end)].length - indent, 1));
  const gutter = (label: string) => paint("gray", `${label.padStart(Math.max(String(line).length, 4))} | `);
  return (
    `${gutter(String(line))}${upTo(to)}${to < whole.end ? "…" : ""}\n` +
    `${gutter("")}${" ".repeat(indent)}${paint(COLOURS[severity], carets)}\n`
  );
}

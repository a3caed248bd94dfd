import type { Analysis } from "../../analysis/model";
import { lineAt } from "../../base/positions";
import { encloses, type Span } from "../../base/source-file";
import { isSpecVariable } from "../../pms/dependency-spec";
import { insertAt, replace } from "../../changes/edits";
import { escapedBlanksOf } from "../review/continuations";
import type { Finding, Fix, Rule } from "../rule";
import { offer } from "./fixes";
import { isTooLong, matchesIn, MAX_LINE_LENGTH } from "./lines";

const checks = ["WhitespaceCheck"];
const TAB_WIDTH = 4;

// eslint-disable-next-line no-control-regex -- control characters are what it looks for
const ODD_SPACE = /[\v\f\r\x1c-\x1f\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/g;

/** Blanks in a here-document or a string reach a file or a program, unless the string is a list of words. */
function isData({ syntax }: Analysis, { pos }: Span): boolean {
  if (syntax.problems.length > 0) return true;
  const nodes = syntax.nodesAt(pos);
  if (nodes.some((node) => node.type === "HereDocBody")) return true;
  const isInString = nodes.some((node) => node.type.endsWith("Quoted") && node.pos < pos && pos < node.end);
  const isWordList = (name: string) => isSpecVariable(name) || /(DEPEND|^IUSE|^KEYWORDS|^CRATES)$/.test(name);
  return isInString && !nodes.some((node) => node.type === "Assignment" && isWordList(node.name));
}

function* trailingBlanks(analysis: Analysis): Iterable<Finding> {
  const { text } = analysis.source;
  for (const { end } of matchesIn(text, /[ \t](?=\n)/g)) {
    const line = lineAt(text, end);
    let pos = end;
    while (text[pos - 1] === " " || text[pos - 1] === "\t") pos--;
    const span = { pos, end };
    const followsBackslash = text[pos - 1] === "\\";
    const message = followsBackslash
      ? "Because of this whitespace the backslash does not continue the line. Remove it."
      : "The line ends in whitespace. Remove it.";
    const fixes = () => {
      const isSpareLine = pos === line.pos && (/^(\n|$)/.test(text.slice(end + 1)) || text.endsWith("\n\n", pos));
      const removal = replace({ pos, end: isSpareLine ? end + 1 : end }, "");
      return offer("Remove the trailing whitespace", [removal], !followsBackslash && !isData(analysis, span));
    };
    yield followsBackslash && cutsCommand(analysis, span)
      ? { span, message, fixes, severity: "error" }
      : { span, message, fixes };
  }
}

function cutsCommand({ syntax }: Analysis, blanks: Span): boolean {
  return syntax.problems.length === 0 && escapedBlanksOf(syntax).some((escaped) => escaped.pos === blanks.pos - 1);
}

function leadingSpaces(analysis: Analysis): Finding[] {
  const indents = matchesIn(analysis.source.text, /(?<![^\n]) [ \t]*(?=[^ \t\n])/g);
  const step = indents.some(({ text }) => text === "  ") ? 2 : TAB_WIDTH;
  return indents.map((span) => ({
    span,
    message: "The line starts with a space. Indent with tabs; in a here-document, `<<-` strips them again.",
    fixes: () => indentWithTabs(analysis, span, span.text.includes("\t") ? TAB_WIDTH : step),
  }));
}

function indentWithTabs(analysis: Analysis, indent: Span, step: number): Fix[] {
  let column = 0;
  for (const blank of analysis.source.text.slice(indent.pos, indent.end)) {
    column += blank === "\t" ? step - (column % step) : 1;
  }
  const tabs = "\t".repeat(Math.round(column / step));
  return offer("Indent with tabs", [replace(indent, tabs)], !isData(analysis, indent));
}

export const whitespaceRules: readonly Rule[] = [
  {
    code: "WhitespaceFound",
    severity: "info",
    checks,
    needs: "text",
    help: "A line starts with a space, or ends in a space or tab. Ebuilds are indented with tabs, and blanks after a backslash stop it from continuing the line, which is an error in a command.",
    fixHelp: "Removes trailing whitespace, or indents with tabs. Fix-all leaves strings and here-documents alone.",
    ebuild: (analysis) => [...leadingSpaces(analysis), ...trailingBlanks(analysis)],
  },
  {
    code: "WrongIndentFound",
    severity: "info",
    checks,
    needs: "text",
    help: "The indentation has a space in front of a tab, where it cannot be seen. Use tabs only.",
    fixHelp: "Indents the line with tabs.",
    ebuild: (analysis) =>
      matchesIn(analysis.source.text, /(?<![^\n])\t* \t[ \t]*/g).map((span) => ({
        span,
        message: "A space stands before a tab in the indentation. Use tabs only.",
        fixes: () => indentWithTabs(analysis, span, TAB_WIDTH),
      })),
  },
  {
    code: "DoubleEmptyLine",
    severity: "info",
    checks,
    needs: "text",
    help: "Two or more empty lines follow each other. One is enough.",
    fixHelp: "Keeps one of the empty lines.",
    ebuild: (analysis) =>
      matchesIn(analysis.source.text, /\n\n\n+/g).map(({ pos, end }) => {
        const span = { pos: pos + 2, end };
        const fixes = () => offer("Keep one empty line", [replace(span, "")], !isData(analysis, span));
        return { span, message: "There is more than one empty line here. Keep one.", fixes };
      }),
  },
  {
    code: "TrailingEmptyLine",
    severity: "info",
    checks,
    needs: "text",
    help: "The file ends in an empty line. It should end with the newline of its last line of text.",
    fixHelp: "Removes the empty lines at the end.",
    *ebuild({ source: { text } }) {
      if (!text.endsWith("\n\n")) return;
      const span = { pos: text.indexOf("\n", text.trimEnd().length) + 1, end: text.length };
      const fixes = () => offer("Remove the empty lines at the end", [replace(span, "")], true);
      yield { span, message: "The file ends in an empty line. Remove it.", fixes };
    },
  },
  {
    code: "NoFinalNewline",
    severity: "info",
    checks,
    needs: "text",
    help: "The last line has no newline, so tools that read line by line may drop it.",
    fixHelp: "Adds the newline.",
    *ebuild({ source: { text } }) {
      if (text === "" || text.endsWith("\n")) return;
      const end = text.length;
      const fixes = () =>
        offer("End the file with a newline", [replace({ pos: text.trimEnd().length, end }, "\n")], true);
      yield { span: { pos: end - 1, end }, message: "The last line has no newline. Add one.", fixes };
    },
  },
  {
    code: "BadWhitespaceCharacter",
    severity: "warning",
    checks,
    needs: "text",
    help: "A character looks like a space, such as a no-break space pasted from a web page, but bash takes it as part of a word. Write a plain space.",
    fixHelp: "Replaces the character with a plain space.",
    ebuild: ({ source, syntax }) =>
      matchesIn(source.text, ODD_SPACE).map((span): Finding => {
        const codePoint = span.text.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
        return {
          span,
          severity: syntax.comments.some((comment) => encloses(comment, span)) ? "info" : "warning",
          message: `U+${codePoint} looks like a space, but bash does not split words at it. Write a plain space.`,
          fixes: () => offer("Replace with a plain space", [replace(span, " ")]),
        };
      }),
  },
  {
    code: "MissingEAPIBlankLine",
    severity: "info",
    checks: ["MissingWhitespaceCheck"],
    isOptional: true,
    needs: "text",
    help: "By convention an empty line sets the `EAPI` assignment apart from what follows.",
    fixHelp: "Adds the empty line.",
    ebuild: ({ source }) =>
      matchesIn(source.text, /(?<![^\n])EAPI=[^\n]*(?=\n[^\n])/g)
        .slice(0, 1)
        .map((span) => ({
          span,
          message: "No empty line follows the `EAPI` assignment. Add one.",
          fixes: () => offer("Add an empty line after `EAPI`", [insertAt(span.end, "\n")], true),
        })),
  },
  {
    code: "ExcessiveLineLength",
    severity: "info",
    checks: ["LineLengthCheck"],
    needs: "text",
    help: `A line is longer than ${MAX_LINE_LENGTH} characters. \`DESCRIPTION\`, \`KEYWORDS\`, \`IUSE\` and lines that are mostly one word or string may be.`,
    ebuild: ({ source }) =>
      matchesIn(source.text, new RegExp(`(?<![^\\n])[^\\n]{${MAX_LINE_LENGTH + 1},}`, "g"))
        .filter((line) => isTooLong(line.text))
        .map(({ pos, end, text }) => ({
          span: { pos: pos + MAX_LINE_LENGTH, end },
          message: `The line has ${[...text].length} characters. Break it to stay within ${MAX_LINE_LENGTH}.`,
        })),
  },
];

import type { Analysis } from "../../analysis/model";
import { lineAt } from "../../base/positions";
import { encloses, matchesIn, type Span } from "../../base/source-file";
import { isSpecVariable } from "../../pms/dependency-spec";
import { insertAt, replace } from "../../changes/edits";
import { devmanualLink } from "../../pms/reference-links";
import { escapedBlanksOf } from "../review/continuations";
import type { Finding, Fix, Rule } from "../rule";
import { offer } from "./fixes";
import { isTooLong, MAX_LINE_LENGTH } from "./lines";

const checks = ["WhitespaceCheck"];
const TAB_WIDTH = 4;
const LONG_LINE = new RegExp(`(?<![^\\n])[^\\n]{${MAX_LINE_LENGTH + 1},}`, "g");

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
    help:
      "A line is indented with spaces, or ends in a space or a tab. Ebuilds are indented with tabs. Whitespace " +
      "after a backslash also stops it from continuing the line, and inside a command that is reported as an error.",
    fixHelp: "Removes trailing whitespace, or indents with tabs. Fix-all leaves strings and here-documents alone.",
    example: { wrong: "src_install() {\n    dobin widget⟨space⟩\n}", right: "src_install() {\n\tdobin widget\n}" },
    reference: devmanualLink("ebuild-writing/file-format", "indenting-and-whitespace"),
    ebuild: (analysis) => [...leadingSpaces(analysis), ...trailingBlanks(analysis)],
  },
  {
    code: "WrongIndentFound",
    severity: "info",
    checks,
    needs: "text",
    help: "The indentation of a line has a space in front of a tab, where it cannot be seen. Indent with tabs only.",
    fixHelp: "Indents the line with tabs.",
    example: { wrong: "src_install() {\n\t⟨space⟩\tdobin widget\n}", right: "src_install() {\n\tdobin widget\n}" },
    reference: devmanualLink("ebuild-writing/file-format", "indenting-and-whitespace"),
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
    help: "The file has two or more empty lines in a row. Keep only one of them.",
    fixHelp: "Keeps one of the empty lines.",
    example: { wrong: 'SLOT="0"\n\n\nIUSE="doc"', right: 'SLOT="0"\n\nIUSE="doc"' },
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
    example: { wrong: 'LICENSE="MIT"\nSLOT="0"\n⟨empty line⟩', right: 'LICENSE="MIT"\nSLOT="0"' },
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
    help: "The last line of the file does not end in a newline, so tools that read line by line may drop it.",
    fixHelp: "Adds the newline.",
    example: { wrong: 'LICENSE="MIT"\nSLOT="0"⟨no newline⟩', right: 'LICENSE="MIT"\nSLOT="0"' },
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
    help:
      "The file has a character that only looks like a space, such as a no-break space pasted from a web page. Bash " +
      "treats it as part of a word. Replace it with a plain space.",
    fixHelp: "Replaces the character with a plain space.",
    example: {
      wrong: "src_install() {\n\tdodoc README⟨no-break space⟩NEWS\n}",
      right: "src_install() {\n\tdodoc README NEWS\n}",
    },
    reference: devmanualLink("ebuild-writing/file-format", "indenting-and-whitespace"),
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
    help:
      "The `EAPI` assignment is not followed by an empty line. By convention, one separates it from the rest of the " +
      "ebuild.",
    fixHelp: "Adds the empty line.",
    example: { wrong: "EAPI=8\ninherit cmake", right: "EAPI=8\n\ninherit cmake" },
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
    help:
      `A line is longer than ${MAX_LINE_LENGTH} characters, so break it into several. The rule allows long lines ` +
      "for `DESCRIPTION`, `KEYWORDS` and `IUSE`, and lines that consist mostly of one word or string.",
    example: {
      wrong:
        "src_configure() {\n" +
        "\teconf --disable-static --disable-updates --disable-werror --enable-shared --with-system-gadget --without-bundled-fonts --without-x\n" +
        "}",
      right:
        "src_configure() {\n\teconf --disable-static --disable-updates --disable-werror \\\n" +
        "\t\t--enable-shared --with-system-gadget --without-bundled-fonts --without-x\n}",
    },
    reference: devmanualLink("ebuild-writing/file-format", "indenting-and-whitespace"),
    ebuild: ({ source }) =>
      matchesIn(source.text, LONG_LINE)
        .filter((line) => isTooLong(line.text))
        .map(({ pos, end, text }) => ({
          span: { pos: pos + MAX_LINE_LENGTH, end },
          message: `The line has ${[...text].length} characters. Break it to stay within ${MAX_LINE_LENGTH}.`,
        })),
  },
];

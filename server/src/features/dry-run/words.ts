import { buildDirectoryOf } from "../../analysis/dry-run/environment";
import type { Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { identityVariables } from "../../pms/identity";
import { inSingleQuotes } from "../../shell/interpreter/requoting";
import { escapeDoubleQuoted, quoteWord } from "../../shell/quoting";
import { UNKNOWN_MARK } from "../../shell/unknown-mark";

const UNKNOWN_TEXT = "…";
const FOLDERS = { WORKDIR: "work", D: "image", T: "temp", FILESDIR: "files", DISTDIR: "distdir", HOME: "homedir" };
const WILDCARDS = /([?*+@!]\([^/]*\)|\[[^/]+?\]|[*?]+)/;
/** The dry run's own label for words that it cannot know. */
const PLACEHOLDER = /^<[\w -]+>$/;

/** A stretch of a word. What is not literal is a folder's variable, a wildcard or unknown text. */
interface Piece {
  readonly text: string;
  readonly isLiteral: boolean;
}

/** S as `${WORKDIR}/name`. Undefined when it is WORKDIR itself, or not plainly a folder in it. */
export function sourceFolderOf({ evaluation, identity }: Analysis): string | undefined {
  const text = evaluation.variable("S")?.text ?? (identity ? `\${WORKDIR}/${identityVariables(identity).P}` : "");
  return /^(\$\{WORKDIR\}(?:\/+[\w.+@-]+)+)\/*$/.exec(text)?.[1];
}

const foldersOf = memoize((analysis: Analysis) => {
  const root = buildDirectoryOf(analysis);
  const sources = sourceFolderOf(analysis)?.replace("${WORKDIR}", `${root}/${FOLDERS.WORKDIR}`);
  const names = new Map([
    ...(sources === undefined ? [] : [[sources, "S"] as const]),
    ...Object.entries(FOLDERS).map(([name, folder]) => [`${root}/${folder}`, name] as const),
    [root, "PORTAGE_BUILDDIR"],
  ]);
  const paths = [...names.keys()].map((path) => path.replace(/[^\w/-]/g, "\\$&")).join("|");
  return { names, pattern: new RegExp(`((?:${paths})(?![A-Za-z0-9.]|-\\d)|${UNKNOWN_MARK}+)`) };
});

function piecesOf(analysis: Analysis, text: string): Piece[] {
  const { names, pattern } = foldersOf(analysis);
  return text.split(pattern).flatMap((part, index): Piece[] => {
    if (index % 2 === 0) return part === "" ? [] : [{ text: part, isLiteral: true }];
    return [{ text: names.has(part) ? `\${${names.get(part)}}` : UNKNOWN_TEXT, isLiteral: false }];
  });
}

/** With the build's folders as `${S}`, `${D}` and the like, and unknown text as an ellipsis. */
export function shortText(analysis: Analysis, text: string): string {
  return piecesOf(analysis, text)
    .map((piece) => piece.text)
    .join("");
}

function quoted(pieces: readonly Piece[]): string {
  const written = (quote: (text: string) => string): string =>
    pieces.map(({ text, isLiteral }) => (isLiteral ? quote(text) : text)).join("");
  const literal = pieces.map(({ text, isLiteral }) => (isLiteral ? text : "_")).join("");
  if (quoteWord(literal) === literal) return written((text) => text);
  if (/\p{Cc}/u.test(literal)) return written(inSingleQuotes);
  const hasVariable = pieces.some(({ text, isLiteral }) => !isLiteral && text !== UNKNOWN_TEXT);
  return hasVariable || literal.includes("'") ? `"${written(escapeDoubleQuoted)}"` : `'${written((text) => text)}'`;
}

function quotedPattern(analysis: Analysis, pattern: string): string {
  if (PLACEHOLDER.test(pattern)) return pattern;
  return pattern
    .split(WILDCARDS)
    .map((part, index) => (part === "" || index % 2 === 1 ? part : quoted(piecesOf(analysis, part))))
    .join("");
}

/** The name and the arguments of a step as one would write them in an ebuild. An option keeps its value. */
export function writtenCommand(analysis: Analysis, { command, shown }: Step): string[] {
  const written: string[] = [];
  for (const [index, word] of shown.entries()) {
    const text = word === command[index] ? quoted(piecesOf(analysis, word)) : quotedPattern(analysis, word);
    const isValue = index > 1 && /^(?:-[A-Za-z]|--?[a-z][a-z.-]+)$/.test(shown[index - 1] ?? "") && !/^[-<]/.test(word);
    written.push(isValue ? `${written.pop()} ${text}` : text);
  }
  return written;
}

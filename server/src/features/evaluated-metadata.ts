import { METADATA_KEYS, type Analysis, type ComputedWord, type MetadataKey } from "../analysis/model";
import { baseName } from "../base/paths";
import { positionAt } from "../base/positions";
import { isSpecVariable, MAX_GROUP_DEPTH } from "../pms/dependency-spec";
import { cpvOf } from "../pms/identity";
import { PHASES } from "../pms/phases";
import { UNKNOWN_MARK } from "../shell/unknown-mark";

/** Half of a split editor. */
const WIDTH = 56;
const KEY_WIDTH = 13;
const INDENT = "    ";
const OPENS_GROUP = /^(\|\||\^\^|[^:]*\?)$/;

interface Row {
  readonly words: [ComputedWord, ...ComputedWord[]];
  readonly depth: number;
}

export function titleOf({ identity, repository, source }: Analysis): string {
  return identity && repository ? `${cpvOf(identity)}::${repository.name}` : baseName(source.path);
}

/** The text of "Show Evaluated Metadata": each key that has a value, and which eclass added what. */
export function describeMetadata(analysis: Analysis): string {
  const heading = [titleOf(analysis), ...reasonsForGaps(analysis)].map((line) => `# ${line.replace(/\s+/g, " ")}\n`);
  const sections = METADATA_KEYS.map((key) => {
    const lines = key === "DEFINED_PHASES" ? phaseLines(analysis) : valueLines(analysis, key);
    if (lines.length <= 1) return lines.map((line) => `${key.padEnd(KEY_WIDTH - 1)} ${line}\n`).join("");
    return `${key}\n${lines.map((line) => `${INDENT}${line}\n`).join("")}`;
  });
  return `${heading.join("")}\n${sections.join("")}`.replaceAll(UNKNOWN_MARK, "<unknown>");
}

function reasonsForGaps({ source, syntax, evaluation }: Analysis): string[] {
  const { problems, inherits, externalCommands, stoppedAt } = evaluation;
  const at = (offset: number, text: string): string => `Line ${positionAt(source, offset).line + 1}: ${text}`;
  return [
    ...syntax.problems.map(({ pos, message }) => at(pos, message)),
    ...problems.map(({ span, message }) => at(span.pos, message)),
    ...inherits.filter(({ eclass }) => !eclass).map(({ span, name }) => at(span.pos, `${name}.eclass was not found`)),
    ...externalCommands.map(({ span, name }) => at(span.pos, `${name} is not run, so its result is unknown`)),
    ...(stoppedAt ? [at(stoppedAt.span.pos, `stopped after ${stoppedAt.limit}`)] : []),
  ];
}

function phaseLines({ evaluation: { functions, metadata } }: Analysis): string[] {
  const defined = new Set(metadata.DEFINED_PHASES.words.map(({ text }) => text));
  const lines = PHASES.filter(({ name }) => defined.has(name.slice("src_".length))).map(({ name }) => {
    const { forwardsTo, eclass } = functions().get(name) ?? {};
    return eclass === undefined ? name : `${name.padEnd(KEY_WIDTH)}  # ${forwardsTo ?? `from ${eclass}.eclass`}`;
  });
  return metadata.DEFINED_PHASES.isKnown ? lines : [...lines, UNKNOWN_MARK];
}

function valueLines({ evaluation }: Analysis, key: MetadataKey): string[] {
  const value = evaluation.metadata[key];
  const shown = value.words.filter(({ text }, index, all) => text !== UNKNOWN_MARK || all[index - 1]?.text !== text);
  const rows = isSpecVariable(key) ? specificationRows(shown) : shown.map((word) => rowOf(word, 0));
  const lines: string[] = [];
  let author: string | undefined;
  for (const { words, depth } of rows) {
    const text = words.map((word) => word.text).join(" ");
    const rowAuthor = depth > 0 || text === ")" ? author : value.originOf(words[0]).eclass;
    const last = lines.at(-1);
    const fitsLast = last !== undefined && (key === "DESCRIPTION" || last.length + text.length < WIDTH);
    if (rowAuthor !== author) lines.push(`# from ${rowAuthor === undefined ? "the ebuild" : `${rowAuthor}.eclass`}`);
    if (rowAuthor === author && fitsLast && !isSpecVariable(key)) lines[lines.length - 1] = `${last} ${text}`;
    else lines.push(INDENT.repeat(depth) + text);
    author = rowAuthor;
  }
  return lines;
}

function rowOf(word: ComputedWord, depth: number): Row {
  return { words: [word], depth };
}

/** By words and not by the parser's tree, so that a malformed value is shown whole too. */
function specificationRows(words: readonly ComputedWord[]): Row[] {
  const rows: Row[] = [];
  let depth = 0;
  for (const word of words) {
    const [opening, last] = [rows.at(-2), rows.at(-1)];
    const previous = last?.words.at(-1)?.text ?? "";
    if (word.text === ")") depth = Math.max(depth - 1, 0);
    const endsGroupOfOne = word.text === ")" && opening?.words.at(-1)?.text === "(" && !/^[()]$/.test(previous);
    if (last && endsGroupOfOne) {
      opening.words.push(...last.words, word);
      rows.pop();
    } else if (last && (word.text === "(" ? OPENS_GROUP.test(previous) : [word.text, previous].includes("->"))) {
      last.words.push(word);
    } else {
      rows.push(rowOf(word, Math.min(depth, MAX_GROUP_DEPTH)));
    }
    if (word.text === "(") depth++;
  }
  return rows;
}

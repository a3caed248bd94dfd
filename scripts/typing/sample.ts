import { readFileSync } from "node:fs";
import { isEbuildTemplate } from "../../server/src/autogen/file-kinds";
import { sourceFromText } from "../../server/src/base/source-file";
import { filesBelow } from "../bench/subject";

export const KINDS = {
  ebuild: { pattern: /\.ebuild$/, lines: 300 },
  eclass: { pattern: /\.eclass$/, lines: 50 },
  template: { pattern: /\.tmpl$/, lines: 50 },
  "autogen.yaml": { pattern: /\/autogen\.yaml$/, lines: 50 },
  "metadata.xml": { pattern: /\/metadata\.xml$/, lines: 50 },
};
export type Kind = keyof typeof KINDS;

export interface Line {
  readonly path: string;
  readonly number: number;
  /** The file up to the end of the line's indentation. */
  readonly before: string;
  readonly text: string;
  /** The file from the line's end on. */
  readonly after: string;
}

const MAX_DRAWS_FOR_A_LINE = 200;

/** The Park-Miller generator: the same seed gives the same lines. */
function pickerOf(seed: number): <Item>(items: readonly Item[]) => Item | undefined {
  let state = seed;
  return (items) => items[(state = (state * 48271) % 2147483647) % items.length];
}

/** Those that keys alone can type: within a line, Tab accepts a suggestion. The two lines of a header are left out. */
export function linesOf(path: string): Line[] {
  const whole = readFileSync(path, "utf8");
  if (path.endsWith(".tmpl") && !isEbuildTemplate(sourceFromText(path, whole))) return [];
  return [...whole.matchAll(/(?<=^[ \t]*)(?!# Copyright|# Distributed)[!-~][ -~]*(?=\n)/gm)].map(
    ({ 0: text, index }) => {
      const before = whole.slice(0, index);
      return { path, number: before.split("\n").length, before, text, after: whole.slice(index + text.length) };
    },
  );
}

function isInFunction({ before }: Line): boolean {
  return before.lastIndexOf("() {\n") > before.lastIndexOf("\n}");
}

/**
 * The repositories take turns. A file is drawn and then one of its lines, so that long lists of crates weigh no more.
 * Of bash, every other line is from a function.
 */
export function sampleLines(repositories: readonly string[], kind: Kind, count: number, seed: number): Line[] {
  const pick = pickerOf(seed);
  const pools = repositories.map((root) => filesBelow(root, KINDS[kind].pattern)).filter((paths) => paths.length > 0);
  const isBash = ["ebuild", "eclass", "template"].includes(kind);
  const sample = new Map<string, Line>();
  for (let draw = 0; sample.size < count && draw < count * MAX_DRAWS_FOR_A_LINE; draw++) {
    const path = pick(pools[Math.floor(sample.size / 2) % pools.length] ?? []);
    const lines = path === undefined ? [] : linesOf(path);
    const line = pick(lines.filter((candidate) => !isBash || isInFunction(candidate) === (sample.size % 2 === 1)));
    if (line) sample.set(`${line.path}:${line.number}`, line);
  }
  return [...sample.values()];
}

/** What an editor closes by itself for the brackets and quotes that `text` leaves open, innermost first. */
export function closersOf(text: string): string {
  const pairs: Record<string, string> = { "(": ")", "[": "]", "{": "}", '"': '"', "'": "'" };
  const open: string[] = [];
  for (const character of text) {
    const closer = pairs[character];
    if (character === open[0]) open.shift();
    else if (closer) open.unshift(closer);
  }
  return open.join("");
}

import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import type { CompletionItem, CompletionList } from "vscode-languageserver-types";
import { installOnce, npmInstall } from "../editor/tool-cache";
import { startLspClient } from "../lsp-client";
import { closersOf, type Line } from "./sample";

/** VS Code's editor as a library, for its own scoring. */
const MONACO = "monaco-editor-core@0.52.2";
const LETTERS_TYPED = 3;
const WORD_START = /(?<!\w|\w[.+-])[A-Za-z_][\w+-]{3}/g;
/** For the server to count which names a repository uses. */
const WARM_UP_MS = 10_000;

type Scorer = (
  ...args: [pattern: string, low: string, start: number, word: string, low: string, start: number, options: object]
) => readonly number[] | undefined;

export interface Word {
  readonly line: Line;
  /** How much of the line is typed. */
  readonly typed: number;
}

export function wordsOf(line: Line): Word[] {
  return Array.from(line.text.matchAll(WORD_START), ({ index }) => ({ line, typed: index + LETTERS_TYPED }));
}

async function loadScorer(): Promise<Scorer> {
  const directory = installOnce(MONACO, (folder) => npmInstall(folder, "--ignore-scripts", MONACO));
  const filters = pathToFileURL(join(directory, "node_modules/monaco-editor-core/esm/vs/base/common/filters.js"));
  return ((await import(filters.href)) as { fuzzyScoreGracefulAggressive: Scorer }).fuzzyScoreGracefulAggressive;
}

/** Where each word stands in VS Code's list, counting from 0. Undefined if the list lacks it. */
export async function placesOf(
  words: readonly Word[],
  command: [string, ...string[]],
  repositories: readonly string[],
): Promise<(number | undefined)[]> {
  const score = await loadScorer();
  // A client that pulls its findings gets none unasked, which saves most of the time.
  const capabilities = { textDocument: { completion: { completionItem: { snippetSupport: true } }, diagnostic: {} } };
  const client = await startLspClient({ command, folder: repositories[0] ?? ".", capabilities });

  async function placeOf({ line, typed }: Word): Promise<number | undefined> {
    const indentation = line.before.slice(line.before.lastIndexOf("\n") + 1);
    const written = line.text.slice(0, typed);
    client.setText(line.path, line.before + written + closersOf(written) + line.after);
    const position = { line: line.number - 1, character: indentation.length + typed };
    const list = await client.ask<CompletionList | null>("completion", line.path, position);
    const sortKey = ({ sortText, label }: CompletionItem) => (sortText ?? label).toLowerCase();
    const shown = (list?.items ?? []).flatMap((item) => {
      const start = (item.textEdit && "range" in item.textEdit ? item.textEdit.range.start : position).character;
      const rest = (indentation + line.text).slice(start);
      const [pattern, name] = [rest.slice(0, position.character - start), item.filterText ?? item.label];
      const options = { firstMatchCanBeWeak: false, boostFullMatch: true };
      const [points] = score(pattern, pattern.toLowerCase(), 0, name, name.toLowerCase(), 0, options) ?? [];
      const isRight = rest.startsWith(name) && (name.endsWith("/") || !/^(\w|-[a-z])/i.test(rest.slice(name.length)));
      return points === undefined ? [] : { points, key: sortKey(item), isRight };
    });
    shown.sort((left, right) => right.points - left.points || (left.key < right.key ? -1 : 1));
    const place = shown.findIndex(({ isRight }) => isRight);
    return place < 0 ? undefined : place;
  }

  try {
    for (const root of repositories) {
      for (const word of words.filter(({ line }) => line.path.startsWith(root)).slice(0, 10)) await placeOf(word);
    }
    await sleep(WARM_UP_MS);
    const places = [];
    for (const word of words) {
      places.push(await placeOf(word));
      client.setText(word.line.path, word.line.before + word.line.text + word.line.after);
    }
    return places;
  } finally {
    client.stop();
  }
}

// Tests whose data a helper, or the project's own code, fetches from a fixed URL.

import type { SourceTree } from "../../../../distfiles/source-tree";
import { readPythonModule, type PythonFunction } from "../python-module";
import { isFixture, isTest } from "./plugins";
import { FAKES_THE_NETWORK } from "./selection";
import type { TestFiles } from "./test-files";

const DOWNLOADS = /\b(?:urlopen|urlretrieve|(?:requests|httpx)\.get|pooch\.retrieve)\(/;
const REMOTE_URL = /[(=,]f?["']https?:\/\/(?!localhost|127\.|0\.0\.0\.0|(?:www\.)?example\.)\w/;
const MOCKS = /\b(?:patch|monkeypatch|mocker)\b/;

/** The test files that call such a function. */
export function downloadingTestsOf(tree: SourceTree, files: TestFiles): string[] {
  const code = files.all.map(({ text }) => text).join("\n");
  if (FAKES_THE_NETWORK.test(code)) return [];
  const modules = new Set(files.all.flatMap(({ imports }) => imports.map(({ module }) => module.replaceAll(".", "/"))));
  const ownTexts = [...modules].flatMap((module) => tree.read(`${module}.py`) ?? tree.read(`src/${module}.py`) ?? []);
  const helpers = files.all.filter((file) => !files.tests.includes(file));
  const names = [...ownTexts, ...helpers.map(({ text }) => text)].flatMap(downloadersIn);
  if (names.length === 0) return [];
  const aliases = [...code.matchAll(/\b(\w+) as (\w+)/g)].flatMap(([, name = "", alias = ""]) =>
    names.includes(name) ? alias : [],
  );
  const all = withCallers(helpers.flatMap(({ functions }) => functions).filter(isPlain), [...names, ...aliases]);
  // A file that replaces something may well replace the download.
  return files.tests.flatMap(({ path, text }) => (callsAny(text, all) && !MOCKS.test(text) ? path : []));
}

function isPlain(candidate: PythonFunction): boolean {
  return candidate.classes.length === 0 && !isTest(candidate) && !isFixture(candidate);
}

function downloadersIn(text: string): string[] {
  if (!DOWNLOADS.test(text)) return [];
  const functions = readPythonModule(text).functions.filter(isPlain);
  const direct = functions.filter(({ code }) => DOWNLOADS.test(code())).map(({ name }) => name);
  const fetching = withCallers(functions, direct);
  return functions.filter(({ name, code }) => fetching.has(name) && REMOTE_URL.test(code())).map(({ name }) => name);
}

function withCallers(functions: readonly PythonFunction[], names: readonly string[]): Set<string> {
  const calls = functions.map(({ name, code }) => ({ name, called: calledIn(code()) }));
  const found = new Set(names);
  for (const known of found) for (const { name, called } of calls) if (called.has(known)) found.add(name);
  return found;
}

function callsAny(code: string, names: ReadonlySet<string>): boolean {
  return [...calledIn(code)].some((name) => names.has(name));
}

function calledIn(code: string): Set<string> {
  return new Set(code.match(/(?<![.\w])\w+(?=\()/g));
}

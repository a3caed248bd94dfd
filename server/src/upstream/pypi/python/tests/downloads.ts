// Tests that reach the Internet through a helper or through the project's own code.

import type { SourceTree } from "../../../../distfiles/source-tree";
import { readPythonModule, type PythonFunction } from "../python-module";
import { runtimeNamesOf, type Project } from "../project";
import { callsAny, withCallers } from "./calls";
import { isFixture, isTest } from "./plugins";
import { FAKES_THE_NETWORK } from "./selection";
import type { TestFiles } from "./test-files";

const DOWNLOADS = /\b(?:urlopen|urlretrieve|(?:requests|httpx)\.get|pooch\.retrieve)\(/;
const REMOTE_URL = /[(=,]f?["']https?:\/\/(?!localhost|127\.|0\.0\.0\.0|(?:www\.)?example\.)\w/;
const HTTP_CLIENTS = ["aiohttp", "httpx", "requests", "urllib3"];
const STANDS_IN =
  /[Mm]ock|monkeypatch|Fake|Stub|localhost|127\.0\.0\.1|httpbin|httpserver|aioresponses|aresponses|cassette/;
const MOCKS = /\b(?:patch|monkeypatch|mocker)\b/;

/** The test files that call such a function. */
export function downloadingTestsOf(tree: SourceTree, files: TestFiles): string[] {
  const { code } = files;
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

/** A client of a web service whose tests put nothing in the service's place can only be asking the real one. */
export function asksWebService({ metadata }: Project, { all }: TestFiles): boolean {
  const code = all.map(({ text }) => text.replace(/#.*/g, "")).join("\n");
  return (
    /\b(?:wrapper|client|SDK|bindings?|interface|library)\b.*\bAPI\b|\bAPI (?:wrapper|client)\b/i.test(
      metadata.summary ?? "",
    ) &&
    runtimeNamesOf(metadata).some((name) => HTTP_CLIENTS.includes(name)) &&
    !FAKES_THE_NETWORK.test(code) &&
    !STANDS_IN.test(code)
  );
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

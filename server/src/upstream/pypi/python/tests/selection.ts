// The tests that a distribution leaves out, and the options that pytest then needs.

import type { PythonFunction } from "../python-module";
import { withCallers } from "./calls";
import { isFixture, isTest, markersIn } from "./plugins";
import type { PytestSettings } from "./pytest-settings";
import type { TestFile, TestFiles } from "./test-files";

/** Paths or pytest's node ids, with the comment that explains them. */
export interface Exclusion {
  readonly reason: string;
  readonly items: readonly string[];
}

export interface Selection {
  readonly ignored: readonly Exclusion[];
  readonly deselected: readonly Exclusion[];
  /** For `epytest`, which is also to leave out the tests with these markers. */
  argumentsWithout(markers: readonly string[]): string[];
  /** Benchmarks that could not be left out still need their plugin. */
  readonly runsBenchmarks: boolean;
}

const NETWORK_NAME = /^(?:(?:requires?|needs?|uses?)_?)?(?:network|internet|online|remote_data|webtest)$/;
const OFFLINE_SWITCH =
  /["']((?:[A-Z]+_)*(?:(?:SKIP|NO|DISABLE|WITHOUT)_?(?:ONLINE|NETWORK|INTERNET)|OFFLINE)(?:_TESTS?)?)["']/;
const INSTALLS_WITH_PIP = /pip["'],\s*["']install["']/;
const FETCHES =
  /\b(?:urlopen|urlretrieve|(?:requests|httpx)\.(?:get|post|head))\(f?["']https?:\/\/(?!localhost|127\.|0\.0\.0\.0|\[|\{|%|["'])/;
export const FAKES_THE_NETWORK =
  /\b(?:responses|respx|requests_mock|httpx_mock|httpretty|vcr|pook|moto|mocket|betamax)\b/;
/** Options of the plugins for coverage, linting, reports and parallel runs. */
const UNWANTED_OPTION =
  /^(?:-n|--(?:(?:no-)?cov|flake|mypy|black|pylint|isort|ruff|pep8|pycodestyle|html|self-contained|numprocesses|dist|maxprocesses|benchmark|codspeed|random|instafail))/;
/** Of the other options, those that change which tests run, or how. */
const NEEDED_OPTION =
  /^(?:[^-]|-[kmp]|--(?:doctest|import-mode|ignore|deselect|pyargs|asyncio|ds|forked|disable-socket|allow|record|block))/;

export function selectionOf(
  files: TestFiles,
  settings: PytestSettings,
  doctests: readonly TestFile[],
  downloading: readonly string[],
): Selection {
  const { code } = files;
  const isBenchmark = ({ parameters, decorators }: PythonFunction): boolean =>
    parameters.includes("benchmark") && !decorators.some((text) => /parametrize\(.*["', ]benchmark["',]/.test(text));
  const hasOwnFixture = /def benchmark\(/.test(code);
  const benchmarks = testsWhere(files.tests, (test) => !hasOwnFixture && isBenchmark(test));
  const online = testsWhere(
    FAKES_THE_NETWORK.test(code) ? [] : files.tests.filter(({ text }) => FETCHES.test(text)),
    (test) =>
      FETCHES.test(test.code()) && !/patch|mock|raises/i.test([test.code(), test.parameters, test.decorators].join()),
  );
  const installers = new Set(files.tests.flatMap(testsRunningPip));
  const installing = testsWhere(files.tests, (test) => installers.has(test));
  const onlineDoctests = doctests.flatMap(({ path, functions }) => {
    const module = path.replace(/^(?:src|lib)\/|(?:\/__init__)?\.py$/g, "").replaceAll("/", ".");
    const isOnline = (text: string): boolean =>
      FETCHES.test(text) ||
      [...text.matchAll(/>>> .*getfixture\(["'](\w+)/g)].some(([, name = ""]) => NETWORK_NAME.test(name));
    return functions
      .filter((candidate) =>
        isOnline(
          candidate
            .code()
            .match(/>>> .*/g)
            ?.join("\n") ?? "",
        ),
      )
      .map(({ classes, name }) => `${path}::${[module, ...classes, name].join(".")}`);
  });
  const filled = (exclusions: Exclusion[]): Exclusion[] => exclusions.filter(({ items }) => items.length > 0);
  const runsBenchmarks =
    !hasOwnFixture && files.all.some(({ functions }) => functions.some((it) => isFixture(it) && isBenchmark(it)));
  const markers = markersIn(files);
  const isRegistered = runsBenchmarks || settings.words("markers").some((line) => /^benchmark\b/.test(line));
  const hasUnknownMarker = markers.has("benchmark") && !isRegistered;
  return {
    ignored: filled([
      { reason: "not part of the test suite", items: files.areUnusuallyNamed ? [] : files.strayFolders },
      { reason: "linters", items: files.areUnusuallyNamed ? [] : files.lintFiles },
      { reason: "benchmarks", items: benchmarks.wholeFiles },
      { reason: "Internet", items: [...new Set([...online.wholeFiles, ...installing.wholeFiles, ...downloading])] },
    ]),
    deselected: filled([
      { reason: "benchmarks", items: benchmarks.ids },
      { reason: "Internet", items: [...new Set([...online.ids, ...installing.ids, ...onlineDoctests])] },
    ]),
    argumentsWithout: (others) => [
      ...optionsFor(settings, [...[...markers].filter((name) => NETWORK_NAME.test(name)), ...others], hasUnknownMarker),
      ...(files.areUnusuallyNamed ? files.tests.map(({ path }) => path) : []),
    ],
    runsBenchmarks,
  };
}

/** Whether a file has pip install something, and no switch to keep it from that. */
export function runsPip({ text }: TestFile): boolean {
  return (
    INSTALLS_WITH_PIP.test(text) &&
    /\bsubprocess\b/.test(text) &&
    !/--no-index|\bmock\b|monkeypatch/.test(text) &&
    !OFFLINE_SWITCH.test(text)
  );
}

/** Those that do so themselves, or through a function or fixture of their file. */
export function testsRunningPip(file: TestFile): PythonFunction[] {
  const functions = runsPip(file) ? file.functions : [];
  const names = withCallers(
    functions,
    functions.flatMap(({ name, code }) => (INSTALLS_WITH_PIP.test(code()) ? name : [])),
  );
  return functions.filter((test) => isTest(test) && [test.name, ...test.parameters].some((name) => names.has(name)));
}

export function offlineSwitchesOf({ all }: TestFiles): string[] {
  const lines = all.flatMap(({ text }) => text.split("\n").filter((line) => /environ|getenv/.test(line)));
  const read = lines.filter((line) => !/setenv|\] *=[^=]|patch/.test(line));
  return [...new Set(read.flatMap((line) => OFFLINE_SWITCH.exec(line)?.[1] ?? []))].sort();
}

function testsWhere(
  files: readonly TestFile[],
  matches: (test: PythonFunction) => boolean,
): { wholeFiles: string[]; ids: string[] } {
  const [wholeFiles, ids]: [string[], string[]] = [[], []];
  for (const { path, functions } of files) {
    const tests = functions.filter(isTest);
    const matching = tests.filter(matches);
    if (matching.length > 0 && matching.length === tests.length) wholeFiles.push(path);
    else ids.push(...matching.map(({ classes, name }) => [path, ...classes, name].join("::")));
  }
  return { wholeFiles, ids };
}

/** `hasUnknownMarker` is set when a marker belongs to a plugin that is not loaded, which strict settings refuse. */
function optionsFor(settings: PytestSettings, unwantedMarkers: readonly string[], hasUnknownMarker: boolean): string[] {
  const { options, keys } = settings;
  const hasUnwanted = options.some(
    ([name = ""]) => UNWANTED_OPTION.test(name) || (hasUnknownMarker && /^--strict(?:-markers)?$/.test(name)),
  );
  const lenience = [
    ...(keys.some((key) => /^strict(?:_markers)?$/.test(key)) ? ["-o", "strict_markers=False"] : []),
    ...(settings.words("filterwarnings").includes("error") ? ["-W", "ignore::pytest.PytestUnknownMarkWarning"] : []),
  ];
  const upstream = options
    .findLast(([name = ""]) => name.startsWith("-m"))
    ?.join(" ")
    .replace(/^-m[ =]?/, "");
  const excluded = unwantedMarkers.filter((name) => !upstream?.includes(`not ${name}`));
  // A later -m replaces an earlier one.
  const expression = [
    ...(upstream ? [/\bor\b/.test(upstream) ? `(${upstream})` : upstream] : []),
    ...excluded.map((name) => `not ${name}`),
  ];
  const kept = options.filter(
    ([name = ""]) => NEEDED_OPTION.test(name) && !(excluded.length > 0 && name.startsWith("-m")),
  );
  return [
    ...(hasUnwanted ? ["-o", "addopts=", ...kept.flat()] : []),
    ...(hasUnknownMarker ? lenience : []),
    ...(keys.includes("required_plugins") ? ["-o", "required_plugins="] : []),
    ...(excluded.length > 0 ? ["-m", expression.join(" and ")] : []),
  ];
}

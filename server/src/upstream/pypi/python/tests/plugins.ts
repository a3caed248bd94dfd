// pytest's plugins, and what in a test suite shows that it needs one.

import { wordsOf } from "../../../../repository/line-files";
import type { PythonFunction } from "../python-module";
import type { PytestSettings } from "./pytest-settings";
import type { TestFiles } from "./test-files";

/** Words separated by spaces. */
interface Signs {
  readonly fixtures?: string;
  readonly markers?: string;
  /** How its settings and options start. */
  readonly settings?: string;
  /** Other plugins that have to be loaded with it. */
  readonly uses?: string;
}

export const XDIST = "pytest-xdist";

const PLUGINS: Readonly<Record<string, Signs>> = {
  anyio: { fixtures: "anyio_backend anyio_backend_name free_tcp_port", markers: "anyio", settings: "anyio_mode" },
  "http-snapshot": { fixtures: "http_snapshot snapshot_httpx_client snapshot_async_httpx_client" },
  hypothesis: { settings: "--hypothesis-" },
  "inline-snapshot": { settings: "--inline-snapshot" },
  pyfakefs: { fixtures: "fs fs_class fs_module fs_session" },
  "pytest-aiohttp": { fixtures: "aiohttp_client aiohttp_server aiohttp_raw_server", uses: "pytest-asyncio" },
  "pytest-asyncio": { fixtures: "event_loop unused_tcp_port", markers: "asyncio", settings: "asyncio_ --asyncio-" },
  "pytest-benchmark": {},
  "pytest-console-scripts": { fixtures: "script_runner" },
  "pytest-datadir": { fixtures: "datadir shared_datadir original_datadir" },
  "pytest-datafiles": { fixtures: "datafiles", markers: "datafiles" },
  "pytest-django": {
    fixtures: "admin_client admin_user django_user_model live_server rf transactional_db db settings client",
    markers: "django_db",
    settings: "django_ DJANGO_ --ds",
  },
  "pytest-env": { settings: "env" },
  "pytest-forked": { markers: "forked", settings: "--forked" },
  "pytest-freezer": { fixtures: "freezer", markers: "freeze_time" },
  "pytest-httpbin": { fixtures: "httpbin httpbin_secure httpbin_both httpbin_ca_bundle" },
  "pytest-httpserver": { fixtures: "httpserver httpserver_ipv4 make_httpserver" },
  "pytest-httpx": { fixtures: "httpx_mock", markers: "httpx_mock" },
  "pytest-mock": { fixtures: "mocker class_mocker module_mocker session_mocker", settings: "mock_" },
  "pytest-order": { markers: "order" },
  "pytest-qt": { fixtures: "qtbot qapp qtlog qtmodeltester", settings: "qt_" },
  "pytest-recording": { markers: "vcr", settings: "--record-mode --block-network" },
  "pytest-regressions": {
    fixtures: "data_regression file_regression num_regression image_regression dataframe_regression",
    uses: "pytest-datadir",
  },
  "pytest-rerunfailures": { markers: "flaky", settings: "--reruns" },
  "pytest-socket": { fixtures: "socket_enabled socket_disabled", settings: "--disable-socket --allow-hosts" },
  "pytest-subprocess": { fixtures: "fp fake_process" },
  "pytest-subtests": { fixtures: "subtests" },
  "pytest-textual-snapshot": { fixtures: "snap_compare", uses: "syrupy" },
  "pytest-timeout": { markers: "timeout", settings: "timeout --timeout" },
  "pytest-trio": { fixtures: "nursery autojump_clock mock_clock", markers: "trio", settings: "trio_" },
  [XDIST]: { fixtures: "worker_id testrun_uid", markers: "xdist_group", settings: "-n --numprocesses --dist" },
  "requests-mock": { fixtures: "requests_mock" },
  respx: { fixtures: "respx_mock", markers: "respx" },
  syrupy: { fixtures: "snapshot", settings: "--snapshot-" },
  "time-machine": { fixtures: "time_machine", markers: "time_machine" },
};

/** Plugins with the same fixtures or markers as one above, which they replace where upstream names them. */
const ALTERNATIVES: Readonly<Record<string, readonly string[]>> = {
  syrupy: ["pytest-snapshot", "snapshottest"],
  "pytest-django": ["pytest-flask"],
  "pytest-freezer": ["pytest-freezegun"],
  "pytest-httpserver": ["pytest-localserver"],
  "pytest-order": ["pytest-ordering"],
  "pytest-recording": ["pytest-vcr"],
  "pytest-rerunfailures": ["flaky"],
};

const BUILT_IN_FIXTURES = wordsOf(
  "self cls request cache capfd capfdbinary caplog capsys capsysbinary capteesys doctest_namespace monkeypatch " +
    "pytestconfig pytester testdir record_property record_testsuite_property record_xml_attribute recwarn " +
    "tmp_path tmp_path_factory tmpdir tmpdir_factory benchmark",
);

const KNOWN_FIXTURES = Object.values(PLUGINS).flatMap(({ fixtures }) => wordsOf(fixtures));
/** Fixtures whose names a test may as well give to a mock. */
const COMMON_WORD = /^(?:fs|fp|db|rf|client|settings|snapshot|datadir)$/;
const FIXTURE_DECORATOR = /^[\w.]*fixture/;
/** By `pytestmark`, a mark that is kept in a variable, or `pytest_generate_tests`. */
const PARAMETRISED_FROM_AFAR = /(?<!@pytest\.mark|@mark)\.parametrize\(\s*("[\w, ]+"|'[\w, ]+'|[[(][\w\s"',]+[\])])/g;

export function isPytestPlugin(name: string): boolean {
  return (
    name.startsWith("pytest-") || Object.hasOwn(PLUGINS, name) || Object.values(ALTERNATIVES).flat().includes(name)
  );
}

/** Whether it is known here which fixtures the plugin has. */
export function isKnownPlugin(name: string): boolean {
  return Object.hasOwn(PLUGINS, name);
}

export function pluginsUsedBy(name: string): string[] {
  return isKnownPlugin(name) ? wordsOf(PLUGINS[name]?.uses) : [];
}

export function isFixture({ decorators }: PythonFunction): boolean {
  return decorators.some((text) => FIXTURE_DECORATOR.test(text));
}

export function isTest(candidate: PythonFunction): boolean {
  return candidate.name.startsWith("test") && !isFixture(candidate);
}

export function markersIn({ all }: TestFiles): Set<string> {
  return new Set(all.flatMap(({ text }) => [...text.matchAll(/\bmark\.(\w+)/g)].map(([, name = ""]) => name)));
}

export interface PluginUse {
  readonly plugins: readonly string[];
  /** Taken by tests, and neither defined by the suite nor known here. */
  readonly unknownFixtures: readonly string[];
}

export function pluginUseOf(
  files: TestFiles,
  settings: PytestSettings,
  isDeclared: (name: string) => boolean,
): PluginUse {
  const fixtures = foreignFixturesOf(files);
  const markers = markersIn(files);
  const ownMarkers = settings.words("markers").map((line) => /^\w*/.exec(line)?.[0]);
  const given = [...settings.keys, ...settings.options.map(([name = ""]) => name)];
  const plugins = Object.entries(PLUGINS).flatMap(([name, signs]) => {
    const isUsed =
      wordsOf(signs.fixtures).some((fixture) => fixtures.has(fixture)) ||
      wordsOf(signs.markers).some(
        (marker) => markers.has(marker) && (isDeclared(name) || !ownMarkers.includes(marker)),
      ) ||
      wordsOf(signs.settings).some((start) => given.some((setting) => setting.startsWith(start)));
    if (!isUsed || (name === "pytest-django" && !isDeclared(name) && !/django/i.test(files.code))) return [];
    return isDeclared(name) ? name : (ALTERNATIVES[name]?.find(isDeclared) ?? name);
  });
  const known = plugins.flatMap((name) => wordsOf(PLUGINS[name]?.fixtures));
  // A plugin has more fixtures than are listed here, and mostly names them alike.
  const isExplained = (fixture: string): boolean =>
    known.some((other) => other.split("_")[0] === fixture.split("_")[0]);
  return { plugins, unknownFixtures: [...fixtures].filter((fixture) => !isExplained(fixture)) };
}

/** The parameters of tests and fixtures that nothing in the suite supplies. */
function foreignFixturesOf({ all, code }: TestFiles): Set<string> {
  const functions = all.flatMap((file) => file.functions);
  const supplied = new Set([
    ...BUILT_IN_FIXTURES,
    ...functions.filter((candidate) => candidate.decorators.length > 0 && !isTest(candidate)).map(({ name }) => name),
    ...all.flatMap(({ imports }) => imports.flatMap(({ members }) => members)),
    ...[...code.matchAll(/^(\w+) = |fixture\(.*\bname=["'](\w+)/gm)].map(([, assigned, named]) => assigned ?? named),
    ...[...code.matchAll(PARAMETRISED_FROM_AFAR)].flatMap(([, names = ""]) => namesIn(names)),
  ]);
  const taken = functions.filter((candidate) => isTest(candidate) || isFixture(candidate)).flatMap(fixturesTakenBy);
  return new Set(taken.filter((name) => !supplied.has(name)));
}

function fixturesTakenBy(taker: PythonFunction): string[] {
  const { parameters, decorators } = taker;
  const marked = decorators.flatMap((text) => namesIn(/usefixtures\((.*)/.exec(text)?.[1] ?? ""));
  const parametrised = decorators.filter((text) => /parametrize|given/.test(text)).flatMap(namesIn);
  // Any other decorator, such as `patch`, may pass arguments itself.
  const isPlain = decorators.every((text) => /^(?:pytest\.)?mark\.(?!parametrize\([^"'[(])/.test(text));
  const isCertain = (name: string): boolean =>
    (isPlain && isTest(taker)) || (KNOWN_FIXTURES.includes(name) && (isFixture(taker) || !COMMON_WORD.test(name)));
  return [...parameters.filter((name) => !parametrised.includes(name) && isCertain(name)), ...marked];
}

function namesIn(text: string): string[] {
  return text.match(/\w+/g) ?? [];
}

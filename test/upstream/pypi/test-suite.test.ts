import { describe, expect, it } from "vitest";
import { pythonPackage, type Published } from "../../support/python-index";
import { generate, packaged, setUp } from "./support";

const PASSING = "def test_a(): pass\n";
const TREE = packaged("cog", "gear", "hypothesis", "pyyaml", "pytest-mock", "pytest-asyncio", "pytest-xdist");
const withTests = (files: Published["files"], requires: string[] = [], tree = {}) =>
  generate(
    { files: { "tests/test_a.py": PASSING, ...files }, requires },
    { dependencies: false },
    { ...TREE, ...tree },
  );
const devGroup = (...names: string[]) => ({ "requirements-dev.txt": names.join("\n") });
const arrayIn = (ebuild: string, name: string) =>
  new RegExp(`^${name}=\\(\\n([^]*?)\\n\\)`, "m").exec(ebuild)?.[1]!.trim().split("\n\t");

describe("the runner", () => {
  it("puts a test extra under a declared flag", async () => {
    const result = await generate({
      requires: ['pytest; extra == "test"'],
      files: { "tests/test_a.py": "def test_a(): pass" },
    });
    const { IUSE, BDEPEND } = result.evaluate().metadata;
    expect([IUSE.words.some(({ text }) => text === "test"), BDEPEND.text.trim()]).toEqual([
      true,
      "test? ( dev-python/pytest )",
    ]);
    expect([result.field("RDEPEND"), result.field("RESTRICT")]).toEqual([undefined, undefined]);
  });

  it("invents no plugin for `import pytest` where pytest is not packaged", async () => {
    const { generate, server } = await setUp({ files: { "tests/test_a.py": `import pytest\n${PASSING}` } }, {}, []);
    const { ebuild } = await generate();
    expect(ebuild).toContain("distutils_enable_tests pytest");
    expect(ebuild + server.requests.map(({ path }) => path).join()).not.toContain("pytest-py");
  });

  it("lists plugins and other needs, without linters, pins and what RDEPEND has", async () => {
    const requires = [
      "cog",
      ...["pytest", "pytest-cov", "ruff", "cog", "gear==2.1"].map((name) => `${name}; extra == "tests"`),
    ];
    const files = { "tests/test_a.py": "def test_a(mocker): pass", "pytest.ini": "[pytest]\naddopts = --cov\n" };
    const { field, ebuild } = await generate({ requires, files }, { dependencies: false });
    expect([field("BDEPEND"), field("EPYTEST_PLUGINS"), field("RESTRICT")]).toEqual([
      "test? ( >=gear-2.1[U] )",
      "( pytest-mock )",
      undefined,
    ]);
    expect(ebuild).toContain("distutils_enable_tests pytest\n\npython_test() {\n\tepytest -o addopts=\n}");
  });

  it("runs unittest, and declares the flag that the eclass would not", async () => {
    const release = { requires: ['gear; extra == "test"'], files: { "tests/test_a.py": "import unittest, gear" } };
    const { field, ebuild } = await generate(release, { dependencies: false });
    expect([field("IUSE"), field("RESTRICT")]).toEqual(["test", "!test? ( test )"]);
    expect(ebuild).toMatch(/distutils_enable_tests unittest[^]*eunittest -s tests/);
  });

  it("is upstream's script, with a TODO", async () => {
    const { ebuild } = await withTests({ "runtests.py": "" });
    expect(ebuild).toMatch(/# TODO: upstream runs its tests with runtests.py[^]*"\$\{EPYTHON\}" runtests.py \|\| die/);
  });

  it.each([
    { "tox.ini": "[testenv]\nsetenv =\n  DJANGO_SETTINGS_MODULE=tests.settings\n  TZ=$(id)" },
    { "tests/settings.py": "INSTALLED_APPS = []" },
  ])("is Django's, with the settings of %j", async (files) => {
    const tests = { "runtests.py": "", "tests/test_a.py": "from django.test import TestCase" };
    const { ebuild, field, warnings } = await withTests({ ...tests, ...files }, ["django"], packaged("django"));
    expect(ebuild).toContain('{\n\tlocal -x DJANGO_SETTINGS_MODULE=tests.settings\n\t"${EPYTHON}" -m django test ');
    expect([field("IUSE"), field("BDEPEND"), warnings]).toEqual(["test", "test? ( django[U] )", []]);
  });

  it("runs the installed copy of tests that are beside an extension", async () => {
    const inside = { "widget/__init__.py": "", "widget/tests/__init__.py": "", "widget/tests/test_a.py": PASSING };
    const { ebuild } = await withTests({
      "setup.py": "setup(ext_modules=[])",
      "tests/test_a.py": undefined,
      ...inside,
    });
    expect(ebuild).toContain("\trm -rf widget || die\n\tepytest --pyargs widget\n");
  });

  it("is a TODO where such tests are not installed", async () => {
    const inside = { "widget/__init__.py": "", "widget/tests/__init__.py": "", "widget/tests/test_a.py": PASSING };
    const { ebuild } = await generate({
      files: { "setup.py": "setup(ext_modules=[], packages=['widget'])", ...inside },
    });
    expect(ebuild).toContain("# TODO: the tests are inside widget");
  });

  it("is a TODO where the folder holds no test that is found", async () => {
    const { ebuild } = await generate({ files: { "tests/check_a.py": "assert True" } });
    expect(ebuild).toContain("# TODO: neither pytest nor unittest would find a test in tests/");
  });

  it("tests the built extension, not the sources", async () => {
    const { ebuild } = await withTests({ "setup.py": "setup(ext_modules=[])", "widget/__init__.py": "" });
    expect(ebuild).toContain("\trm -rf widget || die\n\tepytest\n");
  });
});

describe("what the tests need", () => {
  it("includes an undeclared hypothesis, as a plugin that the eclass depends on", async () => {
    const result = await withTests({ "tests/test_a.py": `import hypothesis\n${PASSING}` });
    expect([result.field("EPYTEST_PLUGINS"), result.warnings]).toEqual(["( hypothesis )", []]);
    expect(result.evaluate().metadata.BDEPEND.text).toContain("dev-python/hypothesis");
  });

  it("names a plugin in BDEPEND where the eclass has no list of them", async () => {
    const tree = { "/o/eclass/python-utils-r1.eclass": "_PYTHON_ALL_IMPLS=( python3_12 )" };
    const eclass = { "/o/eclass/distutils-r1.eclass": "distutils_enable_tests() { :; }" };
    const { field } = await withTests({ "tests/test_a.py": "def test_a(mocker): pass" }, [], { ...tree, ...eclass });
    expect([field("EPYTEST_PLUGINS"), field("BDEPEND")]).toEqual([undefined, "test? ( pytest-mock[U] )"]);
  });

  it("has pytest-xdist as a switch, not a plugin", async () => {
    const { field } = await withTests({}, ['pytest-xdist>=3; extra == "test"']);
    expect(["EPYTEST_XDIST", "EPYTEST_PLUGINS", "BDEPEND"].map((name) => field(name))).toEqual(["1", "()", undefined]);
  });

  it.each([
    ["@pytest.mark.asyncio\nasync def test_a(mocker): pass", "( pytest-{asyncio,mock} )"],
    ["@pytest.fixture\ndef mocker(): pass\ndef test_a(mocker): pass", "()"],
    ["@pytest.mark.parametrize('mocker', [1])\ndef test_a(mocker): pass", "()"],
    ["def test_a(subtests, tmp_path): pass", "()"],
  ])("has the plugins of %j", async (code, plugins) => {
    const { field, warnings } = await withTests({ "tests/test_a.py": code });
    expect([field("EPYTEST_PLUGINS"), warnings]).toEqual([plugins, []]);
  });

  const tested = (code: string) => ({ "tests/test_a.py": `${code}\n${PASSING}` });
  it.each<[string, Published["files"], string | undefined]>([
    ["a module of another name", tested("import os, yaml"), "pyyaml[U]"],
    ["a helper's import", { ...tested("from . import util"), "tests/util.py": "import cog" }, "cog[U]"],
    ["the tests' package", { "tests/__init__.py": "import cog" }, "cog[U]"],
    ["the project under src/python", { ...tested("import cam"), "src/python/cam/__init__.py": "" }, undefined],
    ["a helper", { ...tested("import cog"), "tests/cog.py": "" }, undefined],
    ["a string", tested('"""\nimport cog\n"""'), undefined],
    ["a type's import", tested("if TYPE_CHECKING:\n  import cog"), undefined],
    ["an import that may fail", tested("try:\n  import cog\nexcept ImportError:\n  cog = None"), undefined],
    ["an import that fails anew", tested("try:\n  import cog\nexcept ImportError:\n  raise Error()"), "cog[U]"],
    ["a skip for a package at hand", { ...tested("pytest.importorskip('cog')"), ...devGroup("cog") }, "cog[U]"],
    ["a skip for a missing one", { ...tested("pytest.importorskip('cam')"), ...devGroup("cam") }, undefined],
    [
      "a module that a fixture is named after",
      { ...tested("pytest.importorskip('cog')"), "tests/apps/cog.py": "", ...devGroup("cog") },
      "cog[U]",
    ],
    ["tox.ini", { "tox.ini": "[testenv]\ndeps =\n  cog>=1\n  py38: gear\n  coverage\n" }, ">=cog-1[U]"],
    [
      "a dependency group",
      {
        "pyproject.toml": '[dependency-groups]\ntest = [{include-group = "a"}]\na = ["cog"]\ndocs = ["gear"]',
        "setup.py": "",
      },
      "cog[U]",
    ],
    [
      "a list with a line for each Python",
      { ...tested("import cog"), ...devGroup('cog<1; python_version < "3.9"', 'cog>=1; python_version >= "3.9"') },
      ">=cog-1[U]",
    ],
    [
      "a frozen environment",
      { ...tested("import cog"), "requirements-test.txt": "cog==1\ngear==1\npluggy==1" },
      "cog[U]",
    ],
    [
      "a plugin of the project's own",
      {
        "tests/test_b.py": "def test_b(cam): pass",
        "pytest.ini": "[pytest]\naddopts = -p widget.aids",
        "widget/aids.py": "import cog\n@fixture\ndef cam(): pass",
      },
      "cog[U]",
    ],
    [
      "a folder that skips itself",
      { "tests/cam/__init__.py": "pytest.importorskip('cam')", "tests/cam/test_b.py": "import cam" },
      undefined,
    ],
    ["a list that an example needs", { "examples/test_b.py": "import cam", "requirements-test.txt": "cam" }, undefined],
    ["Python's own test package", tested("from test import support"), "test[U]"],
    ["what the project imports too", { ...tested("import widget, cam"), "widget.py": "import cam" }, undefined],
  ])("follows from %s", async (_, files, atoms) => {
    const { field, warnings } = await withTests(files, [], packaged("test"));
    expect([field("BDEPEND"), warnings]).toEqual([atoms && `test? ( ${atoms} )`, []]);
  });

  it("costs no Python where the tests can do without it", async () => {
    const files = { ...tested("pytest.importorskip('cog')"), ...devGroup("cog") };
    const older = (name: string) => ({ [`/m/dev-python/${name}/${name}-1.ebuild`]: pythonPackage("python3_12") });
    const alone = await withTests(files, [], older("cog"));
    expect([alone.field("PYTHON_COMPAT"), alone.field("BDEPEND")]).toEqual(["( python3_{12..14} )", undefined]);
    expect((await withTests(files, ["gear"], { ...older("cog"), ...older("gear") })).field("BDEPEND")).toContain("cog");
  });

  it("leaves out a missing tool that only tox names, with a warning", async () => {
    const { ebuild, warnings } = await withTests({ "tox.ini": "[testenv]\ndeps = cam" });
    expect(ebuild).not.toMatch(/cam|TODO/);
    expect(warnings).toEqual([expect.stringContaining("cam is left out")]);
  });

  it("is never generated from a name that was only guessed", async () => {
    const { ebuilds, ebuild } = await generate([{ files: tested("import cam") }, { name: "cam" }]);
    expect(ebuilds).toEqual(["widget-1.0"]);
    expect(ebuild).toContain('# TODO: find the packages of "cam"');
  });
});

describe("the tests that are left out", () => {
  const others = { "tests/test_b.py": PASSING, "tests/test_c.py": PASSING };
  const needsCam = ['cam; extra == "test"'];

  it("are those that take the benchmark fixture", async () => {
    const { ebuild, field } = await withTests({
      "tests/test_a.py": `${PASSING}class TestB:\n  def test_speed(self, benchmark): pass`,
      "tests/test_speed.py": "def test_speed(benchmark): pass",
    });
    expect(arrayIn(ebuild, "EPYTEST_DESELECT")).toEqual(["# benchmarks", "tests/test_a.py::TestB::test_speed"]);
    expect(arrayIn(ebuild, "EPYTEST_IGNORE")).toEqual(["# benchmarks", "tests/test_speed.py"]);
    expect(field("EPYTEST_PLUGINS")).toBe("()");
  });

  it("need no plugin for the benchmark marker, even under strict settings", async () => {
    const { ebuild, field } = await withTests({
      "tests/test_b.py": "@pytest.mark.benchmark\ndef test_speed(benchmark): pass",
      "pytest.ini": "[pytest]\naddopts = --strict-markers\nfilterwarnings = error",
    });
    expect(field("EPYTEST_PLUGINS")).toBe("()");
    expect(ebuild).toContain("epytest -o addopts= -W ignore::pytest.PytestUnknownMarkWarning\n");
  });

  it("are those with the marker of a project that is not packaged", async () => {
    const files = { "tests/conftest.py": "MARKS = [pytest.mark.cam]\ndef app():\n  import cam" };
    const { ebuild, warnings } = await withTests(files, needsCam);
    expect([/epytest.*/.exec(ebuild)?.[0], warnings]).toEqual(["epytest -m 'not cam'", []]);
  });

  it("are those whose helper names an unpackaged project that tox installs", async () => {
    const { ebuild } = await withTests({
      ...others,
      "tox.ini": "[testenv]\ndeps = cam-shaft\ncommands = pytest",
      "tests/server.py": "# served by cam-shaft",
      "tests/test_a.py": `import server\n${PASSING}`,
    });
    expect(arrayIn(ebuild, "EPYTEST_IGNORE")).toEqual(["# dev-python/cam-shaft is not packaged", "tests/test_a.py"]);
  });

  it("are those whose data the project downloads, and all if that is most of them", async () => {
    const files = {
      "widget/__init__.py": "",
      "widget/data.py": "def get(url): urlopen(url)\ndef sample(name): get('https://cog.test/' + name)",
      "tests/test_a.py": "from widget.data import sample as load\ndef test_a(): load('a')",
    };
    const [few, most] = [await withTests({ ...files, ...others }), await withTests(files)];
    expect(arrayIn(few.ebuild, "EPYTEST_IGNORE")).toEqual(["# Internet", "tests/test_a.py"]);
    expect([few.field("RESTRICT"), most.field("RESTRICT"), most.field("PROPERTIES")]).toEqual([
      undefined,
      "test",
      "test_network",
    ]);
  });

  it("are the doctests of a module that needs an unpackaged project", async () => {
    const files = {
      "pytest.ini": "[pytest]\naddopts = --cov --doctest-modules --doctest-glob=\\*.rst",
      "widget/extra.py": "import cam\n'>>> 1'",
    };
    const { ebuild } = await withTests(files, needsCam);
    expect(arrayIn(ebuild, "EPYTEST_IGNORE")).toEqual(["# dev-python/cam is not packaged", "widget/extra.py"]);
    expect(ebuild).toContain(" '--doctest-glob=*.rst'\n");
  });

  it("cannot be those of a fixture that takes it, so they get the plugin", async () => {
    const { field } = await withTests({ "tests/conftest.py": "@pytest.fixture\ndef timer(benchmark): pass" });
    expect(field("EPYTEST_PLUGINS")).toBe("( pytest-benchmark )");
  });

  it("are those that reach the Internet", async () => {
    const { ebuild } = await withTests({
      "tests/test_a.py": `${PASSING}def test_b():\n  urlopen("https://example.org")`,
      "tests/test_b.py": "@pytest.mark.network\ndef test_a(): pass",
      "tests/test_c.py": "@skipIf('SKIP_ONLINE' in os.environ, '')\ndef test_a(): pass",
    });
    expect(arrayIn(ebuild, "EPYTEST_DESELECT")).toEqual(["# Internet", "tests/test_a.py::test_b"]);
    expect(ebuild).toContain("\tlocal -x SKIP_ONLINE=1\n\tepytest -m 'not network'\n");
  });

  it("are those that run pip, unless a switch keeps them off the network", async () => {
    const code = 'import subprocess\ndef build(): subprocess.run(["pip", "install", "cog"])\ndef test_b(): build()\n';
    const { ebuild, warnings } = await withTests({
      "tests/test_a.py": code + PASSING,
      "tests/test_b.py": `${code}SKIPS = "SKIP_ONLINE" in os.environ`,
    });
    expect([arrayIn(ebuild, "EPYTEST_DESELECT"), warnings]).toEqual([["# Internet", "tests/test_a.py::test_b"], []]);
  });

  it("are those that run a linter, and those outside stestr's folder", async () => {
    const { ebuild, field } = await withTests({
      ".stestr.conf": "[DEFAULT]\ntest_path=${OS_TEST_PATH:-./tests}",
      "tests/test_style.py": `import flake8\n${PASSING}`,
      "widget/functional/test_cloud.py": `import cog\n${PASSING}`,
    });
    expect(arrayIn(ebuild, "EPYTEST_IGNORE")?.filter((line) => !line.startsWith("#"))).toEqual([
      "widget/functional",
      "tests/test_style.py",
    ]);
    expect(field("BDEPEND")).toBeUndefined();
  });

  it.each([
    [PASSING, "test_network"],
    [`from unittest import mock\n${PASSING}`, undefined],
  ])("are all those of a web service's client that has only %j", async (code, properties) => {
    const release = {
      fields: { Summary: "A wrapper for the Cog API" },
      requires: ["requests"],
      files: { "tests/test_a.py": code },
    };
    expect((await generate(release, {}, packaged("requests"))).field("PROPERTIES")).toBe(properties);
  });

  it("are those of a stray folder that has only a conftest.py", async () => {
    const { ebuild } = await withTests({ "benchmarking/conftest.py": "def pytest_benchmark_update_json(): pass" });
    expect(arrayIn(ebuild, "EPYTEST_IGNORE")).toContain("benchmarking");
  });

  it("are the few files that need a package that is missing", async () => {
    const files = {
      ...others,
      "tests/test_a.py": `import widget.cam\n${PASSING}`,
      "widget/cam.py": "import cam",
      "widget/__init__.py": "",
    };
    const { ebuild, field, warnings } = await withTests(files, needsCam);
    expect(arrayIn(ebuild, "EPYTEST_IGNORE")).toEqual(["# dev-python/cam is not packaged", "tests/test_a.py"]);
    expect([field("BDEPEND"), warnings]).toEqual([undefined, []]);
  });

  it.each([
    [{ ...others, "tests/conftest.py": "import cam" }],
    [{ "tests/test_a.py": `import cam\n${PASSING}`, "tests/test_b.py": PASSING }],
  ])("are not chosen where much of %j needs it", async (files) => {
    const { ebuild, field } = await withTests(files, needsCam);
    expect([field("EPYTEST_IGNORE"), field("BDEPEND")]).toEqual([undefined, "test? ( cam[U] )"]);
    expect(ebuild).toContain("# TODO: dev-python/cam is not packaged");
  });
});

it.each<[Published["files"], string[], string | undefined]>([
  [{ "tests/conftest.py": "URL = 'redis://localhost'" }, [], "expect a server"],
  [{ "tests/test_b.py": "URL = 's3://bucket'" }, ["boto3"], "cloud storage"],
  [{ "tests/test_b.py": "URL = 's3://bucket'" }, [], undefined],
  [{ ".gitmodules": "path = spec", "tests/test_b.py": "open('spec/a.json')" }, [], "use git submodules"],
  [{}, ["pyside6"], "need a display"],
  [{ "tests/test_b.py": "def test_b(sprocket): pass" }, [], 'the fixtures "sprocket"'],
  [{ "tests/test_b.py": "from tests.util import a" }, [], "which the archive lacks"],
  [
    { "pyproject.toml": '[tool.uv.sources]\ncog = { git = "https://example.org/cog" }', "setup.py": "" },
    ['cog; extra == "test"'],
    '"cog" from git',
  ],
])("leaves %j with %j to a person", async (files, requires, words) => {
  const { warnings } = await withTests(files, requires, packaged("boto3", "pyside6"));
  expect(warnings).toEqual(words ? [expect.stringContaining(words)] : []);
});

it("expects the tests of a database's driver to need its server", async () => {
  const { ebuild } = await generate({ fields: { Summary: "A small MySQL driver" }, files: { "test_a.py": PASSING } });
  expect(ebuild).toContain("# TODO: the tests may need a MySQL server");
});

it.each<[string, Published["files"], string]>([
  [
    "what a test client needs",
    { "tests/test_b.py": "from starlette.testclient import TestClient" },
    "httpx[U] starlette[U]",
  ],
  ["what a test says it skips without", { "tests/test_b.py": "pytest.importorskip('cog')" }, "cog[U]"],
  [
    "the rest of a group that they import",
    {
      "tests/test_b.py": "import cog, gear",
      "pyproject.toml": '[dependency-groups]\nparts = ["cog", "gear", "httpx"]\nweb = ["cog", "starlette"]',
    },
    "cog[U] gear[U] httpx[U]",
  ],
])("gives the tests %s", async (_, files, atoms) => {
  const { field } = await withTests(files, [], packaged("httpx", "starlette"));
  expect(field("BDEPEND")).toBe(`test? ( ${atoms} )`);
});

it("loads pytest-django for its setting", async () => {
  const files = { "pytest.ini": "[pytest]\nDJANGO_SETTINGS_MODULE = settings", ...devGroup("pytest-django") };
  expect((await withTests(files)).field("EPYTEST_PLUGINS")).toBe("( pytest-django )");
});

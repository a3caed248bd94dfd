import type { Sources } from "../../server/src/maintenance/carry/carrier";
import { CMAKE } from "../../server/src/maintenance/carry/options/cmake";
import { applyToTree, patchOptionsOf } from "../../server/src/maintenance/carry/patches/apply";
import { readPatch } from "../../server/src/maintenance/carry/patches/read-patch";
import { readGoModule } from "../../server/src/maintenance/go/go-mod";
import { combineLicenses } from "../../server/src/upstream/cargo/crates/combine-licenses";
import { findCargoProject } from "../../server/src/upstream/cargo/crates/project";
import { describe } from "../../server/src/upstream/drafting/description";
import { licenseOf, licenseOfExpression } from "../../server/src/upstream/drafting/license";
import { GENTOO_LICENSES, identifierOfNotice } from "../../server/src/upstream/drafting/license-names";
import { describedByForm, describedByHeaders } from "../../server/src/upstream/elpa/emacs/description";
import { featuresRequiredBy } from "../../server/src/upstream/elpa/undeclared";
import { readMesonOptions } from "../../server/src/upstream/meson-options";
import { buildSystemOf } from "../../server/src/upstream/pypi/python/build-system";
import { systemLibrariesOf } from "../../server/src/upstream/pypi/python/extensions";
import { readProject } from "../../server/src/upstream/pypi/python/project";
import { parseRequirement } from "../../server/src/upstream/pypi/python/requirements";
import { sphinxDocsOf } from "../../server/src/upstream/pypi/python/sphinx-docs";
import { interpreterFlagsOf, libraryLoaderOf } from "../../server/src/upstream/pypi/python/system-needs";
import { testSuiteOf } from "../../server/src/upstream/pypi/python/test-suite";
import { readersOfFiles, treeOf, type Reader } from "./reader";

export const LICENSES = { translate: (term: string) => GENTOO_LICENSES.get(term.toLowerCase()), exists: () => false };

const CARGO_PROJECT = {
  "Cargo.toml": `[package]
name = "cog"
license.workspace = true
[[bin]]
path = "a"
[workspace]
members = ["a/*"]
package.license = "MIT"
[target.'cfg(not(unix))'.dependencies]
pin = "1"
`,
  "Cargo.lock": `version = "4"
[[package]]
name = "pin"
version = "1.0.0"
source = "git+https://example.org/pin.git#c0ffee0"
dependencies = ["pin 1.0.0"]
`,
  "src/main.rs": "",
};

function readCargo(files: Record<string, string>) {
  const project = findCargoProject(treeOf(files));
  return [project, project?.lock?.crates.map(project.lock.dependenciesOf)];
}

const PYTHON_PROJECT = {
  "pyproject.toml": `[build-system]
requires = ["setuptools"]
[tool.poetry.dependencies]
pin = "^1.2"
[dependency-groups]
test = ["mock", { include-group = "a" }]
`,
  "PKG-INFO": "Name: cog\nSummary: A cog\nProject-URL: Home, https://example.org\n",
  "setup.py": 'A = ["bolt"]\nsetup(setup_requires=A, extras_require={"a": ("b")}, libraries=["z"])\n',
  "setup.cfg": "[metadata]\nlicense = ISC\nproject_urls =\n  a = b\n",
  "tox.ini": "[testenv]\ndeps =\n  -r requirements.txt\ncommands = pytest a\n[pytest]\naddopts = -m 'not slow'\n",
  "requirements.txt": "-r a.txt\nnut>=1 # b\n",
  "docs/conf.py": 'extensions = ["myst_parser"]\n',
  "cog/__init__.py": 'import sqlite3\ndef get():\n  urlopen("a")\nCDLL("z")\n',
  "tests/test_cog.py": "import cog, yaml\nfrom . import a\n@mark.slow\ndef test_a(b):\n  if b: get()\n",
};

async function readPython(files: Record<string, string>) {
  const project = await readProject(treeOf(files));
  const build = buildSystemOf(project, []);
  return [
    project.metadata,
    project.setupScript,
    systemLibrariesOf(project, { ...build, isCompiled: true }),
    ...[sphinxDocsOf, interpreterFlagsOf, libraryLoaderOf].map((read) => read(project)),
    testSuiteOf(project, () => true),
  ];
}

export function readCmake(text: string) {
  const tree = treeOf({ "CMakeLists.txt": text });
  const options = CMAKE.read({ ...tree, archive: tree } as Sources, "");
  return [options?.declared, options?.mayUse("WITH_A_RATHER_LONG_NAME_OF_AN_OPTION")];
}

export function patched(before: string, patch: string) {
  const files = readPatch(Buffer.from(patch));
  return files && applyToTree({ has: () => true, read: () => before }, files, patchOptionsOf([], "")!);
}

const PATCH = "diff --git a/f b/f\n--- a/f\n+++ b/f\n@@ -1,3 +1,3 @@\n a\n-b\n+new\n c\n";

export const SOURCE_READERS: readonly Reader[] = [
  ...readersOfFiles(CARGO_PROJECT, { "Cargo.toml": '"notOnLinux":["pin"]', "Cargo.lock": '"c0ffee0"' }, readCargo, [
    "any(",
    "a.",
    "{a=",
  ]),
  ...readersOfFiles(
    PYTHON_PROJECT,
    {
      "pyproject.toml": "pin>=1.2,<2",
      "PKG-INFO": '"A cog"',
      "setup.py": '"bolt"',
      "setup.cfg": '"ISC"',
      "tox.ini": "nut>=1",
      "requirements.txt": "nut>=1",
      "docs/conf.py": "myst-parser",
      "cog/__init__.py": '"sqlite"',
      "tests/test_cog.py": "yaml",
    },
    readPython,
    ['"""', "a.", "a,", "\n "],
  ),
  {
    name: "a Python requirement",
    sample: 'cog[a]>=1.2,<2; python_version < "3" and (extra == "b")',
    pieces: [" or os_name=='a'", " @ "],
    read: parseRequirement,
    finds: '"version":"1.2"',
  },
  {
    name: "an SPDX expression",
    sample: "(MIT OR ISC) AND Apache-2.0 WITH LLVM-exception",
    pieces: [" OR (0BSD", " AND (Zlib", "+"],
    read: (text) => combineLicenses([licenseOfExpression(text, LICENSES)?.value ?? "", "|| ( MIT ZLIB )"]),
    finds: "|| ( ISC MIT )",
  },
  {
    name: "a licence's text",
    sample: "Copyright (c) A\nunder the terms of the GNU General Public License, version 2.\n",
    read: (text) => [
      identifierOfNotice(text),
      licenseOf({ tree: treeOf({ LICENSE: text }), metadata: { license: text, classifiers: [text] } }, LICENSES),
    ],
    finds: "GPL-2.0-only",
  },
  {
    name: "a summary",
    sample: "Cog is a tool for turning, which (often) turns.",
    pieces: [" a", ", "],
    read: (text) => describe(text, "cog"),
    finds: "A tool for",
  },
  {
    name: "go.mod",
    sample: 'module a\ngo 1.22\nrequire (\n\t"b/c" v1.0.0 // indirect\n)\n',
    read: (text) => readGoModule(treeOf({ "go.mod": text })),
    finds: "require b/c v1.0.0",
  },
  {
    name: "the headers of Emacs Lisp",
    sample: ';;; cog.el --- Turn -*- a -*-\n;; Version: 1.1\n;; Package-Requires: ((pin\n;;   "2"))\n(require \'a)\n',
    pieces: [";"],
    read: (text) => [featuresRequiredBy(text), describedByHeaders(text, "cog.el")],
    finds: '"least":[2]',
  },
  {
    name: "NAME-pkg.el",
    sample: '(define-package "cog" "1.1" "Turn" \'((pin "2")) :url "a")\n',
    pieces: ["#1=", "#1#", " . "],
    read: (text) => describedByForm(text, "cog-pkg.el"),
    finds: '"least":[2]',
  },
  {
    name: "a patch",
    sample: PATCH,
    pieces: ["@@ -1 +1 @@\n", "99999999999", "\\ No newline\n", "rename from f\n", "/dev/null", " b/"],
    read: (text) => patched("a\nb\nc\n", text),
    finds: "a\\nnew\\nc",
  },
  { name: "a file to patch", sample: "a\nb\nc\n", read: (text) => patched(text, PATCH), finds: "a\\nnew\\nc" },
  {
    name: "CMakeLists.txt",
    sample: '#[[ a ]]\noption(COG "Turn" ON)\noption(WITH_${A}_B)\nset(PIN OFF CACHE BOOL "")\n',
    pieces: ["#[[", "#[=[", "${", '\\"', "a_"],
    read: readCmake,
    finds: '"COG",{"initial":"ON"}',
  },
  {
    name: "meson.options",
    sample: "# a\noption('cog', type: 'combo', choices: ['a', '''b'''])\n",
    pieces: ["'''", "\\'"],
    read: readMesonOptions,
    finds: '"choices":["a","b"]',
  },
];

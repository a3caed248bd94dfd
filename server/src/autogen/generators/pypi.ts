import { dict, isTrue } from "../../jinja/values";
import { pkginfoOf, textIn, type Pkginfo } from "../preview/model";
import { SAMPLE_DESCRIPTION, SAMPLE_LICENSE } from "../preview/samples";
import { yamlString } from "../scaffold/literals";
import { artifact } from "../values";
import { keys, type SharedGenerator } from "./model";
import { expand, fill, hasSampleVersion, listIn, sample, set } from "./pkginfo";
import { addPydeps, addPythonBuild, PYDEPS, PYTHON_BUILD, PYTHON_DEFAULTS } from "./python";

const PYPI_NAME = "The project's name on PyPI. By default the package's name.";

export const PYPI_COMPAT: SharedGenerator = {
  name: "pypi-compat-1",
  help: "The newest sdist on PyPI, with metadata and `pydeps` filled into a built-in template. `compat` adds a package for Python 2.7.",
  keys: keys(
    {
      pypi_name: PYPI_NAME,
      compat: {
        form: "text",
        failsOnNumber: true,
        help: "Also makes `<name>-compat` for Python 2.7, at this quoted version or with this map of keys.",
      },
      blocker: "An atom at the start of the compat ebuild's `RDEPEND`.",
      rdepend_compat: {
        form: "block",
        help: "More atoms for `RDEPEND` of the main ebuild when there is a compat one.",
      },
      patches: { form: "list", help: "Files in `files/` for `PATCHES`." },
      extensions: {
        form: "list",
        values: ["local-only", "cargo"],
        isClosed: true,
        failsOnUnknownItem: true,
        help: "`local-only` asks PyPI nothing and sets no `SRC_URI`. `cargo` lists the crates of `Cargo.lock`.",
      },
      cargo_path: "The folder of `Cargo.lock` within the sdist.",
      cargo_optional: "Sets `CARGO_OPTIONAL`.",
      requires_python_override: "Is used in place of the release's `Requires-Python`.",
    },
    PYTHON_BUILD,
  ),
  defaults: PYTHON_DEFAULTS,
  ownTemplate: { name: "pypi-compat-1.tmpl", isForced: false },
  complete: completeCompat,
  newEntry: (upstream, packageName) =>
    upstream.source === "pypi"
      ? [
          `pypi_name: ${yamlString(upstream.project)}`,
          `template: ${yamlString(`${packageName}.tmpl`)}`,
          "du_pep517: generator",
          "pydeps: []",
        ]
      : undefined,
};

export const PYPI_SIMPLE: SharedGenerator = { ...PYPI_COMPAT, name: "pypi-simple-1" };

export const PYPI: SharedGenerator = {
  name: "pypi-1",
  help: "The newest sdist on PyPI, for a template of your own. It fills in no metadata and ignores `pydeps`.",
  keys: keys({ pypi_name: PYPI_NAME, python_compat: PYDEPS.get("python_compat") ?? "" }),
  defaults: PYTHON_DEFAULTS,
  complete: addSdist,
};

function addSdist(pkginfo: Pkginfo): void {
  fill(pkginfo, "pypi_name", expand(pkginfo, "{name}"));
  const [version, isSample] = [expand(pkginfo, "{version}"), hasSampleVersion(pkginfo)];
  set(pkginfo, "pypi_version", version, isSample);
  if (/\.post\d*$/.test(version)) set(pkginfo, "version", version.replace(".post", "_p"), isSample);
  sample(pkginfo, "artifacts", [
    artifact(expand(pkginfo, "https://files.pythonhosted.org/packages/sample/{pypi_name}-{pypi_version}.tar.gz")),
  ]);
}

function completeCompat(main: Pkginfo, push: (compat: Pkginfo) => void): void {
  for (const name of ["iuse", "extensions"]) set(main, name, listIn(main, name));
  addPythonBuild(main);
  const overrides = main.get("compat")?.value ?? null;
  if (isTrue(overrides)) {
    const own = pkginfoOf(overrides instanceof Map ? overrides : dict({ version: overrides }), "yaml");
    const compat = new Map([...main, ...own]);
    set(compat, "python_compat", "python2_7");
    compat.delete("du_pep517");
    addRelease(compat, true);
    set(compat, "name", expand(main, "{name}-compat"));
    push(compat);
    const pythons = listIn(main, "python_compat").map((word) => (word === "python2+" ? "python3+" : word));
    set(main, "iuse", [...listIn(main, "iuse"), "python_targets_python2_7"]);
    set(main, "python_compat", pythons.join(" "));
  }
  addRelease(main, false);
}

function addRelease(pkginfo: Pkginfo, isCompat: boolean): void {
  set(pkginfo, "compat_ebuild", isCompat);
  addPydeps(pkginfo, isCompat ? "2" : "3");
  if (listIn(pkginfo, "extensions").includes("local-only")) {
    set(pkginfo, "artifacts", []);
    if (pkginfo.has("pypi_name")) set(pkginfo, "s_pkg_name", expand(pkginfo, "{pypi_name}"));
  } else {
    addSdist(pkginfo);
    sample(pkginfo, "s_pkg_name", expand(pkginfo, "{pypi_name}"));
    fill(pkginfo, "desc", SAMPLE_DESCRIPTION, true);
    fill(pkginfo, "homepage", expand(pkginfo, "https://pypi.org/project/{pypi_name}/"), true);
    fill(pkginfo, "license", SAMPLE_LICENSE, true);
  }
  if (textIn(pkginfo, "du_pep517") === "generator") sample(pkginfo, "du_pep517", "setuptools");
}

import { dict } from "../../jinja/values";
import { textIn, type Pkginfo } from "../preview/model";
import { SAMPLE_CRATES } from "../preview/samples";
import { expandPydeps } from "../pydeps";
import { pinnedVersionIn } from "./common-keys";
import { addGithubSources, GITHUB_PROJECT, queryOf, snapshotTraps, VERSION_CHOICE } from "./github";
import { keys, type SharedGenerator } from "./model";
import { expand, listIn, sample, set } from "./pkginfo";

export const PYDEPS = keys({
  python_compat: {
    values: ["python3+", "python2+", "python3+ pypy3"],
    help: "The words of `PYTHON_COMPAT`. By default `python3+`.",
  },
  pydeps: {
    help: "Python dependencies: a list of runtime ones, or a map from labels such as `py:all:build` or `use:ssl` to lists. An item is `foo`, `cat/foo` or `foo >= 1.2`, with `not! ` before a blocker.",
  },
  eapi: "The `EAPI`. By default 7.",
  desc: "The `DESCRIPTION`.",
  slot: "The `SLOT`. By default 0.",
  keywords: "The `KEYWORDS`. By default `*`.",
  iuse: "The flags of `IUSE`.",
  rdepend: { form: "block", help: "Atoms for `RDEPEND`, before those of `pydeps`." },
});

export const PYTHON_BUILD = keys(
  {
    homepage: "The `HOMEPAGE`. By default the project's.",
    license: "The `LICENSE`.",
    restrict: "The `RESTRICT`.",
    inherit: { form: "list", help: "More eclasses. `distutils-r1` is always added." },
    depend: { form: "block", help: "Atoms for `DEPEND`, before the `build` ones of `pydeps`." },
    bdepend: { form: "block", help: "Atoms for `BDEPEND`, before the `tool` ones of `pydeps`." },
    pdepend: { form: "block", help: "Atoms for `PDEPEND`, before the `post` ones of `pydeps`." },
    body: { form: "block", help: "Bash for the end of the ebuild. Each indent of two spaces becomes a tab." },
    du_setuptools: { values: ["bdepend", "rdepend", "no"], help: "The `DISTUTILS_USE_SETUPTOOLS`." },
    du_pep517: {
      values: ["generator", "setuptools", "flit", "hatchling", "poetry", "maturin", "meson-python", "standalone"],
      help: "The `DISTUTILS_USE_PEP517`. With the PyPI generators, `generator` reads it from the sdist's `pyproject.toml`.",
    },
  },
  PYDEPS,
);

export const PYTHON_DEFAULTS = dict({ python_compat: "python3+", refresh_interval: null });

/** These generators always render the template of their own name. */
const named = (name: string) => ({
  name,
  defaults: PYTHON_DEFAULTS,
  ownTemplate: { name: `${name}.tmpl`, isForced: true },
});

export const PYTHON_GITHUB: SharedGenerator = {
  ...named("python-github-1"),
  help: "A Python package from the newest release or tag on GitHub, with `pydeps` and a built-in template. It ignores a pinned version.",
  keys: keys(
    {
      github: { form: "map", isRequired: true, help: "The project on GitHub.", keys: GITHUB_PROJECT },
      tarball: VERSION_CHOICE.get("tarball") ?? "",
    },
    PYTHON_BUILD,
  ),
  complete(pkginfo) {
    addGithubSources(pkginfo);
    addPythonBuild(pkginfo);
    addPydeps(pkginfo);
  },
  *traps(given) {
    yield* snapshotTraps(given);
    const span = pinnedVersionIn(given);
    if (span && queryOf(given) !== "snapshot")
      yield { kind: "ineffective", span, message: "`python-github-1` ignores a pinned version and takes the newest." };
  },
};

export const PYTHON_VIRTUAL: SharedGenerator = {
  ...named("python-virtual-1"),
  help: "A virtual that only depends on its `pydeps`, from a built-in template.",
  keys: PYDEPS,
  needsVersion: true,
  complete: (pkginfo) => addPydeps(pkginfo),
};

export const PYTHON_NAMESPACE: SharedGenerator = {
  ...named("python-namespace-1"),
  help: "A package named `namespace-*` that declares that Python namespace, from a built-in template.",
  keys: new Map([...PYDEPS].filter(([name]) => name !== "pydeps" && name !== "rdepend")),
  needsVersion: true,
  complete(pkginfo) {
    set(pkginfo, "namespace", expand(pkginfo, "{name}").replace(/^[^-]*-/, ""));
    set(pkginfo, "description", expand(pkginfo, "Namespace declaration for {namespace}"));
  },
};

export function addPythonBuild(pkginfo: Pkginfo): void {
  const inherit = listIn(pkginfo, "inherit");
  set(pkginfo, "inherit", inherit.includes("distutils-r1") ? inherit : [...inherit, "distutils-r1"]);
  if ([...inherit, ...listIn(pkginfo, "extensions")].includes("cargo")) sample(pkginfo, "crates", SAMPLE_CRATES);
}

export function addPydeps(pkginfo: Pkginfo, major?: "2" | "3"): void {
  for (const [name, line] of expandPydeps(pkginfo.get("pydeps")?.value, major)) {
    set(pkginfo, name, pkginfo.has(name) ? `${textIn(pkginfo, name) ?? ""}\n${line}` : line);
  }
}

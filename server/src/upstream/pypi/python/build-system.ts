import { tableAt, textOf, textsOf } from "../../loose-data";
import { BUILD_FILES } from "./names";
import type { Project } from "./project";

export interface Backend {
  /** Its top-level modules, as `build-backend` starts. */
  readonly modules: readonly string[];
  /** Values of DISTUTILS_USE_PEP517, the current one first. */
  readonly spellings: readonly [string, ...string[]];
  /** The projects that the eclass depends on for it, the main one first. */
  readonly projects: readonly [string, ...string[]];
}

const SETUPTOOLS: Backend = { modules: ["setuptools"], spellings: ["setuptools"], projects: ["setuptools"] };
export const FLIT: Backend = {
  modules: ["flit_core", "flit"],
  spellings: ["flit-core", "flit"],
  projects: ["flit-core", "flit"],
};

const BACKENDS: readonly Backend[] = [
  SETUPTOOLS,
  { modules: ["hatchling"], spellings: ["hatchling"], projects: ["hatchling"] },
  FLIT,
  { modules: ["flit_scm"], spellings: ["flit-scm", "flit_scm"], projects: ["flit-scm", "flit-core"] },
  { modules: ["poetry"], spellings: ["poetry-core", "poetry"], projects: ["poetry-core", "poetry"] },
  { modules: ["pdm"], spellings: ["pdm-backend", "pdm"], projects: ["pdm-backend", "pdm-pep517"] },
  { modules: ["uv_build", "uv"], spellings: ["uv-build"], projects: ["uv-build", "uv"] },
  { modules: ["pbr"], spellings: ["pbr"], projects: ["pbr", "setuptools"] },
  { modules: ["maturin"], spellings: ["maturin"], projects: ["maturin"] },
  { modules: ["mesonpy"], spellings: ["meson-python"], projects: ["meson-python", "meson", "ninja", "patchelf"] },
  {
    modules: ["scikit_build_core"],
    spellings: ["scikit-build-core"],
    projects: ["scikit-build-core", "cmake", "ninja"],
  },
  { modules: ["sipbuild"], spellings: ["sip"], projects: ["sip"] },
  { modules: ["jupyter_packaging"], spellings: ["jupyter-packaging", "jupyter"], projects: ["jupyter-packaging"] },
];

export interface BuildSystem {
  /** As pyproject.toml names it. */
  readonly declared: string | undefined;
  /** Undefined for one of the project's own, one that is not known here, or none at all. */
  readonly backend: Backend | undefined;
  readonly requirements: readonly string[];
  readonly isCompiled: boolean;
  readonly buildsRust: boolean;
}

const EXTENSION_HINT = /\b(?:ext_modules|cffi_modules|rust_extensions|cythonize|mypycify)\b|\bExtension\(/;
const COMPILED_SOURCE = /\.(?:c|cc|cpp|cxx|pyx|f|f90|rs|sip)$/i;

export function buildSystemOf({ tree, pyproject, setupScript }: Project, wheelNames: readonly string[]): BuildSystem {
  const table = tableAt(pyproject, "build-system");
  const declared = textOf(table["build-backend"]);
  const module = declared?.split(/[.:]/)[0] ?? "";
  const known = BACKENDS.find(({ modules }) => modules.includes(module));
  const isVariant = known && /^scikit_build_core\.setuptools|^hatchling\.ouroboros/.test(declared ?? "");
  const hasScript = tree.paths.includes("setup.py");
  const backend = declared
    ? table["backend-path"] || isVariant
      ? undefined
      : known
    : hasScript
      ? SETUPTOOLS
      : undefined;
  const requirements = [
    ...textsOf(table.requires),
    ...(backend && backend !== SETUPTOOLS ? [] : setupScript.buildRequirements),
  ];

  const tool = tableAt(pyproject, "tool");
  const buildsRust = module === "maturin" || requirements.some((line) => /^setuptools[-_]rust\b/i.test(line));
  const hasSources = tree.paths.some(
    (path) => COMPILED_SOURCE.test(path) && !/^(?:tests?|docs?|examples?)\//.test(path),
  );
  const isCompiled =
    buildsRust ||
    wheelNames.some((name) => !/-none-[^-]+\.whl$/.test(name)) ||
    EXTENSION_HINT.test((tree.read("setup.py") ?? "").replace(/#.*/g, "")) ||
    tableAt(tool, "setuptools")["ext-modules"] !== undefined ||
    (hasSources && (/^(?:mesonpy|scikit_build_core|sipbuild)$/.test(module) || "build" in tableAt(tool, "poetry")));
  return { declared, backend, requirements, isCompiled, buildsRust };
}

/** The tools that take the version from git, with the variable that tells it to them where there is no checkout. */
const VERSION_VARIABLES: readonly (readonly [RegExp, string])[] = [
  [/setuptools[-_]scm|use_scm_version|hatch[-_]vcs|flit[-_]scm/, "SETUPTOOLS_SCM_PRETEND_VERSION"],
  [/source\s*=\s*["']scm["']/, "PDM_BUILD_SCM_VERSION"],
  [/\bpbr\b/, "PBR_VERSION"],
  [/poetry[-_]dynamic[-_]versioning/, "POETRY_DYNAMIC_VERSIONING_BYPASS"],
  [/uv[-_]dynamic[-_]versioning/, "UV_DYNAMIC_VERSIONING_BYPASS"],
];

export function pretendedVersionVariable({ tree }: Project): string | undefined {
  const text = BUILD_FILES.map((path) => tree.read(path) ?? "").join("\n");
  return VERSION_VARIABLES.find(([sign]) => sign.test(text.replace(/#.*/g, "")))?.[1];
}

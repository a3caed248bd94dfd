// What a project's compiled extensions need.

import type { BuildSystem } from "./build-system";
import type { Project } from "./project";

export interface CythonFile {
  readonly source: string;
  /** The C or C++ that upstream made of it, or that the build expects and does not make. */
  readonly generated: string | undefined;
}

const NOT_BUILT = /^(?:tests?|testing|docs?|examples?|demos?|benchmarks?|tools)\/|\/tests?\//i;
const BUILD_SCRIPT = /^(?:setup\w*\.py|build\w*\.py|(?:.*\/)?_?\w*(?:ffi_build|build_ffi)\w*\.py)$/;
/** Part of the C library or the compiler, or of another system. */
const GIVEN_LIBRARIES =
  /^(?:c|m|rt|dl|util|iconv|pthread|threads|stdc\+\+|c\+\+|gomp|openmp|atomic|python.*|pybind11|nanobind|numpy|.*32|psapi|pdh|iphlpapi|shlwapi|ntdll|bcrypt|socket|nsl|kvm|kstat)$/i;

function buildScriptsOf({ tree }: Project): string {
  const texts = tree.paths.filter((path) => BUILD_SCRIPT.test(path)).map((path) => tree.read(path) ?? "");
  return texts.join("\n").replace(/#.*/g, "");
}

export function cythonFilesOf(project: Project, { isCompiled }: BuildSystem): CythonFile[] {
  const { tree, metadata } = project;
  if (metadata.name?.toLowerCase() === "cython") return [];
  const paths = new Set(tree.paths);
  const expected = runsCython(project) ? "" : buildScriptsOf(project);
  return tree.paths
    .filter((path) => path.endsWith(".pyx") && !NOT_BUILT.test(path))
    .map((source) => ({
      source,
      generated: [".c", ".cpp"]
        .map((suffix) => source.replace(/\.pyx$/, suffix))
        .find((path) => paths.has(path) || ["'", '"'].some((quote) => expected.includes(path + quote))),
    }))
    .filter(({ generated }) => isCompiled || generated);
}

/** Whether the build makes the C files where they are missing, rather than only compiling those of the sdist. */
export function runsCython(project: Project): boolean {
  const scripts = buildScriptsOf(project);
  return (
    scripts === "" || (/\bcythonize\b|\bCython\b|\.pyx\b/.test(scripts) && !/PKG-INFO|USE_CYTHON["']/.test(scripts))
  );
}

export function systemLibrariesOf(
  project: Project,
  { isCompiled }: BuildSystem,
): { names: string[]; usesPkgConfig: boolean; mayBundle: boolean } {
  const { tree } = project;
  const scripts = isCompiled ? buildScriptsOf(project) : "";
  const native = isCompiled ? ["meson.build", "CMakeLists.txt"].map((path) => tree.read(path) ?? "").join("\n") : "";
  const names = [
    ...[...scripts.matchAll(/(?:\b|_)(?:libraries|LIBRARIES|libs)["']?\s*\+?[=:]\s*\[([^\]]{0,500})\]/g)].flatMap(
      ([, list = ""]) => [...list.matchAll(/["']([\w+.-]+)["']/g)].map(([, name = ""]) => name),
    ),
    ...[...native.matchAll(/(?<![.\w])(?:dependency\(\s*'|find_package\(\s*)([\w+.-]+)/g)].map(([, name = ""]) => name),
  ];
  return {
    names: [...new Set(names)].filter((name) => !GIVEN_LIBRARIES.test(name)),
    usesPkgConfig: /["']pkg-config\b|\bpkgconfig\b/.test(scripts),
    mayBundle: /bundle|vendor|use.?system|system.?lib|subproject|fallback|FetchContent/i.test(scripts + native),
  };
}

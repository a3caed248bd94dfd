import { inheriting } from "../../../analysis/analyse";
import { wordsOf } from "../../../repository/line-files";
import type { Repository } from "../../../repository/repository";
import type { Workspace } from "../../../repository/workspace";
import type { Backend } from "../python/build-system";

/** What the repository's Python eclasses accept. Where they cannot be read, what the dialect's current ones do. */
export interface EclassSupport {
  /** CPython versions such as `3.12`, oldest first. */
  readonly pythons: readonly string[];
  /** Those of them that have a free-threaded build too. */
  readonly freeThreaded: readonly string[];
  readonly arePythonsAssumed: boolean;
  readonly hasPypi: boolean;
  /** Whether they know a variable such as DISTUTILS_EXT, which older ones lack. */
  knows(variable: string): boolean;
  /** The value of DISTUTILS_USE_PEP517; undefined when the eclass has none for it. */
  spellingOf(backend: Backend): string | undefined;
}

const ASSUMED_PYTHONS = ["3.12", "3.13", "3.14"];

export function eclassSupportOf(workspace: Workspace, repository: Repository): EclassSupport {
  const { dialect } = repository;
  const isGentoo = dialect.name === "gentoo";
  const codeOf = (name: string): string | undefined => repository.eclass(name)?.source.text.replace(/^[ \t]*#.*/gm, "");
  const [distutils, ...others] = ["distutils-r1", "python-utils-r1", "pypi"].map(codeOf);
  const names = isGentoo
    ? wordsOf(
        inheriting(workspace, repository.root, dialect.newEapi, "python-utils-r1").variable("_PYTHON_ALL_IMPLS")?.text,
      )
    : dialect.pythonCompatRanges.map((range) => range.replace("+", ""));
  const pythons = pythonsIn(names, "");
  return {
    pythons: pythons.length > 0 ? pythons : ASSUMED_PYTHONS,
    freeThreaded: pythonsIn(names, "", "t"),
    arePythonsAssumed: pythons.length === 0,
    hasPypi: repository.eclassPaths().has("pypi") || (isGentoo && distutils === undefined),
    knows: (variable) =>
      distutils === undefined ? isGentoo : [distutils, ...others].some((code) => code?.includes(variable)),
    spellingOf({ spellings }) {
      // An eclass that lists no backends accepts any.
      if (!distutils || !/[\s|]setuptools[|)]/.test(distutils)) return spellings.at(isGentoo ? 0 : -1);
      return spellings.find((spelling) => new RegExp(`[\\s|]${spelling}[|)]`).test(distutils));
    },
  };
}

/** The versions among names such as `${prefix}python3_12${suffix}`, oldest first. */
export function pythonsIn(names: readonly string[], prefix: string, suffix = ""): string[] {
  const minors = names.flatMap((name) => new RegExp(`^${prefix}python3_(\\d+)${suffix}$`).exec(name)?.[1] ?? []);
  return [...new Set(minors)].sort((left, right) => Number(left) - Number(right)).map((minor) => `3.${minor}`);
}

export function implementationOf(python: string): string {
  return `python${python.replace(".", "_")}`;
}

export function minorOf(python: string): number {
  return Number(python.slice("3.".length));
}

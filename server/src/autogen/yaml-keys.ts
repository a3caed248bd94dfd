/** A key of autogen.yaml. */
export interface KeyInfo {
  /** Markdown. */
  readonly help: string;
  readonly isRequired?: boolean;
  /** "text" is a string that YAML would read as a number unless it is quoted. */
  readonly form?: "map" | "list" | "text" | "block";
  /** For a list, those of its items. */
  readonly values?: readonly string[];
  /** Nothing but `values` works. */
  readonly isClosed?: boolean;
  /** Of its map, or of the maps in its list. */
  readonly keys?: Keys;
}

export type Keys = ReadonlyMap<string, KeyInfo>;

function keys(table: Readonly<Record<string, KeyInfo | string>>, ...bases: readonly Keys[]): Keys {
  const own = Object.entries(table).map(
    ([name, info]) => [name, typeof info === "string" ? { help: info } : info] as const,
  );
  return new Map([...bases.flatMap((base) => [...base]), ...own]);
}

export const RULE_KEYS = keys({
  generator:
    "The generator that makes this rule's ebuilds: `generators/NAME.py` beside this file, at the top of the checkout or in kit-fixups. Without this key, `generator.py` beside this file.",
  defaults: {
    form: "map",
    help: "Keys for every package of the rule. A package's own keys win, but maps are merged and **lists are joined**.",
  },
  packages: { form: "list", help: "The packages: each is a name, or a name with its keys indented below it." },
});

const COMMON_KEYS = keys({
  cat: "The category. By default, the first folder of this file's path below the repository's root.",
  version: {
    form: "text",
    help: "Pins the version; `latest` or no key takes the newest. Always quote it. A map from versions to keys makes an ebuild for each, and merges its keys into the package's.",
  },
  versions: {
    form: "map",
    help: "A map from quoted versions, or `latest`, to keys: an ebuild for each. A version's key **replaces** the package's whole. `{}` is a version without keys.",
  },
  revision:
    "The `-rN` of the ebuild: a number, or a map from quoted versions to numbers, which lapses with the next release.",
  template: "The file in `templates/` to render. By default `<name>.tmpl`.",
  template_text: { form: "block", help: "The template itself, in place of a file." },
});

const VERSION_CHOICE = keys({
  select: "A regular expression that a tag must match at its start.",
  match: "A regular expression whose first group is the version within a tag.",
  tarball:
    "The one release asset to fetch. It may hold `{version}`, `{tag}`, `{github_user}` and `{github_repo}`. The template then gets no `sha`.",
  assets:
    "Release assets to fetch: a list of names as in `tarball`, or a map from a USE flag (or `global`) to names, where `{key}` is the flag. `<source.tar.gz>` is the tag's source archive.",
});

const GITHUB_PROJECT = keys({
  query: {
    isRequired: true,
    values: ["releases", "tags", "snapshot"],
    isClosed: true,
    help: "Where the version comes from: the newest 100 `releases`, all `tags`, or the one commit in `snapshot`.",
  },
  user: "The owner on GitHub. By default the package's name.",
  repo: "The repository on GitHub. By default the package's name.",
  snapshot: { form: "text", help: "The commit to fetch with `query: snapshot`, which also needs `version`." },
});

const TRANSFORM = keys({
  transform: {
    form: "list",
    help: "Literal replacements made in each tag before the version is read from it.",
    keys: keys({
      kind: { isRequired: true, values: ["string"], isClosed: true, help: "Always `string`." },
      match: { isRequired: true, help: "The text to replace, wherever it occurs." },
      replace: { isRequired: true, help: "What takes its place." },
    }),
  },
});

const PYDEPS = keys({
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

const PYTHON_BUILD = keys(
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

const PYPI_NAME = "The project's name on PyPI. By default the package's name.";
const SRC_URI = "A URL, a list of them, or a map from a USE flag (or `global`) to a list. `{version}` is filled in.";

const PYPI_COMPAT = {
  help: "The newest sdist on PyPI, with metadata and `pydeps` filled into a built-in template. `compat` adds a package for Python 2.7.",
  keys: keys(
    {
      pypi_name: PYPI_NAME,
      compat: {
        form: "text",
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
        help: "`local-only` asks PyPI nothing and sets no `SRC_URI`. `cargo` lists the crates of `Cargo.lock`.",
      },
      cargo_path: "The folder of `Cargo.lock` within the sdist.",
      cargo_optional: "Sets `CARGO_OPTIONAL`.",
      requires_python_override: "Is used in place of the release's `Requires-Python`.",
    },
    PYTHON_BUILD,
  ),
};

/** The shared generators of kit-fixups, with the keys that each reads beyond `COMMON_KEYS`. */
export const GENERATOR_KEYS: ReadonlyMap<string, { readonly help: string; readonly keys: Keys }> = new Map(
  Object.entries({
    "github-1": {
      help: "The newest release or tag on GitHub, or one commit. The template gets `version`, `tag`, `sha`, `artifacts`, `github_user`, `github_repo`, `homepage` and `description`.",
      keys: keys(
        {
          github: {
            form: "map",
            isRequired: true,
            help: "The project on GitHub, and how its version is found.",
            keys: keys(
              {
                include: {
                  form: "list",
                  values: ["prerelease", "draft"],
                  isClosed: true,
                  help: "Kinds of release that are otherwise skipped.",
                },
              },
              GITHUB_PROJECT,
              VERSION_CHOICE,
              TRANSFORM,
            ),
          },
          github_user: "The same as `github.user`, over which it wins.",
          github_repo: "The same as `github.repo`, over which it wins.",
          homepage: "By default the project's page on GitHub.",
          description: "By default the project's description on GitHub. A key named `desc` is never filled in.",
          extensions: {
            form: "list",
            values: ["rust", "golang"],
            isClosed: true,
            help: "Bundles the dependencies of `Cargo.lock` or `go.sum` into one more artifact.",
          },
        },
        VERSION_CHOICE,
      ),
    },
    "pypi-compat-1": PYPI_COMPAT,
    "pypi-simple-1": PYPI_COMPAT,
    "pypi-1": {
      help: "The newest sdist on PyPI, for a template of your own. It fills in no metadata and ignores `pydeps`.",
      keys: keys({ pypi_name: PYPI_NAME, python_compat: PYDEPS.get("python_compat") ?? "" }),
    },
    "dirlisting-1": {
      help: "A file that a web page links to as `<name>-<version>.<format>`. The template gets `version` and `artifacts`, a map that starts with `global`.",
      keys: keys({
        dir: {
          form: "map",
          isRequired: true,
          help: "The page to read, and which of its files to take.",
          keys: keys({
            url: { isRequired: true, help: "The page. File names are appended as they are, so end it with a slash." },
            format: {
              values: ["tar.gz", "tar.xz", "tar.bz2", "zip"],
              help: "The files' ending. By default any of tar.gz, tar.bz2, tar.xz and zip.",
            },
            order: { values: ["asc"], help: "`asc` takes the highest version. **Without it, the lowest is taken.**" },
            files: {
              form: "list",
              help: "The files' names before the version, or a map from a USE flag to such a list. By default the package's name.",
            },
          }),
        },
      }),
    },
    simple: {
      help: "A fixed version, with no lookup.",
      keys: keys({ src_uri: SRC_URI }),
    },
    "gnu-1": {
      help: "The newest `<name>-<version>.tar.<compression>` on GNU's server or another like it. `keywords` is always `*`.",
      keys: keys({
        compression: {
          isRequired: true,
          values: ["gz", "xz", "bz2", "lz"],
          help: "What follows `.tar.` in the file's name.",
        },
        base_url: "The folder to list. By default `https://ftp.gnu.org/gnu/<name>/`.",
        dir_paths: {
          form: "list",
          help: "Regular expressions for folders to descend through; the highest first group wins at each step.",
        },
        src_uri: `More files. ${SRC_URI}`,
      }),
    },
    "gitlab-v4-1": {
      help: "The newest tag or release on a GitLab server. Files are always fetched from gitlab.freedesktop.org.",
      keys: keys({
        gitlab: {
          form: "map",
          isRequired: true,
          help: "The project on GitLab.",
          keys: keys(
            {
              query: {
                isRequired: true,
                values: ["tags", "releases"],
                isClosed: true,
                help: "Where the version comes from.",
              },
              server: "The server's host name.",
              user: "The owner. By default the package's name.",
              repo: "The repository. By default the package's name.",
              project_id: "The project's number, which `query: releases` needs.",
            },
            TRANSFORM,
          ),
        },
      }),
    },
    "python-github-1": {
      help: "A Python package from the newest release or tag on GitHub, with `pydeps` and a built-in template. It ignores a pinned version.",
      keys: keys(
        {
          github: { form: "map", isRequired: true, help: "The project on GitHub.", keys: GITHUB_PROJECT },
          tarball: VERSION_CHOICE.get("tarball") ?? "",
        },
        PYTHON_BUILD,
      ),
    },
    "python-virtual-1": {
      help: "A virtual that only depends on its `pydeps`, from a built-in template.",
      keys: PYDEPS,
    },
    "python-namespace-1": {
      help: "A package named `namespace-*` that declares that Python namespace, from a built-in template.",
      keys: new Map([...PYDEPS].filter(([name]) => name !== "pydeps" && name !== "rdepend")),
    },
  }),
);

/** The keys of a package under a shared generator, or under one of which nothing is known. */
export function packageKeysOf(sharedName: string | undefined): Keys {
  return new Map([...(GENERATOR_KEYS.get(sharedName ?? "")?.keys ?? []), ...COMMON_KEYS]);
}

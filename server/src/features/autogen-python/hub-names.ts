export interface HubName {
  /** A "coroutine" is awaited. */
  readonly kind: "module" | "class" | "function" | "coroutine" | "value";
  /** As Python writes them. */
  readonly parameters?: string;
  /** Markdown. */
  readonly help: string;
}

const module = (help: string): HubName => ({ kind: "module", help });
const enumeration = (help: string): HubName => ({ kind: "value", help });

const BREEZY_BUILD: HubName = {
  kind: "class",
  parameters: "artifacts=None, template=None, template_text=None, template_path=None, autogen_id=None, **kwargs",
  help: "One ebuild, made when you call `.push()`. Pass `**pkginfo` and a `version`. Every other keyword becomes a variable of the template, which is `templates/<name>.tmpl` unless `template` names another.",
};

const ARTIFACT: HubName = {
  kind: "class",
  parameters: "url=None, key=None, final_name=None, extra_http_headers=None",
  help: "A distfile, downloaded for the Manifest. `final_name` defaults to the last part of `url`, and `src_uri` is always `url -> final_name`. To look inside: `await fetch()`, `extract()`, read `extract_path`, then `cleanup()`.",
};

const ARCHIVE: HubName = {
  kind: "class",
  parameters: "final_name",
  help: "A distfile that the autogen builds: `await initialize()`, fill `top_path`, then `await store_by_name()`. `Archive.find_by_name(final_name)` gives one from an earlier run, or `(None, None)`.",
};

const MATCHER: HubName = {
  kind: "class",
  parameters: "regex=None, **narrowing",
  help: "For `matcher`: takes the version from the first group of `regex` in a tag's name.",
};

const CHOICE = "select=None, filter=None, matcher=None, transform=None, version=None";
const CHOICE_HELP = "A tag must match the pattern `select` and none of `filter`; `version` pins one.";

const FROM_ARTIFACT = "src_artifact, src_dir_glob='*'";
const GLOB_HELP = "`src_dir_glob` names the project's folder in the archive.";
const GOSUM_HELP = "A dict of `gosum`, the lines of `EGO_SUM`, and `gosum_artifacts`, an artifact for each.";
const MESON_HELP = "Only metatools, which runs Meson, adds Meson's built-in options.";
const bundleHelp = (key: string, file: string): string =>
  `It goes last in \`pkginfo["artifacts"]\`, or under \`${key}\` if that is a dict. \`${file}\` is read from the artifact \`main\` there, or from the one, the path or the text that you give.`;

/** By their path below `hub`. */
export const HUB_NAMES: ReadonlyMap<string, HubName> = new Map(
  Object.entries<HubName>({
    BreezyBuild: BREEZY_BUILD,
    Artifact: ARTIFACT,
    Archive: ARCHIVE,
    pkgtools: module("The tools for finding releases and making ebuilds."),

    "pkgtools.ebuild": module("Ebuilds and their distfiles."),
    "pkgtools.ebuild.BreezyBuild": BREEZY_BUILD,
    "pkgtools.ebuild.Artifact": ARTIFACT,
    "pkgtools.ebuild.Archive": ARCHIVE,
    "pkgtools.ebuild.BreezyError": {
      kind: "class",
      parameters: "msg=''",
      help: "Raise it to fail the run with a message.",
    },

    "pkgtools.fetch": module("Web pages, through the cache."),
    "pkgtools.fetch.get_page": {
      kind: "coroutine",
      parameters: "fetchable, encoding=None, refresh_interval=None, is_json=False",
      help: "The text at a URL, or its parsed JSON. It is kept for `refresh_interval`, a `timedelta` of 15 minutes by default, and an older copy stands in when the server fails. Raises `FetchError`.",
    },
    "pkgtools.fetch.get_url_from_redirect": {
      kind: "coroutine",
      parameters: "fetchable, refresh_interval=None",
      help: "Where a URL redirects to, or `None`.",
    },
    "pkgtools.fetch.FetchError": {
      kind: "class",
      parameters: "request, msg='', retry=False",
      help: "Raised when a page or a distfile cannot be had.",
    },

    "pkgtools.github": module("Releases and tags on GitHub."),
    "pkgtools.github.release_gen": {
      kind: "coroutine",
      parameters: `hub, github_user, github_repo, release_data=None, tarball=None, assets=None, ${CHOICE}, include=None, sort=SortMethod.VERSION, **kwargs`,
      help: `The highest release, as a dict for \`pkginfo.update\`: \`version\`, \`tag\`, \`artifacts\` and \`sha\`. \`tarball\` or \`assets\` name uploaded files to take instead of the commit, with \`{version}\` and \`{tag}\` filled in; there is no \`sha\` then. ${CHOICE_HELP}`,
    },
    "pkgtools.github.tag_gen": {
      kind: "coroutine",
      parameters: `hub, github_user, github_repo, tag_data=None, ${CHOICE}`,
      help: `The highest tag, as a dict for \`pkginfo.update\`: \`version\`, \`tag\`, \`artifacts\` and \`sha\`. \`None\` when no tag fits. ${CHOICE_HELP}`,
    },
    "pkgtools.github.iter_all_tags": {
      kind: "function",
      parameters: "hub, github_user, github_repo",
      help: 'For `async for`: the tags of every page, each with `["name"]` and `["commit"]["sha"]`.',
    },
    "pkgtools.github.RegexMatcher": MATCHER,
    "pkgtools.github.ReleaseRegexMatcher": MATCHER,
    "pkgtools.github.TagRegexMatcher": {
      ...MATCHER,
      help: `${MATCHER.help} Without \`regex\`, \`select\` or \`filter\`, the version must be the whole tag, after an optional \`v\`.`,
    },
    "pkgtools.github.create_transform": {
      kind: "function",
      parameters: "transform_data",
      help: 'A function for `transform`, from a list of `{"kind": "string", "match": ..., "replace": ...}`.',
    },
    "pkgtools.github.iter_tag_versions": {
      kind: "function",
      parameters: `tags_list, ${CHOICE}`,
      help: `For \`async for\`: a pair of version and tag for each tag that fits. ${CHOICE_HELP}`,
    },
    "pkgtools.github.SortMethod": enumeration(
      "For `sort` of `release_gen`: `VERSION` takes the highest, and `DATE` the first that GitHub lists.",
    ),
    "pkgtools.github.VersionMatch": enumeration(
      "For `regex` of a matcher: `GRABBY` finds a version anywhere in the name.",
    ),
    "pkgtools.github.TagVersionMatch": enumeration(
      "For `regex` of a matcher: `STANDARD` takes a whole tag such as `v1.2`, and `GRABBY` a version anywhere in it.",
    ),

    "pkgtools.pages": module("Links on a web page, and the newest of some versions."),
    "pkgtools.pages.iter_links": {
      kind: "coroutine",
      parameters: "base_url, match_fn, fixup_fn=None, first_match=False",
      help: "Calls `match_fn` on each `href` of a page and lists the true results, each passed through `fixup_fn`. With `first_match`, just the first or `None`.",
    },
    "pkgtools.pages.latest": {
      kind: "function",
      parameters: "items, dict_key=None, attr=None",
      help: "The item with the highest version by PEP 440, or `None` for no items. `dict_key` or `attr` says where an item holds its version.",
    },

    "pkgtools.pyhelper": module("Python packages: PyPI's JSON, and `pydeps`."),
    "pkgtools.pyhelper.expand_pydeps": {
      kind: "function",
      parameters: "pkginfo, compat_mode=False, compat_ebuild=False",
      help: 'Adds the atoms of `pkginfo["pydeps"]` to its `depend`, `rdepend`, `bdepend` and `pdepend`.',
    },
    "pkgtools.pyhelper.expand_pydep": {
      kind: "function",
      parameters: "pkginfo, pyatom",
      help: "Turns `foo >= 1.2` into `>=dev-python/foo-1.2[${PYTHON_USEDEP}]`.",
    },
    "pkgtools.pyhelper.pypi_normalize_name": {
      kind: "function",
      parameters: "pkginfo",
      help: "Returns `pypi_name`, which it sets to `name` if that is missing.",
    },
    "pkgtools.pyhelper.pypi_normalize_version": {
      kind: "function",
      parameters: "pkginfo",
      help: "Keeps `version` as `pypi_version`, and turns its `.postN` into `_pN`.",
    },
    "pkgtools.pyhelper.pypi_metadata_init": {
      kind: "function",
      parameters: "local_pkginfo, json_dict",
      help: "Fills in a missing `desc`, `homepage` and `license` from PyPI's JSON, and adds `distutils-r1` to `inherit`.",
    },
    "pkgtools.pyhelper.pypi_get_artifact_url": {
      kind: "function",
      parameters: "pkginfo, json_dict, strict=False, has_python=None, requires_python_override=None",
      help: "The URL of the newest sdist that supports the Python `has_python`, whose `version` it sets. With `strict`, that of the `version` already set.",
    },

    "pkgtools.model": module("The run itself."),
    "pkgtools.model.log": { kind: "value", help: "A `logging.Logger`, shown from `info` upwards." },
    "pkgtools.model.temp_path": { kind: "value", help: "A scratch folder, removed after the run." },

    "pkgtools.rust": module("The crates of a `Cargo.lock`, each checked against its checksum there."),
    "pkgtools.rust.add_crates_bundle": {
      kind: "coroutine",
      parameters: "hub, pkginfo, cargo_lock_data=None, cargo_lock_path=None, src_artifact=None, src_dir_glob='*'",
      help: `Packs all crates in one archive that \`cargo.eclass\` knows by its name. ${bundleHelp("crates_bundle", "Cargo.lock")}`,
    },
    "pkgtools.rust.generate_crates_from_artifact": {
      kind: "coroutine",
      parameters: FROM_ARTIFACT,
      help: `A dict of \`crates\`, the text for \`CRATES\`, and \`crates_artifacts\`, an artifact for each. ${GLOB_HELP}`,
    },
    "pkgtools.rust.generate_crates_metadata": {
      kind: "coroutine",
      parameters: "lock_path=None, lock_data=None",
      help: "A pair of the text for `CRATES` and the crates' artifacts, from the path or the text of a `Cargo.lock`.",
    },

    "pkgtools.golang": module("The modules of a `go.sum`, from Go's proxy."),
    "pkgtools.golang.add_gosum_bundle": {
      kind: "coroutine",
      parameters: "hub, pkginfo, gosum_data=None, gosum_path=None, src_artifact=None, src_dir_glob='*'",
      help: `Packs all modules in one archive that \`go-module.eclass\` knows by its name, and sets \`gosum\` to the lines of \`EGO_SUM\`. ${bundleHelp("go_bundle", "go.sum")}`,
    },
    "pkgtools.golang.generate_gosum_from_artifact": {
      kind: "coroutine",
      parameters: FROM_ARTIFACT,
      help: `${GOSUM_HELP} ${GLOB_HELP}`,
    },
    "pkgtools.golang.get_gosum_artifacts": { kind: "coroutine", parameters: "gosum_path", help: GOSUM_HELP },
    "pkgtools.golang.gen_gosum": {
      kind: "function",
      parameters: "gosum_path=None, gosum_data=None",
      help: "A pair of the lines of `EGO_SUM` and, for each, the `url` and `final_name` of its artifact.",
    },
    "pkgtools.golang.escape_module_str": {
      kind: "function",
      parameters: "version",
      help: "Writes each capital as Go's proxy does: `Azure` is `!azure`.",
    },

    "pkgtools.meson": module("The build options of a Meson project."),
    "pkgtools.meson.get_build_options_from_artifact": {
      kind: "coroutine",
      parameters: FROM_ARTIFACT,
      help: `The project's options, sorted by name. ${MESON_HELP} ${GLOB_HELP}`,
    },
    "pkgtools.meson.get_build_options": {
      kind: "function",
      parameters: "src_dir",
      help: `The options of the project in a folder. ${MESON_HELP}`,
    },
    "pkgtools.meson.MesonBuildOption": {
      kind: "class",
      parameters: "name, description, type, value, section='user', machine='any', choices=None",
      help: "One option. `value` is its default.",
    },
    "pkgtools.meson.MesonBuildOptionType": enumeration(
      "The `type` of an option: `STRING`, `BOOLEAN`, `COMBO`, `INTEGER` or `ARRAY`. A feature is a `COMBO`.",
    ),
    "pkgtools.meson.MesonError": {
      kind: "class",
      parameters: "msg=''",
      help: "Raised when there is no `meson.build`.",
    },

    cmd: module("Shell commands. It is the module `metatools.cmd` too."),
    "cmd.run_shell": {
      kind: "coroutine",
      parameters: "cmd_list, abort_on_failure=True, chdir=None, logger=None",
      help: "Runs a command, and tells whether it succeeded. The items of a list are joined without quoting.",
    },
    "cmd.run_bg": {
      kind: "coroutine",
      parameters: "cmd, env=None",
      help: "Runs a command with its output in the log, and gives its status.",
    },
    "cmd.capture_bg": {
      kind: "coroutine",
      parameters: "cmd",
      help: "Runs a command, and gives a pair of the process and all that it printed.",
    },
    "cmd.ShellError": { kind: "class", parameters: "msg=''", help: "Raised by `run_shell` when a command fails." },

    release_yaml: module("The release's `repositories.yaml` in kit-fixups."),
    "release_yaml.get_primary_kit": {
      kind: "function",
      parameters: "name",
      help: 'A kit of the release, with its `.settings`, such as `["has_python"]` of python-kit.',
    },
  }),
);

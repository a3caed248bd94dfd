import { lifetimeOf } from "../eapi";
import { ALL_PHASES, EVERYWHERE } from "../phases";
import { devmanualLink, PMS_LINK, PORTAGE_LINK } from "../reference-links";
import type { CommandGroup } from "./table";

export const GENERAL_COMMANDS: readonly CommandGroup[] = [
  {
    link: devmanualLink("ebuild-writing/using-eclasses"),
    scope: ["global"],
    entries: {
      "inherit <eclass>...": ["Sources eclasses, in order. Where two export the same phase, the later one wins."],
      "EXPORT_FUNCTIONS <phase>...": [
        "In an eclass: makes its `<eclass>_<phase>` function the phase of every ebuild that inherits it.",
        { link: devmanualLink("eclass-writing") },
      ],
    },
  },
  {
    link: devmanualLink("function-reference/query-functions"),
    scope: ALL_PHASES,
    entries: {
      "use [!]<flag>": ["Succeeds if the USE flag is on; with `!`, if it is off. Prints nothing."],
      "usev [!]<flag> [<text>]": ["Like `use`, and on success prints the flag's name or, since EAPI 8, `text`."],
      "useq [!]<flag>": ["An old name of `use`.", { deprecatedIn: "0", bannedIn: "8", replacement: "`use`" }],
      "usex [!]<flag> [<if-on>] [<if-off>] [<suffix-on>] [<suffix-off>]": [
        "Prints `if-on` (default `yes`) or `if-off` (default `no`) as the flag is on or off, then that case's suffix.",
        { since: "5" },
      ],
      "use_with [!]<flag> [<option>] [<value>]": [
        "Prints `--with-option[=value]` if the flag is on, else `--without-option`. The option defaults to the flag.",
      ],
      "use_enable [!]<flag> [<option>] [<value>]": [
        "Prints `--enable-option[=value]` if the flag is on, else `--disable-option`. The option defaults to the flag.",
      ],
      "in_iuse <flag>": [
        "Succeeds if the ebuild has the flag, in IUSE or implicitly, be it on or off.",
        { since: "6" },
      ],
      "has_version [-b|-d|-r] <atom>": [
        "Succeeds if a matching package is installed. Since EAPI 7, `-b`, `-d` and `-r` (the default) look where BDEPEND, DEPEND and RDEPEND are installed.",
      ],
      "best_version [-b|-d|-r] <atom>": [
        "Prints `category/name-version` of the highest installed match, if any. The options are those of `has_version`.",
      ],
      "has <word> <item>...": ["Succeeds if `word` is one of the items.", { scope: EVERYWHERE }],
      "hasv <word> <item>...": [
        "Like `has`, and prints the word if it is found.",
        { scope: EVERYWHERE, bannedIn: "8", replacement: "`has` and `echo`" },
      ],
      "hasq <word> <item>...": [
        "An old name of `has`.",
        { scope: EVERYWHERE, deprecatedIn: "0", bannedIn: "8", replacement: "`has`" },
      ],
      get_libdir: [
        "Prints the name of the library directory for the current ABI, such as `lib64`.",
        { scope: EVERYWHERE, since: "6", link: PMS_LINK },
      ],
    },
  },
  {
    link: devmanualLink("function-reference/version-functions"),
    scope: EVERYWHERE,
    entries: {
      "ver_cut <range> [<version>]": [
        "Prints the components in `range` (`2`, `1-3`, `2-`) of the version, by default `${PV}`. `ver_cut 1-2 1.2.3` is `1.2`.",
        lifetimeOf("versionCommands"),
      ],
      "ver_rs <range> <replacement> [<range> <replacement>]... [<version>]": [
        "Prints the version, by default `${PV}`, with the separators in `range` replaced. `ver_rs 1- _ 1.2.3` is `1_2_3`.",
        lifetimeOf("versionCommands"),
      ],
      "ver_test [<left>] -eq|-ne|-lt|-le|-gt|-ge <right>": [
        "Compares two versions as the package manager does. `left` defaults to `${PVR}`.",
        lifetimeOf("versionCommands"),
      ],
      "ver_replacing -eq|-ne|-lt|-le|-gt|-ge <version>": [
        "Succeeds if the comparison holds for any version in `REPLACING_VERSIONS`.",
        { since: "9", scope: ["pkg_pretend", "pkg_setup", "pkg_preinst", "pkg_postinst"], link: PMS_LINK },
      ],
    },
  },
  {
    link: devmanualLink("function-reference/message-functions"),
    scope: EVERYWHERE,
    entries: {
      "einfo <message>...": ["Shows a progress message, which is not logged by default."],
      "einfon <message>...": ["Like `einfo`, without ending the line."],
      "elog <message>...": ["Shows a message that the user should read. It is logged, and repeated after the merge."],
      "ewarn <message>...": ["Shows and logs a warning."],
      "eerror <message>...": ["Shows and logs an error. It does not stop the build; `die` does."],
      "eqawarn <message>...": ["Shows a warning meant for the ebuild's maintainer.", { since: "7" }],
      "ebegin <message>...": ["Announces a long step. End it with `eend`."],
      "eend <status> [<message>]...": ["Ends an `ebegin`, showing the message on failure. Returns `status`."],
    },
  },
  {
    link: devmanualLink("function-reference/error-functions"),
    scope: ALL_PHASES,
    entries: {
      "die [-n] [<message>]": [
        "Stops the build with a message. With `-n` (since EAPI 6) it only returns a failure when under `nonfatal`.",
        { scope: EVERYWHERE },
      ],
      "assert [<message>]": [
        "Dies if any command of the last pipeline failed.",
        { bannedIn: "9", replacement: "`pipestatus || die`" },
      ],
      "pipestatus [-v]": [
        "Fails if any command of the last pipeline failed. `-v` prints every status.",
        { since: "9", link: PMS_LINK },
      ],
      "nonfatal <command> [<argument>]...": [
        "Runs a helper so that it returns a failure instead of stopping the build.",
        lifetimeOf("helpersDie"),
      ],
    },
  },
  {
    link: devmanualLink("function-reference/sandbox-functions"),
    scope: ALL_PHASES,
    entries: {
      "addread <path>": ["Lets the build read the path."],
      "addwrite <path>": ["Lets the build write to the path, outside the sandbox. Prefer `addpredict`."],
      "addpredict <path>": ["Refuses writes to the path quietly, without failing the build."],
      "adddeny <path>": ["Forbids all access to the path."],
    },
  },
  {
    link: PMS_LINK,
    scope: EVERYWHERE,
    entries: {
      "debug-print <message>...": ["Records a message when eclass debugging is on."],
      "debug-print-function <function> [<argument>]...": ["Records entry to a function when eclass debugging is on."],
      "debug-print-section <name>...": ["Records entry to a section when eclass debugging is on."],
    },
  },
];

const INTERNAL = { deprecatedIn: "0", replacement: "`docompress` or `dostrip`" } as const;

export const PORTAGE_COMMANDS: readonly CommandGroup[] = [
  {
    link: PORTAGE_LINK,
    scope: EVERYWHERE,
    entries: {
      "register_die_hook <function>...": ["Has Portage call the functions when the build fails."],
      "register_success_hook <function>...": ["Has Portage call the functions when the build succeeds."],
      "contains_word <word> <text>": ["Portage's internal test for a word in a text. Ebuilds use `has`."],
      "portageq <query> [<argument>]...": [
        "Portage's query tool, which ebuilds may not call.",
        { deprecatedIn: "0", replacement: "`has_version` or `best_version`" },
      ],
    },
  },
  {
    link: PORTAGE_LINK,
    scope: ["src_install"],
    entries: {
      prepall: ["Portage's internal step that compresses and strips the image.", INTERNAL],
      prepalldocs: ["Portage's internal step that compresses documentation.", INTERNAL],
      prepallinfo: ["Portage's internal step that compresses all info pages.", INTERNAL],
      prepallman: ["Portage's internal step that compresses all manual pages.", INTERNAL],
      prepallstrip: ["Portage's internal step that strips all binaries.", INTERNAL],
      "prepinfo [<directory>]": ["Portage's internal step that compresses info pages.", INTERNAL],
      "prepman [<directory>]": ["Portage's internal step that compresses manual pages.", INTERNAL],
      "prepstrip <path>...": ["Portage's internal step that strips binaries.", INTERNAL],
    },
  },
];

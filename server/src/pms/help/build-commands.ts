import { lifetimeOf } from "../eapi";
import { ALL_PHASES, SRC_PHASES } from "../phases";
import { devmanualLink, PMS_LINK } from "../reference-links";
import type { CommandGroup } from "./table";

export const BUILD_COMMANDS: readonly CommandGroup[] = [
  {
    link: devmanualLink("function-reference/build-functions"),
    scope: SRC_PHASES,
    entries: {
      "unpack <archive>...": [
        "Unpacks archives into the current directory. A bare name is looked up in `${DISTDIR}`; a file of unknown format is skipped.",
      ],
      "econf [<option>]...": [
        "Runs `./configure`, or the one in `ECONF_SOURCE`, with the system's standard directories and your options.",
      ],
      "emake [<argument>]...": ["Runs make with the user's `MAKEOPTS` and your arguments."],
      "einstall [<argument>]...": [
        "Runs `make install` with every directory variable pointed into the image.",
        { scope: ["src_install"], bannedIn: "6", replacement: '`emake DESTDIR="${D}" install`', link: PMS_LINK },
      ],
      "edo <command> [<argument>]...": [
        "Prints a command, runs it, and dies if it fails.",
        { since: "9", scope: ALL_PHASES, link: PMS_LINK },
      ],
      default: [
        "Runs the package manager's own version of the current phase, not an eclass's.",
        {
          ...lifetimeOf("defaultPhaseFunctions"),
          scope: [...SRC_PHASES, "pkg_nofetch"],
          link: devmanualLink("ebuild-writing/functions"),
        },
      ],
    },
  },
  {
    link: devmanualLink("ebuild-writing/functions/src_prepare/eapply"),
    scope: ["src_prepare"],
    entries: {
      "eapply [<patch-option>]... <patch>...": [
        "Applies patches with `-p1`. For a directory, applies its `.patch` and `.diff` files in order.",
        { ...lifetimeOf("userPatches"), scope: SRC_PHASES },
      ],
      eapply_user: [
        "Applies the user's own patches. `src_prepare` must call it, directly or through `default`.",
        { ...lifetimeOf("userPatches"), link: devmanualLink("ebuild-writing/functions/src_prepare") },
      ],
    },
  },
];

/** Each has a `do` form for many files, and a `new` form that renames one. */
const RENAMING_INSTALLERS = {
  bin: "programs into `/usr/bin`, or under the prefix set by `into`",
  sbin: "programs into `/usr/sbin`, or under the prefix set by `into`",
  exe: "executables into the directory set by `exeinto`",
  ins: "files into the directory set by `insinto`",
  doc: "documentation into `/usr/share/doc/${PF}`, or the part of it set by `docinto`",
  man: "manual pages into the section, and language, that their names give",
  header: "headers into `/usr/include`",
  initd: "OpenRC services into `/etc/init.d`",
  confd: "OpenRC service settings into `/etc/conf.d`",
  envd: "environment files into `/etc/env.d`",
  "lib.a": "static libraries into the library directory",
  "lib.so": "shared libraries into the library directory",
};
const INSTALLER_OPTIONS: Record<string, string> = {
  ins: "[-r] ",
  doc: "[-r] ",
  header: "[-r] ",
  man: "[-i18n=<language>] ",
};

const installers: CommandGroup["entries"] = Object.fromEntries(
  Object.entries(RENAMING_INSTALLERS).flatMap(([kind, what]) => {
    const lifetime = kind === "header" ? ({ since: "5" } as const) : {};
    const options = INSTALLER_OPTIONS[kind] ?? "";
    const recursion = options.startsWith("[-r]") ? " `-r` takes whole directories." : "";
    const renaming = `Like \`do${kind}\`, which installs ${what}, but for one file under a new name. Since EAPI 5, \`-\` reads standard input.`;
    return [
      [`do${kind} ${options}<file>...`, [`Installs ${what}.${recursion}`, lifetime]],
      [`new${kind} <file> <new-name>`, [renaming, lifetime]],
    ];
  }),
);

export const INSTALL_COMMANDS: readonly CommandGroup[] = [
  {
    link: devmanualLink("function-reference/install-functions"),
    scope: ["src_install", "pkg_preinst"],
    entries: {
      ...installers,
      "dodir <directory>...": ["Creates directories in the image. One that stays empty needs `keepdir`."],
      "keepdir <directory>...": ["Creates directories with a `.keep` file, so that they are installed though empty."],
      "dosym [-r] <target> <link>": [
        "Creates the symbolic link `link` to `target`. Since EAPI 8, `-r` turns an absolute target into a relative one.",
      ],
      "doinfo <file>...": ["Installs GNU info pages into `/usr/share/info`."],
      "domo <file>...": [
        "Installs gettext catalogues, each under the locale that its name gives.",
        { bannedIn: "9", replacement: "`insinto` and `newins`" },
      ],
      "dohtml [<option>]... <file>...": [
        "Installs HTML documentation, chosen by file extension.",
        { deprecatedIn: "6", bannedIn: "7", replacement: "`docinto html` and `dodoc -r`" },
      ],
      "dolib <file>...": [
        "Installs libraries with the mode set by `libopts`.",
        { bannedIn: "7", replacement: "`dolib.so` or `dolib.a`" },
      ],
      "dohard <target> <link>": [
        "Creates a hard link in the image.",
        { bannedIn: "4", replacement: "`ln` or `dosym`", link: PMS_LINK },
      ],
      "dosed [<expression>] <file>...": [
        "Runs sed on files in the image.",
        { bannedIn: "4", replacement: "`sed -i`", link: PMS_LINK },
      ],
      "fowners [-R] <owner>[:<group>] <path>...": ["Runs chown on paths in the image."],
      "fperms [-R] <mode> <path>...": ["Runs chmod on paths in the image."],
      "into <prefix>": ["Sets the prefix, `/usr` at first, for `dobin`, `dosbin` and the `dolib` commands."],
      "insinto <directory>": ["Sets where `doins` and `newins` install."],
      "exeinto <directory>": ["Sets where `doexe` and `newexe` install."],
      "docinto <subdirectory>": ["Sets where in `/usr/share/doc/${PF}` `dodoc` and `newdoc` install."],
      "insopts <install-option>...": ["Sets the options of `install`, such as `-m0600`, for `doins` and `newins`."],
      "exeopts <install-option>...": ["Sets the options of `install`, such as `-m0750`, for `doexe` and `newexe`."],
      "diropts <install-option>...": ["Sets the options of `install`, such as `-m0700`, for `dodir` and `keepdir`."],
      "libopts <install-option>...": [
        "Sets the options of `install` for `dolib`.",
        { bannedIn: "7", replacement: "`dolib.so` or `dolib.a`, then `fperms`" },
      ],
      einstalldocs: [
        "Installs `DOCS` and `HTML_DOCS`. If `DOCS` is unset, installs the usual files such as README and NEWS.",
        { since: "6", scope: ["src_install"] },
      ],
      "docompress [-x] <path>...": [
        "Marks paths in the image for compression; with `-x`, keeps them from it.",
        { since: "4", scope: ["src_install"], link: devmanualLink("ebuild-writing/functions/src_install/docompress") },
      ],
      "dostrip [-x] <path>...": [
        "Marks paths in the image for stripping; with `-x`, keeps them from it.",
        { since: "7", scope: ["src_install"], link: PMS_LINK },
      ],
    },
  },
];

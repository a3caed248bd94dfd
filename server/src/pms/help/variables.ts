import { lifetimeOf } from "../eapi";
import { ALL_PHASES, EVERYWHERE, PKG_PHASES, SRC_PHASES, type Scope } from "../phases";
import { devmanualLink, PMS_LINK, PORTAGE_LINK } from "../reference-links";
import type { VariableGroup } from "./table";

const VARIABLES_PAGE = devmanualLink("ebuild-writing/variables");
const DEPENDENCIES = { link: devmanualLink("general-concepts/dependencies") };
const BUILD_DIRECTORY: Scope = ["global", ...SRC_PHASES];
const IMAGE: Scope = [...SRC_PHASES, "pkg_preinst"];
const BUILD_SYSTEM: Scope = [...SRC_PHASES, "pkg_setup"];
const MERGING: Scope = ["pkg_preinst", "pkg_postinst", "pkg_prerm", "pkg_postrm"];
const PREFIX = lifetimeOf("offsetPrefix");

export const VARIABLE_GROUPS: readonly VariableGroup[] = [
  {
    setBy: "ebuild",
    origin: "pms",
    link: VARIABLES_PAGE,
    scope: EVERYWHERE,
    entries: {
      EAPI: [
        "The version of the ebuild format. It must be the first statement.",
        { link: devmanualLink("ebuild-writing/eapi") },
      ],
      DESCRIPTION: ["What the package is, in one line of at most 80 characters."],
      HOMEPAGE: ["The URLs of the project's web pages."],
      SRC_URI: ["The files to download. `uri -> name` renames one; `flag? ( … )` makes some conditional."],
      S: ["The source directory, in which the `src_*` phases after unpacking start. By default `${WORKDIR}/${P}`."],
      LICENSE: ["The licences of all that is installed, named as in `licenses/`. `|| ( … )` offers a choice."],
      SLOT: [
        "Versions in different slots can be installed together; `0` if there is no such need. In `slot/sub-slot`, a new sub-slot rebuilds what depends on it with `:=`.",
        { link: devmanualLink("general-concepts/slotting") },
      ],
      KEYWORDS: ["Where the package works: `arch` is stable, `~arch` testing, `-arch` broken. Live ebuilds have none."],
      IUSE: ["The USE flags that the ebuild offers. `+flag` is on by default."],
      REQUIRED_USE: [
        "The allowed sets of flags: `a? ( b )`, at least one `|| ( )`, exactly one `^^ ( )`, at most one `?? ( )`.",
        lifetimeOf("requiredUse"),
      ],
      RESTRICT: ["What the package manager must not do with this package, such as `mirror`, `strip` or `test`."],
      PROPERTIES: ["Special traits of the package, such as `live` or `test_network`."],
      DEPEND: ["What the build needs on the target system: libraries and headers.", DEPENDENCIES],
      RDEPEND: ["What the package needs in order to run.", DEPENDENCIES],
      BDEPEND: [
        "The tools that run on the build machine during the build.",
        { ...DEPENDENCIES, ...lifetimeOf("bdepend") },
      ],
      PDEPEND: ["Run-time needs that may be installed after this package, to break a cycle.", DEPENDENCIES],
      IDEPEND: [
        "The tools that `pkg_preinst` and `pkg_postinst` run on the installing machine.",
        { ...lifetimeOf("idepend"), link: PMS_LINK },
      ],
      PATCHES: [
        "The patches, or directories of them, that the default `src_prepare` applies.",
        { ...lifetimeOf("userPatches"), link: PMS_LINK },
      ],
      DOCS: ["The documentation that the default `src_install` and `einstalldocs` install.", { since: "4" }],
      HTML_DOCS: ["What `einstalldocs` installs into the `html` documentation directory.", { since: "6" }],
      ECONF_SOURCE: ["The directory of the configure script that `econf` runs.", { link: PMS_LINK }],
    },
  },
  {
    setBy: "package-manager",
    origin: "pms",
    link: VARIABLES_PAGE,
    scope: EVERYWHERE,
    entries: {
      P: ["The package's name and version, without the revision."],
      PN: ["The package's name."],
      PV: ["The package's version, without the revision."],
      PR: ["The revision, `r0` if there is none."],
      PVR: ["The version, with the revision if there is one."],
      PF: ["The package's name and version, with the revision if there is one."],
      CATEGORY: ["The package's category."],
      A: ["The names of the SRC_URI files that the enabled flags select.", { scope: [...SRC_PHASES, "pkg_nofetch"] }],
      AA: [
        "The names of all SRC_URI files, whatever the flags.",
        { scope: [...SRC_PHASES, "pkg_nofetch"], bannedIn: "4", replacement: "`A`", link: PMS_LINK },
      ],
      FILESDIR: [
        "The package's `files` directory, which holds patches and other small files.",
        { scope: BUILD_DIRECTORY },
      ],
      DISTDIR: ["The directory that holds the downloaded files.", { scope: BUILD_DIRECTORY }],
      WORKDIR: ["The directory into which the sources are unpacked.", { scope: BUILD_DIRECTORY }],
      T: ["A temporary directory for the ebuild's own use."],
      TMPDIR: [
        "A temporary directory for the programs that the ebuild runs. The ebuild itself uses `T`.",
        { link: PMS_LINK },
      ],
      HOME: ["A temporary home directory for the programs that the ebuild runs."],
      PATH: ["Where programs are looked for, the package manager's helpers among them.", { link: PMS_LINK }],
      D: ["The image directory that `src_install` fills. Before EAPI 7 it ends in a slash.", { scope: IMAGE }],
      ED: ["The image directory with the offset prefix: `${D}${EPREFIX}`.", { ...PREFIX, scope: IMAGE }],
      ROOT: ["The root into which the package is merged. Since EAPI 7 it is empty for `/`.", { scope: PKG_PHASES }],
      EROOT: ["The merge root with the offset prefix: `${ROOT}${EPREFIX}`.", { ...PREFIX, scope: PKG_PHASES }],
      EPREFIX: ["The offset of a Prefix installation; empty on an ordinary system.", PREFIX],
      SYSROOT: ["The root in which DEPEND is installed.", { since: "7", scope: BUILD_SYSTEM }],
      ESYSROOT: ["The root in which DEPEND is installed, with its offset prefix.", { since: "7", scope: BUILD_SYSTEM }],
      BROOT: [
        "The root, with its offset prefix, in which BDEPEND and IDEPEND are installed.",
        { since: "7", scope: [...BUILD_SYSTEM, ...MERGING] },
      ],
      PORTDIR: ["The root of the master repository.", { bannedIn: "7", scope: SRC_PHASES, link: PMS_LINK }],
      ECLASSDIR: ["The master repository's eclass directory.", { bannedIn: "7", scope: SRC_PHASES, link: PMS_LINK }],
      DESTTREE: [
        "The prefix set by `into`.",
        { bannedIn: "7", scope: ["src_install"], replacement: "`into`", link: PMS_LINK },
      ],
      INSDESTTREE: [
        "The directory set by `insinto`.",
        { bannedIn: "7", scope: ["src_install"], replacement: "`insinto`", link: PMS_LINK },
      ],
      USE: ["The enabled USE flags. Test one with `use`."],
      EBUILD_PHASE: ["The running phase without its prefix, such as `compile`.", { scope: ALL_PHASES, link: PMS_LINK }],
      EBUILD_PHASE_FUNC: [
        "The running phase, such as `src_compile`.",
        { since: "5", scope: ALL_PHASES, link: PMS_LINK },
      ],
      KV: ["The running kernel's version.", { bannedIn: "4", replacement: "linux-info.eclass", link: PMS_LINK }],
      MERGE_TYPE: ["How the package is merged: `source`, `binary` or `buildonly`.", { since: "4", scope: PKG_PHASES }],
      REPLACING_VERSIONS: [
        "The installed versions that this merge replaces; empty on a first install.",
        { since: "4", scope: ["pkg_pretend", "pkg_setup", "pkg_preinst", "pkg_postinst"] },
      ],
      REPLACED_BY_VERSION: [
        "The version that replaces this one; empty when the package is simply removed.",
        { since: "4", scope: ["pkg_prerm", "pkg_postrm"] },
      ],
      ECLASS: ["The name of the eclass that is being sourced.", { link: PMS_LINK }],
      INHERITED: ["The names of all eclasses sourced so far.", { link: PMS_LINK }],
    },
  },
  {
    setBy: "profile",
    origin: "pms",
    link: PMS_LINK,
    scope: EVERYWHERE,
    entries: {
      ARCH: ["The system's architecture keyword, such as `amd64`."],
      CHOST: ["The tuple of the system that the package will run on, such as `x86_64-pc-linux-gnu`."],
      CBUILD: ["The tuple of the build machine. It may be unset when that is `CHOST`."],
      CTARGET: ["The tuple that a compiler being built will make code for."],
      ABI: ["The ABI being built for, such as `amd64` or `x86`."],
      MAKE: ["The program that `emake` runs, if not GNU make."],
      MAKEOPTS: ["The user's options for make, such as `-j8`."],
    },
  },
  {
    setBy: "profile",
    origin: "portage",
    link: devmanualLink("ebuild-writing/functions/src_compile/build-environment"),
    scope: EVERYWHERE,
    entries: {
      CFLAGS: ["The user's C compiler options. Change them with flag-o-matic.eclass."],
      CXXFLAGS: ["The user's C++ compiler options. Change them with flag-o-matic.eclass."],
      CPPFLAGS: ["The user's preprocessor options."],
      FFLAGS: ["The user's Fortran 77 compiler options."],
      FCFLAGS: ["The user's modern Fortran compiler options."],
      LDFLAGS: ["The user's linker options, as given to the compiler."],
    },
  },
  {
    setBy: "ebuild",
    origin: "portage",
    link: PORTAGE_LINK,
    scope: EVERYWHERE,
    entries: {
      QA_PREBUILT: [
        "Globs for installed files that upstream built. Quiets the checks that only a rebuild could satisfy.",
      ],
      QA_FLAGS_IGNORED: ["Regular expressions for installed files that need not show the user's CFLAGS and LDFLAGS."],
      QA_PRESTRIPPED: ["Regular expressions for installed files that may be stripped already."],
      QA_TEXTRELS: ["Globs for installed files that may hold text relocations."],
      QA_EXECSTACK: ["Globs for installed files that may have an executable stack."],
      QA_WX_LOAD: ["Globs for installed files that may have segments both writable and executable."],
      QA_SONAME: ["Regular expressions for shared libraries that may lack a SONAME."],
      QA_SONAME_NO_SYMLINK: ["Regular expressions for shared libraries that need no link named after their SONAME."],
      QA_DT_NEEDED: ["Regular expressions for shared libraries that may lack NEEDED entries."],
      QA_DESKTOP_FILE: ["Regular expressions for desktop files that are not to be validated."],
      QA_MULTILIB_PATHS: ["Regular expressions for files that may stand in another ABI's library directory."],
      QA_AM_MAINTAINER_MODE: ["Regular expressions for build log lines that are not to count as maintainer mode."],
      QA_CONFIGURE_OPTIONS: ["Regular expressions for options that configure may report as unknown."],
      QA_CONFIG_IMPL_DECL_SKIP: ["The functions that configure tests may call without a declaration."],
      QA_PKGCONFIG_VERSION: [
        "The version expected in installed `.pc` files, if not `${PV}`. Empty turns the check off.",
      ],
      PROVIDES_EXCLUDE: ["Globs for files and SONAMEs that are left out of the libraries this package provides."],
      REQUIRES_EXCLUDE: ["Globs for files and SONAMEs that are left out of the libraries this package requires."],
      STRIP_MASK: ["Globs for files that are not stripped.", { deprecatedIn: "7", replacement: "`dostrip -x`" }],
    },
  },
  {
    setBy: "package-manager",
    origin: "portage",
    link: PORTAGE_LINK,
    scope: EVERYWHERE,
    entries: {
      EBUILD: ["The path of the ebuild file. Only Portage sets it."],
      FEATURES: ["The Portage features that the user has turned on. Ebuilds should not depend on it."],
      EXTRA_ECONF: ["The user's extra options for `econf`. Not for ebuilds to set."],
      EXTRA_EMAKE: ["The user's extra options for `emake`. Not for ebuilds to set."],
      PORTAGE_BUILDDIR: ["Portage's directory for this build, which holds `WORKDIR`, `T` and `D`."],
      PORTAGE_TMPDIR: ["The directory under which Portage builds."],
      PORTAGE_CONFIGROOT: ["The root under which Portage finds `etc/portage`."],
      PORTAGE_LOG_FILE: ["The path of the build log."],
    },
  },
];

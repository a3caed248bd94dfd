import { PHASE_LIFETIMES, type Lifetime, type PhaseName } from "./eapi";
import { devmanualLink } from "./reference-links";

export interface Phase {
  readonly name: PhaseName;
  readonly lifetime: Lifetime;
  readonly help: string;
  /** What runs when neither the ebuild nor an eclass defines it, in current EAPIs; undefined for nothing. */
  readonly byDefault: string | undefined;
  readonly link: string;
}

/** Where a built-in may be used. */
export type Scope = readonly (PhaseName | "global")[];

const HELP: Record<PhaseName, readonly [help: string, byDefault?: string]> = {
  pkg_pretend: [
    "Checks the system before anything is built. Dependencies may be missing, and nothing set here is kept.",
  ],
  pkg_setup: ["Prepares the environment, for a source build and for a binary package alike."],
  src_unpack: ["Puts the sources into `${WORKDIR}`.", "unpacks every file in `${A}`"],
  src_prepare: [
    "Patches the sources in `${S}`. Since EAPI 6 it must call `eapply_user`, usually through `default`.",
    "applies `PATCHES`, then the user's patches",
  ],
  src_configure: ["Configures the build.", "runs `econf` if there is a configure script"],
  src_compile: ["Builds the package.", "runs `emake` if there is a makefile"],
  src_test: ["Runs the test suite, if the user has turned tests on.", "runs `emake check` or `emake test`"],
  src_install: [
    "Installs the package into the image directory, `${D}`.",
    'runs `emake DESTDIR="${D}" install` if there is a makefile, then installs the documentation',
  ],
  pkg_preinst: ["Runs just before the image is merged into `${ROOT}`."],
  pkg_postinst: ["Runs after the merge: the place for cache updates and messages to the user."],
  pkg_prerm: ["Runs before the package's files are removed."],
  pkg_postrm: ["Runs after the package's files are removed."],
  pkg_config: ["Sets up the installed package, when the user runs `emerge --config`. It may ask questions."],
  pkg_info: ["Prints facts about the package, for `emerge --info`."],
  pkg_nofetch: [
    "Tells the user how to get the files of a fetch-restricted package, when one is missing.",
    "lists the files to download",
  ],
};

/** In the order in which they run. */
export const PHASES: readonly Phase[] = (Object.keys(PHASE_LIFETIMES) as PhaseName[]).map((name) => ({
  name,
  lifetime: PHASE_LIFETIMES[name],
  help: HELP[name][0],
  byDefault: HELP[name][1],
  link: devmanualLink(`ebuild-writing/functions/${name}`),
}));

export const ALL_PHASES: Scope = PHASES.map((phase) => phase.name);
export const SRC_PHASES: Scope = ALL_PHASES.filter((name) => name.startsWith("src_"));
export const PKG_PHASES: Scope = ALL_PHASES.filter((name) => name.startsWith("pkg_"));
export const EVERYWHERE: Scope = ["global", ...ALL_PHASES];

export function findPhase(name: string): Phase | undefined {
  return PHASES.find((phase) => phase.name === name);
}

/** The phase that Portage runs a function such as `post_src_unpack` before or after. */
export function phaseOfHook(name: string): Phase | undefined {
  return findPhase(/^(?:pre|post)_(.*)/.exec(name)?.[1] ?? "");
}

/** The phase that a function runs in, going by its name: `src_test`, `cmake_src_test`, `multilib_src_install_all`. */
export function phaseOfFunction(name: string): Phase | undefined {
  return findPhase(/(?:^|_)((?:src|pkg)_[a-z]+)(?:_all)?$/.exec(name)?.[1] ?? "");
}

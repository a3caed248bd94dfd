import type { Eapi } from "../../pms/eapi";
import { identityVariables } from "../../pms/identity";
import { wordsOf } from "../../repository/line-files";
import type { Profile } from "../../repository/profile";
import { UNKNOWN_MARK } from "../../shell/unknown-mark";
import type { Analysis } from "../model";
import { activeLeavesOf, dependsOnSystem, enabledFlags, type FlagChoice } from "./flags";

/** The profile gives these on any real system. */
const OF_PROFILE = ["ARCH", "CHOST", "ABI", "DEFAULT_ABI", "MULTILIB_ABIS", "CFLAGS", "CXXFLAGS", "LDFLAGS"];

/** These differ from one machine or one merge to the next. */
const OF_MACHINE = ["PATH", "MAKEOPTS", "USER", "UID", "EUID", "HOSTNAME", "REPLACING_VERSIONS", "REPLACED_BY_VERSION"];

export function buildDirectoryOf({ identity }: Pick<Analysis, "identity">): string {
  const { CATEGORY = UNKNOWN_MARK, PF = UNKNOWN_MARK } = identity ? identityVariables(identity) : {};
  return `/var/tmp/portage/${CATEGORY}/${PF}`;
}

/** What Portage exports to a build with its default paths, whatever the flags. */
export function buildEnvironment(
  analysis: Analysis,
  eapi: Eapi,
  profile: Profile | undefined,
  prefix = "",
): Map<string, string> {
  const directory = buildDirectoryOf(analysis);
  const slash = eapi.trailingSlash ? "/" : "";
  const unknown = [...OF_PROFILE, ...OF_MACHINE].map((name): [string, string] => [name, UNKNOWN_MARK]);
  const variables = new Map([...unknown, ...(profile?.variables ?? [])]);
  return new Map([
    ["CBUILD", variables.get("CHOST") ?? UNKNOWN_MARK],
    ...variables,
    ...Object.entries({
      PORTAGE_TMPDIR: "/var/tmp",
      PORTAGE_BUILDDIR: directory,
      WORKDIR: `${directory}/work`,
      S: `${directory}/work/${analysis.identity ? identityVariables(analysis.identity).P : UNKNOWN_MARK}`,
      FILESDIR: `${directory}/files`,
      DISTDIR: `${directory}/distdir`,
      HOME: `${directory}/homedir`,
      T: `${directory}/temp`,
      TMPDIR: `${directory}/temp`,
      D: `${directory}/image${slash}`,
      ROOT: slash,
      PORTAGE_CONFIGROOT: "/",
      MERGE_TYPE: "source",
      ...(eapi.offsetPrefix && { ED: `${directory}/image${prefix}${slash}`, EROOT: prefix + slash, EPREFIX: prefix }),
      ...(eapi.bdepend && { SYSROOT: "", ESYSROOT: prefix, BROOT: prefix }),
    }),
  ]);
}

/** USE, the USE_EXPAND variables, A, and PROPERTIES and RESTRICT with their conditions settled. */
export function flagEnvironment(
  analysis: Analysis,
  profile: Profile | undefined,
  choice: FlagChoice,
): Map<string, string> {
  const use = enabledFlags(choice);
  const groups = profile
    ? wordsOf(profile.variables.get("USE_EXPAND"))
    : analysis.repository?.implicitUse().expandGroups;
  const variables = new Map([["USE", [...use, ...(choice.implicit ? [] : [UNKNOWN_MARK])].join(" ")]]);
  const own = [...choice.own.keys()];
  for (const group of groups ?? []) {
    const prefix = `${group.toLowerCase()}_`;
    if (!own.some((flag) => flag.startsWith(prefix))) continue;
    const values = use.filter((flag) => flag.startsWith(prefix)).map((flag) => flag.slice(prefix.length));
    variables.set(group, values.join(" "));
  }
  for (const name of ["PROPERTIES", "RESTRICT"] as const) {
    const words = activeLeavesOf(analysis, name, choice).map(({ node }) => node.text);
    variables.set(name, [...words, ...(analysis.evaluation.metadata[name].isKnown ? [] : [UNKNOWN_MARK])].join(" "));
  }
  const distfiles = activeLeavesOf(analysis, "SRC_URI", choice).map(({ node }) =>
    node.type === "uri" ? node.fileName : UNKNOWN_MARK,
  );
  // The system is unknown, or not one that the package has files for.
  if ((!choice.implicit || distfiles.length === 0) && dependsOnSystem(analysis, "SRC_URI", choice))
    distfiles.push(UNKNOWN_MARK);
  return variables.set("A", [...new Set(distfiles)].join(" "));
}

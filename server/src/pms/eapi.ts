import type { Span } from "../base/source-file";

const EAPI_NAMES = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"] as const;
export type EapiName = (typeof EAPI_NAMES)[number];

/** When something came and went. Without `since` it was always there. */
export interface Lifetime {
  readonly since?: EapiName;
  /** Still works from this EAPI on, but has a better replacement. */
  readonly deprecatedIn?: EapiName;
  /** The first EAPI without it. */
  readonly bannedIn?: EapiName;
}

const FEATURES = {
  slotDependencies: { since: "1" },
  iuseDefaults: { since: "1" },
  useDependencies: { since: "2" },
  strongBlockers: { since: "2" },
  srcUriArrows: { since: "2" },
  defaultPhaseFunctions: { since: "2" },
  offsetPrefix: { since: "3" },
  useDependencyDefaults: { since: "4" },
  requiredUse: { since: "4" },
  defaultSrcInstall: { since: "4" },
  econfReadsHelp: { since: "4" },
  /** `use_with a b ""` gives `--with-b=`. */
  emptyOptionValue: { since: "4" },
  helpersDie: { since: "4" },
  rdependDefaultsToDepend: { bannedIn: "4" },
  subSlots: { since: "5" },
  slotOperators: { since: "5" },
  atMostOneOf: { since: "5" },
  iuseInjection: { since: "5" },
  userPatches: { since: "6" },
  nonfatalDie: { since: "6" },
  versionCommands: { since: "7" },
  bdepend: { since: "7" },
  /** ROOT, EROOT, D and ED end in a slash. */
  trailingSlash: { bannedIn: "7" },
  idepend: { since: "8" },
  selectiveUriRestrictions: { since: "8" },
  accumulatesRestrictAndProperties: { since: "8" },
  /** PATCHES holds no options. */
  patchesAreOnlyFiles: { since: "8" },
  relativeDosym: { since: "8" },
  usevSecondArgument: { since: "8" },
  /** `unpack` knows 7-Zip, RAR and LHA. */
  unpacksRareFormats: { bannedIn: "8" },
  /** distutils-r1 loads only the pytest plugins that the ebuild names. */
  pytestPluginsAreOptIn: { since: "9" },
  /** A profile's use.stable.mask and its kin. */
  stableUseMasks: { since: "5" },
  /** A profile's use.stable and package.use.stable. */
  stableUseDefaults: { since: "9" },
  /** The files of profiles/updates are named like `1Q-2026`. */
  quarterlyUpdates: { bannedIn: "8" },
  /** The EAPI of profiles/eapi holds for each profile that names none. */
  defaultProfileEapi: { since: "9" },
} as const satisfies Record<string, Lifetime>;
export type EapiFeature = keyof typeof FEATURES;

const BASH_VERSIONS: readonly (Lifetime & { readonly version: readonly [number, number] })[] = [
  { since: "9", version: [5, 3] },
  { since: "8", version: [5, 0] },
  { since: "6", version: [4, 2] },
];
const OLDEST_BASH_VERSION = [3, 2] as const;

/** In the order in which a build runs them, then the ones that stand alone. */
export const PHASE_LIFETIMES = {
  pkg_pretend: { since: "4" },
  pkg_setup: {},
  src_unpack: {},
  src_prepare: { since: "2" },
  src_configure: { since: "2" },
  src_compile: {},
  src_test: {},
  src_install: {},
  pkg_preinst: {},
  pkg_postinst: {},
  pkg_prerm: {},
  pkg_postrm: {},
  pkg_config: {},
  pkg_info: {},
  pkg_nofetch: {},
} as const satisfies Record<string, Lifetime>;
export type PhaseName = keyof typeof PHASE_LIFETIMES;

const METADATA_VARIABLES: Record<string, Lifetime> = {
  EAPI: {},
  DESCRIPTION: {},
  HOMEPAGE: {},
  SRC_URI: {},
  LICENSE: {},
  SLOT: {},
  KEYWORDS: {},
  IUSE: {},
  REQUIRED_USE: FEATURES.requiredUse,
  RESTRICT: {},
  PROPERTIES: {},
  DEPEND: {},
  RDEPEND: {},
  BDEPEND: FEATURES.bdepend,
  PDEPEND: {},
  IDEPEND: FEATURES.idepend,
};

const ACCUMULATED_VARIABLES: Record<string, Lifetime> = {
  IUSE: {},
  REQUIRED_USE: FEATURES.requiredUse,
  DEPEND: {},
  RDEPEND: {},
  PDEPEND: {},
  BDEPEND: FEATURES.bdepend,
  IDEPEND: FEATURES.idepend,
  PROPERTIES: FEATURES.accumulatesRestrictAndProperties,
  RESTRICT: FEATURES.accumulatesRestrictAndProperties,
};

export interface Eapi extends Readonly<Record<EapiFeature, boolean>> {
  readonly name: EapiName;
  /** Major and minor. */
  readonly bashVersion: readonly [number, number];
  readonly phases: readonly PhaseName[];
  /** The variables that become metadata. INHERIT and DEFINED_PHASES are computed, so are not among them. */
  readonly metadataVariables: readonly string[];
  /** An eclass's value of these is added to the ebuild's instead of replacing it. */
  readonly accumulatedVariables: readonly string[];
}

export type Availability = "not-yet" | "available" | "deprecated" | "banned";

export function availabilityIn(eapi: Pick<Eapi, "name">, lifetime: Lifetime): Availability {
  const hasReached = (name: EapiName | undefined) => name !== undefined && Number(eapi.name) >= Number(name);
  if (!hasReached(lifetime.since ?? "0")) return "not-yet";
  if (hasReached(lifetime.bannedIn)) return "banned";
  return hasReached(lifetime.deprecatedIn) ? "deprecated" : "available";
}

/** True for what is deprecated too. */
export function existsIn(eapi: Pick<Eapi, "name">, lifetime: Lifetime): boolean {
  const availability = availabilityIn(eapi, lifetime);
  return availability === "available" || availability === "deprecated";
}

export function isNewerEapi(eapi: Pick<Eapi, "name">, other: Pick<Eapi, "name">): boolean {
  return Number(eapi.name) > Number(other.name);
}

/** For messages such as "needs EAPI 5 or later". */
export function lifetimeOf(feature: EapiFeature): Lifetime {
  return FEATURES[feature];
}

function describeEapi(name: EapiName): Eapi {
  const exists = (lifetime: Lifetime) => existsIn({ name }, lifetime);
  const existing = <Key extends string>(table: Record<Key, Lifetime>) =>
    (Object.keys(table) as Key[]).filter((key) => exists(table[key]));
  const features = Object.entries(FEATURES).map(([feature, lifetime]) => [feature, exists(lifetime)]);
  return {
    ...(Object.fromEntries(features) as Record<EapiFeature, boolean>),
    name,
    bashVersion: BASH_VERSIONS.find(exists)?.version ?? OLDEST_BASH_VERSION,
    phases: existing(PHASE_LIFETIMES),
    metadataVariables: existing(METADATA_VARIABLES),
    accumulatedVariables: existing(ACCUMULATED_VARIABLES),
  };
}

/** Oldest first. */
export const EAPIS: readonly Eapi[] = EAPI_NAMES.map(describeEapi);
export const LATEST_EAPI = EAPIS.at(-1) as Eapi;

/** The empty name means EAPI 0. */
export function findEapi(name: string): Eapi | undefined {
  return EAPIS.find((eapi) => eapi.name === (name || "0"));
}

export interface DeclaredEapi {
  /** "0" when the first statement is not a well-formed EAPI assignment. It may be a name that `findEapi` lacks. */
  readonly name: string;
  /** The value without its quotes; undefined when the first statement is not a well-formed EAPI assignment. */
  readonly span: Span | undefined;
  /** The first line that is neither blank nor a comment, without its indentation. */
  readonly firstStatement: Span | undefined;
}

const EAPI_ASSIGNMENT = /^EAPI=(?<quote>['"]?)(?<name>[\w+.-]*)\k<quote>(?:[ \t]+(?:#[^\n]*)?)?$/;

/** The EAPI that a package manager reads before it sources the ebuild. */
export function detectEapi(text: string): DeclaredEapi {
  const match = /(?:^|\n)[ \t]*([^ \t\n#][^\n]*)/.exec(text);
  const line = match?.[1];
  if (!match || line === undefined) return { name: "0", span: undefined, firstStatement: undefined };
  const end = match.index + match[0].length;
  const firstStatement = { pos: end - line.length, end };
  const { quote = "", name } = EAPI_ASSIGNMENT.exec(line)?.groups ?? {};
  if (name === undefined) return { name: "0", span: undefined, firstStatement };
  const pos = firstStatement.pos + "EAPI=".length + quote.length;
  return { name: name || "0", span: { pos, end: pos + name.length }, firstStatement };
}

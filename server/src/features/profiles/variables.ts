/** What a profile or make.conf usually sets. Markdown. */
export const PROFILE_VARIABLES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    USE: "The flags that are on by default. It adds to the parents' flags: `-flag` takes one back, and `-*` all.",
    ARCH: "The profile's architecture, from `arch.list`.",
    ACCEPT_KEYWORDS: "The keywords whose versions may be installed.",
    ACCEPT_LICENSE: "The licences and `@groups` that are accepted.",
    USE_EXPAND: 'The variables whose values become flags: `VIDEO_CARDS="intel"` sets `video_cards_intel`.',
    USE_EXPAND_HIDDEN: "The groups of USE_EXPAND that the package manager does not show.",
    USE_EXPAND_IMPLICIT: "The groups whose flags need no IUSE. `USE_EXPAND_VALUES_` and the group's name lists them.",
    USE_EXPAND_UNPREFIXED: "The variables whose values become flags as they stand, such as ARCH.",
    IUSE_IMPLICIT: "The flags that an ebuild may use without IUSE.",
    CHOST: "The system that programs are built for, such as `x86_64-pc-linux-gnu`.",
    CFLAGS: "Options for the C compiler.",
    CXXFLAGS: "Options for the C++ compiler.",
    LDFLAGS: "Options for linking.",
    MAKEOPTS: "Options for make, such as `-j8`.",
    FEATURES: "Portage's optional behaviour. It adds to the parents' words, and `-word` takes one back.",
    CONFIG_PROTECT: "The paths below which an update does not overwrite a changed file.",
    CONFIG_PROTECT_MASK: "The exceptions to CONFIG_PROTECT.",
    ENV_UNSET: "The variables that are removed from a build's environment.",
    PROFILE_ONLY_VARIABLES: "The variables that make.conf cannot change.",
  }),
);

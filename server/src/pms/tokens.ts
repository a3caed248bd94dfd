/** The words that package managers know, with Markdown help. A repository's layout.conf may allow others. */
export const TOKENS: Readonly<Record<"RESTRICT" | "PROPERTIES", ReadonlyMap<string, string>>> = {
  RESTRICT: new Map([
    ["test", "Do not run `src_test`. Usually written `!test? ( test )`."],
    ["mirror", "The files may not be copied to, or fetched from, the distribution's mirrors."],
    ["fetch", "The user must download the files by hand; `pkg_nofetch` says how. Implies `mirror`."],
    ["strip", "Do not strip the installed binaries."],
    ["userpriv", "Build as root, even if the user has asked for an unprivileged build."],
    ["bindist", "Binary packages may not be handed on."],
    ["binchecks", "Skip Portage's checks of installed binaries."],
    ["dedupdebug", "Do not deduplicate the debug information."],
    ["installsources", "Do not install the sources beside the debug information."],
    ["network-sandbox", "Let the build reach the network."],
    ["preserve-libs", "Do not keep old libraries for the packages that still use them."],
    ["primaryuri", "Try SRC_URI before the distribution's mirrors."],
    ["splitdebug", "Do not move debug information into separate files."],
  ]),
  PROPERTIES: new Map([
    ["live", "The sources come from version control, and may change between builds."],
    ["interactive", "The build may ask the user questions."],
    ["test_network", "The tests need the network. Users can opt in to them despite `RESTRICT=test`."],
    ["test_privileged", "The tests need root. Users can opt in to them despite `RESTRICT=test`."],
  ]),
};

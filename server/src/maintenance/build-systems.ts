import { TO_FILL } from "./scaffold";

/** What an ebuild needs for one way of building. Lines are bash as it is written. */
export interface BuildSystem {
  /** How to tell that a project uses it. */
  readonly hint: string;
  readonly eclasses: readonly string[];
  /** Above `inherit`. */
  readonly settings?: readonly string[];
  /** Further words of SRC_URI. */
  readonly urls?: readonly string[];
  /** The comment above the licences of what is linked in. */
  readonly licenseNote?: string;
  /** Below the variables. */
  readonly body?: readonly string[];
}

export const BUILD_SYSTEMS = {
  autotools: { hint: "A configure script", eclasses: [] },
  autoreconf: {
    hint: "configure.ac, without a configure script",
    eclasses: ["autotools"],
    body: ["src_prepare() {", "\tdefault", "\teautoreconf", "}"],
  },
  cmake: { hint: "CMakeLists.txt", eclasses: ["cmake"] },
  meson: { hint: "meson.build", eclasses: ["meson"] },
  make: {
    hint: "A plain Makefile",
    eclasses: ["toolchain-funcs"],
    body: [
      ...["src_compile() {", '\temake CC="$(tc-getCC)"', "}", ""],
      ...["src_install() {", '\temake DESTDIR="${D}" PREFIX="${EPREFIX}/usr" install', "\teinstalldocs", "}"],
    ],
  },
  python: {
    hint: "pyproject.toml or setup.py",
    eclasses: ["distutils-r1"],
    settings: ["DISTUTILS_USE_PEP517=setuptools"],
  },
  cargo: {
    hint: "Cargo.toml",
    eclasses: ["cargo"],
    settings: ["# Update Crates lists them from Cargo.lock.", 'CRATES="', `\t${TO_FILL}@1.0.0`, '"'],
    urls: ["${CARGO_CRATE_URIS}"],
    licenseNote: "# Dependent crate licenses",
  },
  go: {
    hint: "go.mod",
    eclasses: ["go-module"],
    urls: [`https://example.org/${TO_FILL}/\${P}-deps.tar.xz`],
    licenseNote: "# Licenses of the linked modules",
    body: [
      ...["src_compile() {", '\tego build -o "${PN}"', "}", ""],
      ...["src_install() {", '\tdobin "${PN}"', "\teinstalldocs", "}"],
    ],
  },
} satisfies Record<string, BuildSystem>;

export type BuildSystemName = keyof typeof BUILD_SYSTEMS;

import { createHash } from "node:crypto";
import { indexPathOf } from "../../server/src/upstream/cargo/crate-index";
import { tarball } from "./upstreams";

// What crates.io and forges answer, as routes of a stand-in.

export const CARGO_ECLASS = `_CARGO_ECLASS_RUST_MIN_VER="1.71.1"
: "\${RUST_MIN_VER:=1.71.1}"
CARGO_CRATE_URIS=
for _crate in \${CRATES}; do
  CARGO_CRATE_URIS+=" https://static.crates.io/crates/\${_crate%@*}/\${_crate/@/-}.crate"
done
for _crate in "\${GIT_CRATES[@]}"; do
  _url=\${_crate%%;*} _commit=\${_crate#*;}
  CARGO_CRATE_URIS+=" \${_url}/archive/\${_commit%%;*}.tar.gz -> \${_url##*/}-\${_commit%%;*}.gh.tar.gz"
done
`;

export const COMMIT = "c0ffee".padEnd(40, "0");

export interface Crate {
  name: string;
  version?: string;
  /** Lines of `[package]`, and any further tables. */
  toml?: string;
  files?: Record<string, string>;
  /** Of the lock. Without one it is from crates.io. */
  source?: string;
  dependencies?: string[];
  yanked?: boolean;
}

export const cargoToml = ({ name, version = "1.0.0", toml = 'license = "MIT"' }: Crate) =>
  `[package]\nname = "${name}"\nversion = "${version}"\n${toml}\n`;

export const archiveIn = (top: string, files: Record<string, string>) =>
  tarball(Object.fromEntries(Object.entries(files).map(([path, text]) => [`${top}/${path}`, text])));

export async function packed(crate: Crate) {
  const { name, version = "1.0.0" } = crate;
  const bytes = await archiveIn(`${name}-${version}`, { "Cargo.toml": cargoToml(crate), ...crate.files });
  const path = `/static.crates.io/crates/${name}/${name}-${version}.crate`;
  return { name, version, bytes, path, checksum: createHash("sha256").update(bytes).digest("hex") };
}

/** Unless one says otherwise, each of `own` depends on all of `crates`. */
export async function cargoLock(own: Crate[], crates: Crate[]) {
  const entry = ({ name, version = "1.0.0", dependencies = [] }: Crate, more = "") =>
    `[[package]]\nname = "${name}"\nversion = "${version}"\n${more}dependencies = ${JSON.stringify(dependencies)}\n`;
  const sourceOf = async (crate: Crate) =>
    crate.source
      ? `source = "${crate.source}"\n`
      : `source = "registry+https://github.com/rust-lang/crates.io-index"\nchecksum = "${(await packed(crate)).checksum}"\n`;
  return [
    "version = 3\n",
    ...own.map((crate) => entry({ dependencies: crates.map(({ name }) => name), ...crate })),
    ...(await Promise.all(crates.map(async (crate) => entry(crate, await sourceOf(crate))))),
  ].join("\n");
}

/** A crate with a program and a lock. */
export async function program(version: string, crates: Crate[], more: Partial<Crate> = {}): Promise<Crate> {
  const toml = 'license = "MIT"\ndescription = "Polishes every widget."\nrepository = "https://github.com/o/widget"';
  const crate = { name: "widget", version, toml, ...more };
  return { ...crate, files: { "src/main.rs": "", "Cargo.lock": await cargoLock([crate], crates), ...more.files } };
}

export async function cratePages(crates: Crate[]) {
  const pages: Record<string, string | Uint8Array> = {};
  for (const crate of crates.filter(({ source }) => !source)) {
    const { name, version, bytes, path, checksum } = await packed(crate);
    const index = `/index.crates.io/${indexPathOf(name)}`;
    pages[path] = bytes;
    pages[index] =
      `${pages[index] ?? ""}${JSON.stringify({ name, vers: version, cksum: checksum, yanked: crate.yanked })}\n`;
  }
  return pages;
}

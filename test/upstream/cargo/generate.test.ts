import { describe, expect, it } from "vitest";
import { planDraft } from "../../../server/src/maintenance/drafts";
import { pypi } from "../../../server/src/upstream/pypi/upstream";
import {
  archiveIn,
  CARGO_ECLASS,
  cargoLock,
  cargoToml,
  COMMIT,
  packed,
  program,
  type Crate,
} from "../../support/crates";
import { filesUnder, PYTHON_MASTER } from "../../support/python-index";
import { FOLDER, setUp } from "./support";

const cog: Crate = { name: "cog", toml: 'license = "MIT/Apache-2.0"' };
const gear: Crate = { name: "gear", version: "0.2.0+lib.3", toml: 'license = "Zlib"\nrust-version = "1.80"' };
const belt: Crate = { name: "belt", source: `git+https://github.com/o/parts.git?branch=next#${COMMIT}` };
const gitPages = async () => ({
  [`/github.com/o/parts/archive/${COMMIT}.tar.gz`]: await archiveIn(`parts-${COMMIT}`, {
    "Cargo.toml": '[workspace]\nmembers = ["crates/*"]\n[workspace.package]\nversion = "1.0.0"\nlicense = "ISC"',
    "template/Cargo.toml": "name = {{belt}}",
    "crates/belt/Cargo.toml": '[package]\nname = "belt"\nversion.workspace = true\nlicense.workspace = true',
  }),
});

async function generated(crates: Crate[], more: Partial<Crate> = {}) {
  return (await setUp([await program("1.2.0", crates, more), ...crates])).generate();
}

describe("a crate of the index", () => {
  it("gets an ebuild, metadata.xml and a whole Manifest, with each file fetched once", async () => {
    const crates = [gear, cog, belt];
    const { generate, server } = await setUp([await program("1.2.0", crates), ...crates], {}, await gitPages());
    const plan = await generate();
    expect(plan.ebuild.slice(plan.ebuild.indexOf("EAPI"))).toBe(`EAPI=8

CRATES="
	cog@1.0.0
	gear@0.2.0+lib.3
"

declare -A GIT_CRATES=(
	[belt]='https://github.com/o/parts;${COMMIT};parts-%commit%/crates/belt'
)

RUST_MIN_VER="1.80.0"

inherit cargo

DESCRIPTION="Polishes every widget"
HOMEPAGE="https://github.com/o/widget"
SRC_URI="
	https://static.crates.io/crates/widget/\${P}.crate
	\${CARGO_CRATE_URIS}
"

LICENSE="MIT"
# Dependent crate licenses
LICENSE+="
	ISC ZLIB
	|| ( Apache-2.0 MIT )
"
SLOT="0"
KEYWORDS="~amd64"

QA_FLAGS_IGNORED="usr/bin/\${PN}"
`);
    expect(plan.warnings).toEqual([]);
    expect(plan.textOf("metadata.xml")).toContain('<remote-id type="github">o/widget</remote-id>');
    expect(plan.distfiles).toEqual([
      "cog-1.0.0.crate",
      "gear-0.2.0+lib.3.crate",
      `parts-${COMMIT}.gh.tar.gz`,
      "widget-1.2.0.crate",
    ]);
    await generate();
    expect(server.requests.filter(({ path }) => !path.startsWith("/index"))).toHaveLength(4);
  });

  it("is the newest final release, unless a version or a range is named", async () => {
    const versions = await Promise.all(["1.10.0", "1.9.0", "2.0.0-beta.1"].map((version) => program(version, [])));
    const { generate } = await setUp([...versions, await program("1.11.0", [], { yanked: true })]);
    const titleFor = async (version?: string) => (await generate({ version })).title.replace(/.*widget-/, "");
    expect(await titleFor()).toBe("1.10.0");
    expect(await titleFor(">=1, <1.10")).toBe("1.9.0");
    expect((await generate({ version: "1.11.0" })).asked).toEqual(["upstream has yanked this release"]);
    const { ebuild, distfiles } = await generate({ version: "2.0.0_beta1" });
    expect(ebuild).toContain("MY_PV=${PV/_beta/-beta.}\n");
    expect(ebuild).toMatch(
      /\$\{PN\}-\$\{MY_PV\}\.crate\n\t\t-> \$\{P\}\.tar\.gz\n.*\n"\nS=\$\{WORKDIR\}\/\$\{PN\}-\$\{MY_PV\}\n/,
    );
    expect(distfiles).toEqual(["widget-2.0.0_beta1.tar.gz"]);
    await expect(titleFor("3.0.0")).rejects.toThrow(
      "widget has no version 3.0.0. The newest: 2.0.0-beta.1, 1.11.0 (yanked)",
    );
    await expect(generate({ name: "gadget" })).rejects.toThrow("The index has no crate named gadget.");
  });

  it("refuses a crate that does not match the lock, and does not keep it", async () => {
    const { path } = await packed(cog);
    const { bytes } = await packed({ ...cog, toml: "" });
    const { generate, host } = await setUp([await program("1.2.0", [cog])], {}, { [path]: bytes });
    await expect(generate()).rejects.toThrow(/Cannot get cog-1.0.0.crate.* does not match its checksum/);
    expect(host.files.list("/dist").map(({ name }) => name)).toEqual(["widget-1.2.0.crate"]);
  });

  it("fetches again a stored crate that is damaged, and sets the old file aside", async () => {
    const { generate, host } = await setUp([await program("1.2.0", [cog]), cog], { "/dist/cog-1.0.0.crate": "cut" });
    expect((await generate()).textOf("Manifest")).toContain(
      `DIST cog-1.0.0.crate ${(await packed(cog)).bytes.length} `,
    );
    expect(host.files.list("/dist").some(({ name }) => name.includes("_checksum_failure_"))).toBe(true);
  });

  it("comes from a mirror as its config.json says, and the ebuild still names crates.io", async () => {
    const { generate, server } = await setUp([await program("1.2.0", [cog]), cog]);
    for (const [path, route] of Object.entries(server.routes))
      server.routes[path.replace("crates.io", "example.org")] = route;
    server.routes["/index.example.org/config.json"] = {
      json: { dl: "https://static.example.org/crates/{crate}/{crate}-{version}.crate" },
    };
    const { ebuild } = await generate({ indexUrl: "sparse+https://index.example.org/" });
    expect(ebuild).not.toContain("example.org");
    expect(server.requests.filter(({ path }) => path.includes("crates.io"))).toEqual([]);
  });

  it("marks what it cannot decide", async () => {
    const crates = [
      { name: "ring", toml: 'license-file = "LICENSE"' },
      { name: "odd", toml: 'license = "Homemade-1.0"' },
      { name: "inner", source: "registry+https://example.org/index" },
    ];
    const { asked, ebuild } = await generated(crates);
    expect(asked).toEqual([
      'add inner by hand, with licences: no archive is known for "registry+https://example.org/index"',
      'ring: read "LICENSE" and add its licence',
      expect.stringMatching(/^odd: no licence of the repository .*"Homemade-1.0"/),
    ]);
    expect(ebuild.match(/# TODO/g)).toHaveLength(3);
    const { generate } = await setUp([{ name: "widget" }]);
    expect((await generate()).asked.join()).toMatch(/no Cargo\.lock.*builds no program/);
  });

  it("finds a Cargo.toml whose path is too long for a plain tar header", async () => {
    expect((await generated([{ name: "long".repeat(30), toml: 'license = "ISC"' }])).ebuild).toContain(
      'LICENSE+=" ISC"',
    );
  });

  it("keeps upstream's text as text", async () => {
    const toml = 'license = "MIT"\ndescription = "Runs $(id) and `id` \\"twice\\""\n[[bin]]\nname = "$(id)"';
    const { ebuild } = await generated([], { toml });
    expect(ebuild).toContain('DESCRIPTION="Runs \\$(id) and \\`id\\` \\"twice\\""');
    expect(ebuild).toContain("\tusr/bin/\\$(id)\n");
    const lock = 'version = 3\n[[package]]\nname = "$(id)"\nversion = "1.0.0"';
    await expect(generated([], { files: { "Cargo.lock": lock } })).rejects.toThrow('"$(id)@1.0.0" cannot be a crate');
  });

  it.each([
    ["no more than the eclass asks for", 'rust-version = "1.60"', undefined],
    ["the edition", 'edition = "2024"', "1.85.0"],
    [
      "no crate of another platform",
      '[target.\'cfg(any(windows, target_os = "wasi"))\'.dependencies]\nrenamed.package = "gear"',
      undefined,
    ],
    ["a crate of Linux", "[target.'cfg(not(windows))'.dependencies]\ngear = \"0.2\"", "1.80.0"],
  ])("takes for RUST_MIN_VER %s", async (_, toml, expected) => {
    const crates = [{ name: "cog", toml, dependencies: toml.includes("gear") ? ["gear"] : [] }, gear];
    const { ebuild } = await generated(crates, { dependencies: ["cog"] });
    expect(/RUST_MIN_VER="(.*)"/.exec(ebuild)?.[1]).toBe(expected);
  });

  it("follows an eclass from before name@version, and can be live", async () => {
    const { generate } = await setUp([await program("1.2.0", [gear]), gear], { "/o/eclass/cargo.eclass": "" });
    const plan = await generate({ live: true });
    expect(plan.ebuild).toMatch(/\tgear-0.2.0\+lib.3\n"\n\ninherit cargo[^]*\$\(cargo_crate_uris \$\{CRATES\}\)/);
    expect(plan.textOf("9999.ebuild")).toMatch(
      /EGIT_REPO_URI="https:\/\/github.com\/o\/widget.git"[^]*cargo_live_src_unpack/,
    );
  });
});

describe("a source tree", () => {
  const member = (name: string) =>
    `[package]\nname = "${name}"\nversion.workspace = true\nrepository.workspace = true\nlicense = "MIT"`;
  const workspace = async () => ({
    "Cargo.toml":
      '[workspace]\nmembers = ["crates/*", "xtask"]\n[workspace.package]\nversion = "3.0.0"\nrepository = "https://github.com/o/widget"',
    "Cargo.lock": await cargoLock([{ name: "widget-cli", version: "3.0.0" }], [cog]),
    "crates/cli/Cargo.toml": `${member("widget-cli")}\n[[bin]]\nname = "widget"\npath = "src/main.rs"`,
    "crates/cli/src/main.rs": "",
    "crates/core/Cargo.toml": member("widget-core"),
    "xtask/Cargo.toml": cargoToml({ name: "xtask" }),
    "xtask/src/main.rs": "",
  });

  it("of a workspace installs the programs of its members, from the forge's archive", async () => {
    const files = await workspace();
    const routes = { "/github.com/o/widget/archive/3.0.0.tar.gz": await archiveIn("widget-3.0.0", files) };
    const { generate } = await setUp([cog], filesUnder("/src/checkout", files), routes);
    const { ebuild, open, distfiles } = await generate({ directory: "/src/checkout" });
    expect(open).toBe(`${FOLDER}/widget-3.0.0.ebuild`);
    expect(ebuild).toContain("\thttps://github.com/o/widget/archive/${PV}.tar.gz\n\t\t-> ${P}.tar.gz\n");
    expect(ebuild).toMatch(
      /cargo_src_compile --package widget-cli\n[^]*\{\n\tcargo_src_install --path .\/crates\/cli\n\}/,
    );
    expect(distfiles).toEqual(["cog-1.0.0.crate", "widget-3.0.0.tar.gz"]);
  });

  it("takes the crate of its version where the forge has no archive", async () => {
    const crate = await program("1.2.0", [cog]);
    const { generate } = await setUp(
      [crate, cog],
      filesUnder("/src", { "Cargo.toml": cargoToml(crate), ...crate.files }),
    );
    expect(await generate({ directory: "/src" })).toMatchObject({
      asked: [],
      distfiles: ["cog-1.0.0.crate", "widget-1.2.0.crate"],
    });
  });

  it("may be one member, and need not be published", async () => {
    const { generate } = await setUp([cog], filesUnder("/src", await workspace()));
    const { title, asked, distfiles } = await generate({ directory: "/src/crates/cli" });
    expect(title).toBe("Generate app-misc/widget-cli-3.0.0");
    expect(asked[0]).toMatch(/^the forge has no tag of this version yet/);
    expect(distfiles).toEqual(["cog-1.0.0.crate"]);
    await expect(generate({ directory: "/src/crates" })).rejects.toThrow("it has no Cargo.toml");
  });
});

it("tracks a crate beside the Python projects, and a sync bumps what the maintainer has edited", async () => {
  const releases = [await program("1.0.0", [cog]), await program("1.1.0", [gear]), cog, gear];
  const { generate, sync, host } = await setUp(releases, { "/o/.ebuildkit.jsonc": '// Mine.\n{ "pypi": {} }\n' });
  const first = await generate({ version: "1.0.0", track: true, keywords: ["~arm64"] });
  first.apply();
  expect(first.textOf(".jsonc")?.replace(/\s/g, "")).toBe(
    '//Mine.{"pypi":{},"cargo":{"packages":[{"name":"widget","keywords":["~arm64"]}]}}',
  );
  host.files.write(first.open!, Buffer.from(`${first.ebuild}DOCS=( NEWS )\n`));
  const second = await sync();
  expect(second.textOf("1.1.0.ebuild")).toMatch(/CRATES="\n\tgear@0.2.0\+lib.3\n"[^]*DOCS=\( NEWS \)/);
  expect(second.distfiles).toHaveLength(4);
  second.apply();
  expect((await sync()).changes).toEqual([]);
});

it("syncs the other crates when one cannot be made", async () => {
  const config = { "/o/.ebuildkit.jsonc": '{ "cargo": { "packages": ["gadget", "missing", "widget"] } }' };
  const { sync } = await setUp(
    [await program("1.0.0", [gear], { name: "gadget" }), await program("1.0.0", [])],
    config,
  );
  const { failures, changes } = await sync();
  expect(failures).toEqual([
    expect.stringMatching(/^gadget@1.0.0 is left out. Cannot get gear/),
    "The index has no crate named missing.",
  ]);
  expect(changes.map(({ path }) => path.replace(`${FOLDER}/`, ""))).toEqual([
    "widget-1.0.0.ebuild",
    "metadata.xml",
    "Manifest",
  ]);
});

describe("a Python package with a Rust extension", () => {
  async function generatedWith(served: Crate[]) {
    const tree = {
      "pyproject.toml": `[project]\nname = "widget"\nversion = "1.0"\nlicense = "MIT"
[build-system]\nbuild-backend = "maturin"\n[tool.maturin]\nmanifest-path = "bindings/python/Cargo.toml"`,
      "bindings/python/Cargo.toml": cargoToml({ name: "widget" }),
      "bindings/python/Cargo.lock": await cargoLock([{ name: "widget" }], [gear]),
      "fuzz/Cargo.toml": cargoToml({ name: "fuzz" }),
      "fuzz/Cargo.lock": await cargoLock([{ name: "fuzz" }], [cog]),
    };
    const files = {
      ...filesUnder("/o", PYTHON_MASTER),
      "/o/eclass/cargo.eclass": CARGO_ECLASS,
      ...filesUnder("/src", tree),
    };
    const { open, described } = await setUp(served, files);
    return described(
      await planDraft(open(), pypi, { overlay: "/o", directory: "/src", dependencies: false }, { progress() {} }),
    );
  }

  it("has the crates, their licences and their Manifest entries", async () => {
    const { ebuild, distfiles, asked } = await generatedWith([gear]);
    expect(ebuild).toMatch(
      /\n\nCRATES="\n\tgear@0.2.0\+lib.3\n"\n\nRUST_MIN_VER="1.80.0"[^]*inherit cargo distutils-r1/,
    );
    expect(ebuild).toContain('LICENSE="MIT"\n# Dependent crate licenses\nLICENSE+=" ZLIB"\n');
    expect(distfiles).toEqual(["gear-0.2.0+lib.3.crate"]);
    expect(asked.join()).not.toMatch(/crate/i);
  });

  it("still lists them when they cannot be fetched", async () => {
    expect((await generatedWith([])).ebuild).toMatch(/# TODO: run Update Crates[^"]*\nCRATES="\n\tgear@/);
  });
});

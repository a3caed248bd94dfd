import { describe, expect, it } from "vitest";
import { readArchive } from "../../../server/src/distfiles/archive";
import { archiveIn, cargoLock, cargoToml, COMMIT, packed, program, type Crate } from "../../support/crates";
import { filesUnder } from "../../support/python-index";
import { FOLDER, setUp } from "./support";

const cog: Crate = { name: "cog" };
const gear: Crate = {
  name: "gear",
  toml: 'license = "Zlib"\nrust-version = "1.80"',
  files: { "src/lib.rs": "// gear" },
};
const belt: Crate = { name: "belt", source: `git+ssh://git@github.com/o/belt#${COMMIT}` };
const BELT_ENTRY = `[belt]='https://github.com/o/belt;${COMMIT};belt-%commit%'`;

const ebuildWith = (top: string, bottom = 'LICENSE="MIT"\n', urls = "${CARGO_CRATE_URIS}") =>
  `EAPI=8\n\n${top}\n# Why cargo.\ninherit cargo\n\nSRC_URI="https://example.org/\${P}.tar.gz ${urls}"\n${bottom}`;
const treeWith = async (crates: Crate[], folder = "") => ({
  [`${folder}Cargo.toml`]: cargoToml({ name: "widget" }),
  [`${folder}Cargo.lock`]: await cargoLock([{ name: "widget" }], crates),
});

/** The ebuild is that of version 1, and `trees` are the sources of 1, 2 and so on. */
async function packaged(ebuild: string, trees: Record<string, string>[], crates = [cog, gear], files = {}) {
  const routes = {
    [`/github.com/o/belt/archive/${COMMIT}.tar.gz`]: await archiveIn(`belt-${COMMIT}`, {
      "Cargo.toml": cargoToml(belt),
    }),
  };
  for (const [at, tree] of trees.entries())
    routes[`/example.org/widget-${at + 1}.tar.gz`] = await archiveIn(`widget-${at + 1}`, tree);
  return setUp(crates, { [`${FOLDER}/widget-1.ebuild`]: ebuild, ...files }, routes);
}

describe("a bump", () => {
  it("renews the lists, the marked licences and RUST_MIN_VER, and nothing else", async () => {
    const licenses = (value: string) =>
      `LICENSE="MIT"\n# Dependent crate licenses\nLICENSE+="${value}"\nLICENSE+=" OFL-1.1" # Fonts\n`;
    const before = ebuildWith('CRATES="\n  cog@1.0.0\n"\nRUST_MIN_VER=1.75.0 # Tested.\n', licenses(" ISC"));
    const { bump, server } = await packaged(before, [await treeWith([cog]), await treeWith([gear, belt])]);
    const plan = await bump("2");
    const top = `CRATES="\n  gear@1.0.0\n"\n\ndeclare -A GIT_CRATES=(\n\t${BELT_ENTRY}\n)\nRUST_MIN_VER=1.80.0 # Tested.\n`;
    expect(plan.ebuild).toBe(ebuildWith(top, licenses(" MIT ZLIB")));
    expect(plan.asked).toEqual([]);
    expect(plan.notes).toContain(
      "The crates' licences now have MIT, ZLIB, and no longer name ISC. LICENSE follows them.",
    );
    expect(plan.distfiles).toEqual(expect.arrayContaining(["gear-1.0.0.crate", `belt-${COMMIT}.gh.tar.gz`]));
    const paths = server.requests.map(({ path }) => path);
    expect(paths).toEqual([...new Set(paths)]);
  });

  it("changes nothing where the lock has not, and drops a GIT_CRATES that is empty", async () => {
    const [plain, tree] = [ebuildWith('CRATES="cog@1.0.0"\n'), await treeWith([cog])];
    const same = await (await packaged(plain, [tree, tree])).bump("2");
    expect([same.ebuild, same.warnings]).toEqual([plain, []]);
    const withGit = ebuildWith(`CRATES="cog@1.0.0"\n\ndeclare -A GIT_CRATES=(\n\t${BELT_ENTRY}\n)\n`);
    expect((await (await packaged(withGit, [await treeWith([cog, belt]), tree])).bump("2")).ebuild).toBe(plain);
  });

  it("follows every lock that the list was made from, and tells of a crate that none had", async () => {
    const spring = { name: "spring" };
    const trees = [
      { ...(await treeWith([cog])), ...(await treeWith([gear], "plugin/")), ...(await treeWith([spring], "fuzz/")) },
      { ...(await treeWith([gear])), ...(await treeWith([cog], "plugin/")), ...(await treeWith([spring], "fuzz/")) },
    ];
    const patched = { name: "patched" };
    const { bump } = await packaged(ebuildWith('CRATES="cog@1.0.0 gear@1.0.0 patched@1.0.0"\n'), trees, [
      cog,
      gear,
      patched,
    ]);
    const { ebuild, asked } = await bump("2");
    expect(ebuild).toContain('CRATES="\n\tcog@1.0.0\n\tgear@1.0.0\n"');
    expect(asked).toEqual([expect.stringContaining("CRATES had patched@1.0.0, which the old Cargo.lock did not list")]);
  });

  it.each(["widget@1.0.0", "${PN}@${PV}"])("keeps the package's own crate, written as %s", async (own) => {
    const ebuild = `EAPI=8\nCRATES="\n\tcog@1.0.0\n\t${own}\n"\ninherit cargo\nSRC_URI="\${CARGO_CRATE_URIS}"\nLICENSE="MIT"\n`;
    const crates = [await program("1.0.0", [cog]), await program("2.0.0", []), cog];
    const { bump } = await setUp(crates, { [`${FOLDER}/widget-1.0.0.ebuild`]: ebuild });
    expect((await bump("2.0.0")).ebuild).toContain(`CRATES="\n\t${own.replace("1.0.0", "2.0.0")}\n"`);
  });

  it("says so when the crates cannot be renewed", async () => {
    const ebuild = ebuildWith('CRATES="cog@1.0.0"\n');
    const tree = await treeWith([cog]);
    const lockless = await (await packaged(ebuild, [tree, { README: "" }])).bump("2");
    expect(lockless.asked).toEqual(["CRATES is still that of the old version. The new sources have no Cargo.lock."]);
    const missing = await (await packaged(ebuild, [tree, await treeWith([gear])], [cog])).bump("2");
    expect([missing.ebuild, missing.asked[0]]).toEqual([
      ebuild,
      expect.stringMatching(/old version\. Cannot get gear-1.0.0.crate/),
    ]);
  });
});

describe("Update Crates", () => {
  it("fills an empty list, adds what the ebuild lacks, and then has nothing to do", async () => {
    const { update } = await packaged(ebuildWith('CRATES=""\n'), [await treeWith([cog, gear])]);
    const plan = await update();
    const top = 'CRATES="\n\tcog@1.0.0\n\tgear@1.0.0\n"\n\nRUST_MIN_VER="1.80.0"\n';
    expect(plan.ebuild).toBe(ebuildWith(top, 'LICENSE="MIT"\n# Dependent crate licenses\nLICENSE+=" MIT ZLIB"\n'));
    expect(plan.distfiles).toEqual(["cog-1.0.0.crate", "gear-1.0.0.crate", "widget-1.tar.gz"]);
    plan.apply();
    expect(await update()).toMatchObject({ changes: [], warnings: [] });
  });

  it("reads a source tree where the archive has no lock, and misses the crates in SRC_URI", async () => {
    const files = filesUnder("/src", await treeWith([cog]));
    const { update } = await packaged(ebuildWith("", undefined, ""), [{ README: "" }], [cog], files);
    await expect(update()).rejects.toThrow("The sources have no Cargo.lock.");
    const { ebuild, asked } = await update({ source: "/src" });
    expect(ebuild).toContain('CRATES="\n\tcog@1.0.0\n"\n\n# Why cargo.\n');
    expect(asked).toEqual(["SRC_URI does not fetch the crates. Add ${CARGO_CRATE_URIS} to it."]);
  });

  it("warns that a patch of Cargo.lock is not read", async () => {
    const files = { [`${FOLDER}/files/deps.patch`]: "--- a/Cargo.lock\n+++ b/Cargo.lock\n" };
    const ebuild = ebuildWith('CRATES="gear@1.0.0"\nPATCHES=( "${FILESDIR}"/deps.patch )\n');
    const { update } = await packaged(ebuild, [await treeWith([cog])], [cog], files);
    expect((await update()).asked).toEqual([expect.stringMatching(/^deps.patch changes Cargo.lock/)]);
  });

  it("refuses an ebuild without cargo.eclass", async () => {
    await expect((await packaged("EAPI=8\n", [])).update()).rejects.toThrow(
      "widget-1.ebuild does not inherit cargo.eclass.",
    );
  });
});

describe("a crate tarball", () => {
  const withTarball = (top: string) =>
    ebuildWith(top, undefined, "https://example.org/${P}-crates.tar.gz ${CARGO_CRATE_URIS}");

  it("keeps CRATES empty through a bump, but not GIT_CRATES", async () => {
    const { bump } = await packaged(withTarball('CRATES=""\n'), [await treeWith([cog]), await treeWith([cog, belt])]);
    const { ebuild, notes } = await bump("2");
    expect(ebuild).toBe(withTarball(`CRATES=""\n\ndeclare -A GIT_CRATES=(\n\t${BELT_ENTRY}\n)\n`));
    expect(notes?.join()).toContain("widget-2-crates.tar.gz");
  });

  it("is made with the crates where the eclass looks for them, and takes the place of the list", async () => {
    const { update, host } = await packaged(withTarball('CRATES="gear@1.0.0"\n'), [await treeWith([gear])]);
    const plan = await update({ makesTarball: true });
    expect(plan.ebuild).toContain('CRATES="\n"');
    expect(plan.distfiles).toEqual(["widget-1-crates.tar.gz", "widget-1.tar.gz"]);
    const bytes = host.files.read("/dist/widget-1-crates.tar.gz")!;
    const archive = await readArchive("", bytes, undefined, () => true);
    expect([archive.topDirectory, archive.read("gentoo/gear-1.0.0/src/lib.rs")]).toEqual(["cargo_home", "// gear"]);
    const { checksum } = await packed(gear);
    expect(JSON.parse(archive.read("gentoo/gear-1.0.0/.cargo-checksum.json")!)).toEqual({
      package: checksum,
      files: {},
    });

    await expect(update({ makesTarball: true })).rejects.toThrow("/dist/widget-1-crates.tar.gz exists.");
    await update({ makesTarball: true, force: true });
    expect(host.files.read("/dist/widget-1-crates.tar.gz")).toEqual(bytes);
  });

  it("takes no file from outside a crate's folder, and leaves nothing behind", async () => {
    const stray = { name: "stray", files: { "../../etc/motd": "" } };
    const { update, host } = await packaged(withTarball(""), [await treeWith([stray])], [stray]);
    await expect(update({ makesTarball: true })).rejects.toThrow("lies outside the archive's folder");
    expect(host.files.list("/dist").map(({ name }) => name)).toEqual(["stray-1.0.0.crate", "widget-1.tar.gz"]);
  });
});

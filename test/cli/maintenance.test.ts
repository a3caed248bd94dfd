import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ebuild, repositoryAt } from "../repository/support";
import { runCli, temporaryFolder } from "../support/cli";
import { serve } from "../support/loopback";
import type { Files } from "../support/memory-host";

/** Commands run in the repository `mine`, on a system that has nothing else. */
function setUp(files: Files = {}) {
  const top = temporaryFolder(repositoryAt("mine", "", files));
  const root = join(top, "mine");
  return {
    run: (...args: string[]) => runCli(root, ["--root", top, ...args], { DISTDIR: "" }),
    list: (path: string) => readdirSync(join(root, path)),
    read: (path: string) => readFileSync(join(root, path), "utf8"),
  };
}

it("starts an overlay, a package and an eclass, or only pretends to", async () => {
  const { run, list } = setUp();
  expect((await run("new", "overlay", "../fresh", "--dialect", "funtoo")).stdout).toContain(
    "created ../fresh/metadata/layout.conf\n",
  );
  const newPackage = ["new", "package", "a-b/c", "1", "--build-system", "meson", "--overlay", "../fresh"];
  expect((await run(...newPackage, "--pretend")).stdout).toMatch(
    /would create \.\.\/fresh\/a-b\/c\/c-1.ebuild\n[^]*KEYWORDS="\*"/,
  );
  expect(list("../fresh")).toEqual(["metadata", "profiles"]);
  await Promise.all([run(...newPackage), run("new", "eclass", "tool")]);
  expect([list("../fresh/a-b/c"), list("eclass")]).toEqual([["c-1.ebuild", "metadata.xml"], ["tool.eclass"]]);
});

describe("bump", () => {
  async function setUpPackage() {
    const { url } = await serve({ "/c-2.tgz": "two" });
    return setUp({
      "a-b/c/c-1.ebuild": ebuild(`SRC_URI=${url}/\${P}.tgz`),
      "a-b/c/Manifest": "DIST c-1.tgz 1 BLAKE2B 0a SHA512 0b\n",
    });
  }

  it("renames an ebuild and updates its Manifest", async () => {
    const { run, read } = await setUpPackage();
    const { stdout } = await run("bump", "a-b/c", "2", "--rename");
    expect(stdout).toBe("created a-b/c/c-2.ebuild\ndeleted a-b/c/c-1.ebuild\nupdated a-b/c/Manifest\n");
    expect(read("a-b/c/Manifest")).toMatch(/^DIST c-2.tgz 3 BLAKE2B \w{128} SHA512 \w{128}\n$/);
  });

  it("changes nothing when the distfile is missing, unless the Manifest is left out", async () => {
    const { run, list } = await setUpPackage();
    expect(await run("bump", "a-b/c", "3")).toMatchObject({ status: 1, stderr: expect.stringContaining("404") });
    expect(list("a-b/c")).toEqual(["Manifest", "c-1.ebuild"]);
    expect((await run("bump", "a-b/c", "3", "--no-manifest")).stdout).toBe("created a-b/c/c-3.ebuild\n");
    expect((await run("bump", "a-b/c/c-1.ebuild", "--revision", "--no-manifest")).stdout).toContain("c-1-r1.ebuild");
  });

  it("takes several packages and versions, and a package that fails costs only itself", async () => {
    const { url } = await serve({ "/c-2.tgz": "two", "/c-3.tgz": "three", "/d-2.tgz": "d" });
    const text = ebuild(`SRC_URI=${url}/\${P}.tgz`);
    const packages = ["c", "d", "e"].flatMap((name) => [
      [`a-b/${name}/${name}-1.ebuild`, text],
      [`a-b/${name}/Manifest`, `DIST ${name}-1.tgz 1 BLAKE2B 0a SHA512 0b\n`],
    ]);
    const { run, read, list } = setUp(Object.fromEntries(packages));
    const { status, stderr } = await run("bump", "a-b/c", "a-b/e", "a-b/d", "2", "a-b/c", "3");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: a-b\/e is not bumped. Cannot get e-2.tgz/m)]);
    expect(read("a-b/c/Manifest").match(/c-\d/g)).toEqual(["c-1", "c-2", "c-3"]);
    expect([list("a-b/d"), list("a-b/e")]).toEqual([
      ["Manifest", "d-1.ebuild", "d-2.ebuild"],
      ["Manifest", "e-1.ebuild"],
    ]);
    expect((await run("bump", "a-b/d", "a-b/e", "--revision", "--no-manifest")).stdout).toBe(
      "created a-b/d/d-2-r1.ebuild\ncreated a-b/e/e-1-r1.ebuild\n",
    );
    expect((await run("bump", "a-b/c", "4", "a-b/d")).stderr).toContain("a-b/d is left over");
  });
});

it("updates the other Manifests when one package fails", async () => {
  const { run } = setUp({
    "a-b/bad/bad-1.ebuild": ebuild("SRC_URI=$(x)"),
    "a-b/c/c-1.ebuild": ebuild("SRC_URI=f"),
    "../dist/f": "f",
  });
  expect(await run("manifest", "--distdir", "../dist")).toMatchObject({
    status: 1,
    stdout: "created a-b/c/Manifest\n",
    stderr: expect.stringMatching(/^a-b\/bad: The distfiles of bad-1.ebuild cannot be known/),
  });
});

it("says that it used a local distfile, and downloads it again when forced", async () => {
  const server = await serve({ "/old": "old", "/new": "newer" });
  const atCommit = (commit: string) => ebuild(`COMMIT=${commit}\nSRC_URI="${server.url}/\${COMMIT} -> \${P}.tgz"`);
  const top = temporaryFolder({
    "metadata/layout.conf": "masters =\nthin-manifests = true",
    "a-b/c/c-1.ebuild": atCommit("old"),
  });
  const distdir = temporaryFolder();
  const update = (...flags: string[]) => runCli(top, ["manifest", "--root", top, "--distdir", distdir, ...flags]);
  await update();
  writeFileSync(`${top}/a-b/c/c-1.ebuild`, atCommit("new"));
  expect(await update()).toEqual({
    status: 0,
    stdout: "",
    stderr:
      `warning: The local file c-1.tgz in ${distdir} was used. \`ebuildkit manifest --force\` downloads again.\n` +
      "a-b/c: The Manifest needs no change.\n",
  });
  expect((await update("--force")).stdout).toBe("updated a-b/c/Manifest\n");
  expect(readFileSync(`${top}/a-b/c/Manifest`, "utf8")).toMatch(/^DIST c-1.tgz 5 /);
  const kept = readdirSync(distdir).map((name) => `${name} ${readFileSync(`${distdir}/${name}`, "utf8")}`);
  expect(kept).toEqual(["c-1.tgz newer", expect.stringMatching(/^c-1.tgz._checksum_failure_.\w+ old$/)]);
});

describe("searching", () => {
  const FILES = {
    "a-b/c/c-1.10.ebuild": ebuild('IUSE="+x" KEYWORDS="~x86"'),
    "a-b/c/c-1.9.ebuild": ebuild(),
    "a-b/d/d-1.ebuild": ebuild('RDEPEND="x? ( a-b/c )"'),
    "profiles/package.mask": "# Breaks.\n>a-b/c-1.9",
    "profiles/desktop/make.defaults": "USE='b a'",
  };

  it.each([
    [["query", "c"], "a-b/c-1.9::mine\na-b/c-1.10::mine\n"],
    [
      ["query", ">c-1.9", "-l"],
      "a-b/c-1.10::mine\n  slot:        0\n  keywords:    ~x86\n  flags:       +x\n  installed:   no\n  masked:      package.mask: Breaks.\n",
    ],
    [["rdeps", "c", "--repo", "."], "a-b/d-1::mine\n"],
    [["rdeps", "c", "--long"], "a-b/d-1::mine  RDEPEND: x? a-b/c\n"],
    [["profile", "desktop"], '# Profile mine:desktop, parents first:\n#   mine:desktop\n\nUSE="a b"\n'],
  ])("with %j", async (args, stdout) => {
    expect(await setUp(FILES).run(...args)).toEqual({ status: 0, stdout, stderr: "" });
  });

  it.each([
    [
      ["query", ">c-1.9"],
      { cpv: "a-b/c-1.10", slot: "0", flags: ["+x"], installed: false, mask: { kind: "package.mask" } },
    ],
    [["rdeps", "c"], { cpv: "a-b/d-1", dependencies: [{ atom: "a-b/c", variable: "RDEPEND", conditions: ["x"] }] }],
    [["profile", "desktop"], { name: "mine:desktop", variables: { USE: "a b" }, problems: [] }],
  ])("with %j and --json", async (args, expected) => {
    expect(JSON.parse((await setUp(FILES).run(...args, "--json")).stdout)).toMatchObject(expected);
  });

  it("reads many ebuilds in other threads", async () => {
    const many = Array.from({ length: 200 }, (_, index) => [`x-y/e/e-${index}.ebuild`, ebuild("DEPEND=a-b/c")]);
    expect((await setUp(Object.fromEntries(many)).run("rdeps", "a-b/c")).stdout.split("\n")).toHaveLength(201);
  });
});

it.each([
  [["query", "none"], 1, "No ebuild matches none in ::mine."],
  [["query", "c-1"], 2, "needs an operator"],
  [["query", "c", "--repo", "gone"], 1, "no such folder"],
  [["profile"], 1, "does not lead to a profile"],
  [["bump", "."], 2, "give one of"],
  [["manifest", "gone"], 1, "gone: no such file or folder."],
  [["new", "package", "c", "1", "--build-system", "make"], 1, "has no category"],
  [["new", "package", "a-b/c", "1", "--build-system", "ant"], 2, "Allowed choices"],
])("refuses %j", async (args, status, message) => {
  expect(await setUp().run(...args)).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
});

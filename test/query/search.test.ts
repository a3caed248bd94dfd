import { describe, expect, it, vi } from "vitest";
import { findPackages } from "../../server/src/query/find-package";
import { readQuery } from "../../server/src/query/read-query";
import { ebuildsMatching, packagesMeantBy } from "../../server/src/query/query";
import { dependenciesText } from "../../server/src/query/reports";
import { reverseDependencies } from "../../server/src/query/reverse-dependencies";
import { repositoriesAround } from "../../server/src/query/search";
import { sourceFromText } from "../../server/src/base/source-file";
import { cpvOf } from "../../server/src/pms/identity";
import { changeDisk, ebuild, quietJob, repositoryAt, workspaceOf } from "../repository/support";
import type { Files } from "../support/memory-host";

function setUp(more: Files = {}) {
  const workspace = workspaceOf({
    ...repositoryAt("/base", "", {
      "dev-libs/ssl/ssl-1.9.ebuild": ebuild("SLOT=0/1"),
      "dev-libs/ssl/ssl-3.ebuild": ebuild('SLOT=3/30 IUSE="+asm" KEYWORDS="~x86" DESCRIPTION=Locks'),
      "virtual/ssl/ssl-0.ebuild": ebuild(),
      "dev-libs/twin/twin-1.ebuild": ebuild(),
      "eclass/secure.eclass": "BDEPEND=dev-libs/ssl:3",
    }),
    ...repositoryAt("/mine", "base", {
      "dev-libs/ssl/ssl-1.10.ebuild": ebuild("SLOT=0/2"),
      "app-misc/twin/twin-2.ebuild": ebuild(
        'RDEPEND="!dev-libs/twin !x? ( y? ( <dev-libs/ssl-2:=[asm] ) )" DEPEND=${RDEPEND}',
      ),
      "app-misc/ssl/metadata.xml": "",
      "app-misc/myssl/myssl-1.ebuild": ebuild("inherit secure\nPDEPEND=old/removed"),
    }),
    ...more,
  });
  return {
    workspace,
    search: () => ({ workspace, repositories: repositoriesAround(workspace, "/mine"), job: quietJob }),
  };
}

async function query(text: string) {
  const [search, atom] = [setUp().search(), readQuery(text)];
  const ebuilds = await ebuildsMatching(search, atom, await packagesMeantBy(search, atom));
  return ebuilds.map(cpvOf).join(" ").replaceAll("dev-libs/", "");
}

describe("a query", () => {
  it.each([
    ["dev-libs/ssl", "ssl-1.9 ssl-1.10 ssl-3"],
    ["ssl", "ssl-1.9 ssl-1.10 ssl-3"],
    [">=ssl-1.10", "ssl-1.10 ssl-3"],
    ["=ssl-1*", "ssl-1.9 ssl-1.10"],
    ["ssl:0", "ssl-1.9 ssl-1.10"],
    ["ssl:0/2", "ssl-1.10"],
    ["ssl::mine", "ssl-1.10"],
    ["ssl[asm]", "ssl-3"],
    ["ssl[-asm(-)]", "ssl-1.9 ssl-1.10 ssl-3"],
    ["twin::base", "twin-1"],
    ["*/twin", "app-misc/twin-2 twin-1"],
    ["app-*/*ssl", "app-misc/myssl-1"],
    ["nothing", ""],
  ])("for %s gives %j", async (text, expected) => expect(await query(text)).toBe(expected));

  it.each([
    ["twin", "ambiguous. Use one of: app-misc/twin, dev-libs/twin."],
    ["ssl-1", "needs an operator"],
    [">=ssl", "needs a version"],
    ["ssl:", "must follow the colon"],
    ["!ssl", "cannot be a blocker"],
    ["ssl[asm?]", "only in an ebuild"],
  ])("for %s is refused", (text, message) => expect(query(text)).rejects.toThrow(message));

  it("looks in a checkout instead of the system's copy, and in the system's other repositories", () => {
    const { search } = setUp({ ...repositoryAt("/var/db/repos/mine"), ...repositoryAt("/var/db/repos/other") });
    expect(search().repositories.map(({ root }) => root)).toEqual(["/mine", "/base", "/var/db/repos/other"]);
  });
});

describe("Find Package", () => {
  it("describes the matches, highest first, and offers similar names", async () => {
    const { search } = setUp({
      "/base/profiles/package.mask": "# Too new.\n>=dev-libs/ssl-3",
      "/var/db/pkg/dev-libs/ssl-1.9/repository": "base",
      "/var/db/pkg/dev-libs/ssl-1.10/repository": "elsewhere",
    });
    const { matches, packages } = await findPackages(search(), "ssl");
    expect(matches).toMatchObject([
      { slot: "3/30", flags: ["+asm"], keywords: ["~x86"], description: "Locks", mask: { reason: "Too new." } },
      { repository: "mine", installed: false, mask: null },
      { repository: "base", installed: true },
    ]);
    expect(packages).toEqual(["virtual/ssl", "app-misc/myssl"]);
  });

  it("offers the candidates of an ambiguous name, and explains a malformed atom", async () => {
    expect((await findPackages(setUp().search(), "twin")).packages).toEqual(["app-misc/twin", "dev-libs/twin"]);
    expect((await findPackages(setUp().search(), ">=twin")).problem).toContain("needs a version");
  });

  it("lists packages instead of evaluating hundreds of ebuilds", async () => {
    const many = Array.from({ length: 250 }, (_, index) => [`/mine/x-y/p${index}/p${index}-1.ebuild`, ""]);
    const { matches, packages, omitted } = await findPackages(setUp(Object.fromEntries(many)).search(), "x-y/*");
    expect([matches.length, packages.length, omitted]).toEqual([0, 200, 50]);
  });
});

describe("reverse dependencies", () => {
  const dependentsIn = async ({ search }: ReturnType<typeof setUp>, atom: string) =>
    (await reverseDependencies(search(), readQuery(atom))).dependents.map(
      (each) => `${each.cpv} ${dependenciesText(each)}`,
    );
  const MYSSL = "app-misc/myssl-1 BDEPEND: dev-libs/ssl:3";
  const TWIN = "app-misc/twin-2 DEPEND, RDEPEND: !x? y? <dev-libs/ssl-2:=";

  it.each([
    ["ssl", [MYSSL, TWIN]],
    ["=dev-libs/ssl-1.9", [TWIN]],
    ["ssl:3", [MYSSL]],
    ["dev-libs/twin", []],
    ["old/removed", ["app-misc/myssl-1 PDEPEND: old/removed"]],
  ])("of %s", async (atom, expected) => expect(await dependentsIn(setUp(), atom)).toEqual(expected));

  it.each(["nothing", "=dev-libs/ssl-7", "x*/y"])("of %s are refused", (atom) =>
    expect(dependentsIn(setUp(), atom)).rejects.toThrow("No ebuild matches"),
  );

  it("count the ebuilds that cannot be known", async () => {
    const { search } = setUp({ "/mine/x-y/z/z-1.ebuild": ebuild('RDEPEND="dev-libs/twin $(pkg-config)"') });
    expect(await reverseDependencies(search(), readQuery("dev-libs/twin"))).toMatchObject({
      dependents: [{}],
      unknownCount: 1,
    });
  });

  it("are remembered, and follow edits of ebuilds and eclasses", async () => {
    const state = setUp();
    await dependentsIn(state, "ssl");
    const readSource = vi.spyOn(state.workspace, "readSource");
    expect([await dependentsIn(state, "ssl"), readSource.mock.calls]).toEqual([[MYSSL, TWIN], []]);
    changeDisk(state.workspace, { "/mine/app-misc/twin/twin-2.ebuild": ebuild() });
    expect(await dependentsIn(state, "ssl")).toEqual([MYSSL]);
    state.workspace.setOpenDocument(sourceFromText("/base/eclass/secure.eclass", ""));
    expect(await dependentsIn(state, "ssl")).toEqual([]);
  });
});

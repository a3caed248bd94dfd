import { createTwoFilesPatch } from "diff";
import { describe, expect, it } from "vitest";
import type { Plan } from "../../../server/src/changes/plan";
import { filesUnder } from "../../support/python-index";
import { bumped, FOLDER, type Tree } from "./support";

const source = (middle: string, edge = "0") => `${edge}\n1\n2\n${middle}\n3\n4\n5\n`;
const patchOf = (from: string, to: string, path = "v.c") =>
  createTwoFilesPatch(`a/${path}`, `b/${path}`, source(from), source(to), undefined, undefined, { context: 3 });
const files = {
  [`${FOLDER}/files/fix.patch`]: patchOf("bug", "fixed"),
  [`${FOLDER}/files/vase-1-fix.patch`]: patchOf("bug", "fixed"),
  [`${FOLDER}/files/add.patch`]: patchOf("bug", "bug\nguard"),
  [`${FOLDER}/files/then.patch`]: patchOf("fixed", "better"),
  [`${FOLDER}/files/both.patch`]: patchOf("bug", "fixed") + patchOf("fixed", "better"),
  [`${FOLDER}/files/other.patch`]: patchOf("a", "b", "w.c"),
  [`${FOLDER}/files/all/1.diff`]: patchOf("bug", "fixed"),
  [`${FOLDER}/files/all/2.patch`]: patchOf("fixed", "better"),
  [`${FOLDER}/files/all/README`]: "",
  [`${FOLDER}/files/context.patch`]: "*** a/v.c\n--- b/v.c\n***************\n",
  "/dist/remote.patch": patchOf("bug", "fixed"),
};
const OLD = { "v.c": source("bug"), "w.c": source("a") };
const inFiles = (text: string) => text.replaceAll("@", '"${FILESDIR}"/');
const tried = (body: string, after: Tree, before: Tree | undefined = OLD) =>
  bumped(inFiles(body), before, { ...OLD, ...after }, { files });

it.each([
  "PATCHES=( @fix.patch @then.patch )",
  "PATCHES=( @all )",
  "S=${WORKDIR}/$(program)\nPATCHES=( @all )",
  "src_prepare() { eapply @fix.patch; eapply -R -- @fix.patch; eapply @add.patch; default; }",
  "PATCHES=( @fix.patch @then.patch )\nsrc_prepare() { unknown_src_prepare; }",
])("%j still applies, with fuzz", async (text) => {
  const { body, notes, asked } = await tried(text, { "v.c": `new\n${source("bug", "changed")}` });
  expect([body, notes]).toEqual([inFiles(text), [expect.stringMatching(/^\S+, \S+\.patch still apply\.$/)]]);
  expect(asked).toEqual([]);
});

describe("where each version has a copy of its patches", () => {
  const body = inFiles("PATCHES=(\n\t@${PV}/fix.patch\n\t@${PV}/other.patch\n)\n");
  const [fix, other] = [patchOf("bug", "fixed"), patchOf("a", "b", "w.c")];
  const bump = (after: Tree, second = other) =>
    bumped(
      body,
      OLD,
      { ...OLD, ...after },
      {
        files: {
          [`${FOLDER}/vase-0.ebuild`]: `EAPI=8\n${body}`,
          ...filesUnder(`${FOLDER}/files`, {
            "0/fix.patch": "",
            "0/other.patch": "",
            "1/fix.patch": fix,
            "1/other.patch": second,
          }),
        },
      },
    );
  const copiesIn = ({ changes }: Plan) =>
    changes.flatMap(({ path, after }) => (path.includes("/files/") ? [[path, after]] : []));

  it("the new one gets copies, and they are tried", async () => {
    const result = await bump({ "w.c": source("c") });
    expect(result.body).toBe(body);
    expect(copiesIn(result.plan)).toEqual([
      [`${FOLDER}/files/2/fix.patch`, fix],
      [`${FOLDER}/files/2/other.patch`, other],
    ]);
    expect(result.asked).toEqual([expect.stringContaining("other.patch no longer applies")]);
  });

  it("one that is upstream is not copied, nor one whose bytes would change", async () => {
    const result = await bump({ "v.c": source("fixed") }, other.replaceAll("\n", "\r\n"));
    expect([result.body, copiesIn(result.plan)]).toEqual([inFiles("PATCHES=(\n\t@1/other.patch\n)\n"), []]);
  });
});

describe("a patch that is upstream", () => {
  it.each([
    ["PATCHES=( @fix.patch @other.patch )\n", "PATCHES=( @other.patch )\n"],
    ["A=1\n\nPATCHES=(\n\t@${P}-fix.patch\n)\n\nB=1\n", "A=1\n\nB=1\n"],
    ["PATCHES=(\n\t# a\n\t# b\n\t@fix.patch # c\n\t# d\n\t@other.patch\n)", "PATCHES=(\n\t# d\n\t@other.patch\n)"],
    ["PATCHES=(\n\t# both\n\t@fix.patch\n\t@other.patch\n)", "PATCHES=(\n\t# both\n\t@other.patch\n)"],
  ])("leaves %j", async (text, expected) => {
    const { body, notes, asked } = await tried(text, { "v.c": source("fixed") });
    expect([body, asked]).toEqual([inFiles(expected), []]);
    expect(notes).toContainEqual(expect.stringContaining("fix.patch is already upstream in 2."));
  });

  it("may hold several commits", async () => {
    expect((await tried("PATCHES=( @both.patch )\n", { "v.c": source("better") })).body).toBe("");
  });

  it("is not added again with fuzz", async () => {
    const around = (middle: string) => `0\n1\n2\n${middle}2\n3\n4\n`;
    const patch = createTwoFilesPatch("a/v.c", "b/v.c", around(""), around("x\n2\n"), "", "", { context: 3 });
    const options = { files: { [`${FOLDER}/files/a.patch`]: patch } };
    const { body } = await bumped(
      inFiles("PATCHES=( @a.patch )\n"),
      { "v.c": around("") },
      { "v.c": around("x\n2\n") },
      options,
    );
    expect(body).toBe("");
  });
});

it.each<[string, Tree, ...string[]]>([
  ["PATCHES=( @fix.patch )", { "v.c": source("rewritten") }, 'fix.patch no longer applies: "v.c" has changed'],
  ["PATCHES=( @fix.patch )", { "v.c": source("fixed", "changed") }, "fix.patch seems to be upstream"],
  ["PATCHES=( @all )", { "v.c": source("rewritten") }, "1.diff no longer applies", "because an earlier patch does"],
  ["IUSE=x\nsrc_prepare() { use x && eapply @fix.patch; default; }", { "v.c": source("fixed") }, "Take it out"],
  ["IUSE=x\nsrc_prepare() { use x && PATCHES+=( @fix.patch ); default; }", { "v.c": "" }, "no longer applies"],
  [
    'SRC_URI+=" https://example.org/remote.patch"\nPATCHES=( "${DISTDIR}"/remote.patch )',
    { "v.c": source("fixed") },
    "Take it out",
  ],
])("%j is left to the maintainer", async (text, after, ...expected) => {
  const { body, asked } = await tried(text, after);
  expect([body, asked]).toEqual([inFiles(text), expected.map((part) => expect.stringContaining(part))]);
});

it.each([
  "src_prepare() { default; cd lib || die; eapply @fix.patch; }",
  "src_prepare() { default; eapply -d lib -- @fix.patch; }",
  "S=${WORKDIR}/${P}/lib\nPATCHES=( @fix.patch )",
  "S=${WORKDIR}/${P}/doc\nsrc_prepare() { default; pushd ../lib; eapply @fix.patch; }",
])("%j patches in a subfolder", async (text) => {
  const before = { "lib/v.c": source("bug"), "doc/a": "" };
  const { asked } = await bumped(inFiles(text), before, { "lib/w.c": "", "doc/a": "" }, { files });
  expect(asked).toEqual([expect.stringMatching(/^fix.patch no longer applies: ".*v.c" is gone/)]);
});

it.each([
  ["PATCHES=( @fix.patch )", "needs more than the main archive"],
  ["PATCHES=( @context.patch )", "not a unified diff"],
  ['PATCHES=( "${WORKDIR}"/patches )', "comes out of an archive"],
  ["src_prepare() { default; eapply --merge @fix.patch; }", "--merge"],
])("%j raises no alarm when it cannot be tried", async (text, reason) => {
  const { notes, asked } = await tried(text, { "v.c": "" }, { "v.c": "" });
  expect([notes, asked]).toEqual([[expect.stringContaining(reason)], []]);
});

it("says what it could not compare", async () => {
  const text = inFiles("inherit cmake\nPATCHES=( @fix.patch )");
  const eclass = { ...files, "/m/eclass/cmake.eclass": "" };
  const subjects = "Not compared: the patches, the CMake options, the licence.";
  const broken = await bumped(text, OLD, OLD, { files: { ...eclass, "/dist/vase-2.tar.gz": "<html>" } });
  expect(broken.asked).toEqual([expect.stringContaining(`The sources of 2 were not read. ${subjects} Cannot read`)]);
  expect([broken.body, broken.plan.changes[1]?.after]).toEqual([text, expect.stringContaining("vase-2.tar.gz 6 ")]);
  const offline = await bumped(text, OLD, OLD, { files: eclass, manifest: undefined });
  expect(offline.notes).toEqual([`Without the Manifest, no sources are read. ${subjects}`]);
});

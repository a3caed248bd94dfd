import { expect, it } from "vitest";
import { planKeywords } from "../../server/src/maintenance/keywords/plan";
import { workspaceOf } from "../support/findings";
import { keyworded, PROFILES } from "../support/samples/profiles";

/** Ebuilds of dev-libs by name and version, each with its keywords and dependencies. The first is the one to change. */
async function planned(words: string, ebuilds: Record<string, string | [keywords: string, depend: string]>) {
  const pathOf = (name: string) => `/repo/dev-libs/${name.split("-")[0]}/${name}.ebuild`;
  const files = Object.entries(ebuilds).map(([name, ebuild]) => [
    pathOf(name),
    typeof ebuild === "string" ? ebuild : keyworded(ebuild[0], `IUSE="ssl"\nRDEPEND="${ebuild[1]}"\n`),
  ]);
  const workspace = workspaceOf("", { files: { ...PROFILES, ...Object.fromEntries(files) } });
  const scope = { workspace, job: { progress: () => undefined } };
  const { changes, warnings, notes } = await planKeywords(scope, files[0]![0]!, words.split(" "));
  return {
    keywords: changes.map(
      ({ path, after }) => `${/([^/]+)\.ebuild/.exec(path)![1]} ${/KEYWORDS=(.*)/.exec(after!)![1]}`,
    ),
    warnings: warnings.filter((warning) => !notes?.includes(warning)),
  };
}

it("gives a new keyword to the dependencies that lack it, and to theirs, through a cycle", async () => {
  const plan = await planned("~arm64", {
    "a-1": ["~amd64 ~x86", "<dev-libs/b-3 || ( dev-libs/c dev-libs/d ) dev-libs/e"],
    "b-1": ["~amd64", ""],
    "b-2": ["~amd64", "dev-libs/a"],
    "b-3": ["~amd64", ""],
    "c-1": ["~amd64", "ssl? ( dev-libs/f )"],
    "c-9999": ["", ""],
    "d-1": ["~amd64", ""],
    "e-1": ["arm64", ""],
    "f-1": ["~amd64", ""],
  });
  const followers = ["b-2", "c-1", "f-1"].map((name) => `${name} "~amd64 ~arm64"`);
  expect(plan).toEqual({ keywords: ['a-1 "~amd64 ~arm64 ~x86"', ...followers], warnings: [] });
});

it("makes stable the version of a dependency that is in testing there", async () => {
  const { keywords } = await planned("arm64", {
    "a-1": ["~arm64", "dev-libs/b"],
    "b-1": ["~arm64", ""],
    "b-2": ["~amd64", ""],
  });
  expect(keywords).toEqual(['a-1 "arm64"', 'b-1 "arm64"']);
});

it("leaves a dependency that is marked as broken there, and says so", async () => {
  const plan = await planned("~mips", { "a-1": ["~amd64", "ssl? ( dev-libs/b )"], "b-1": ["~amd64 -mips", ""] });
  expect(plan.keywords).toEqual(['a-1 "~amd64 ~mips"']);
  expect(plan.warnings).toEqual([
    expect.stringContaining('needs dev-libs/b with USE="ssl", which cannot be installed'),
  ]);
});

it("takes a keyword from the dependents that no other version serves", async () => {
  const plan = await planned("^arm64 ~amd64", {
    "a-2": ["amd64 arm64", ""],
    "a-1": ["amd64 ~arm64", ""],
    "b-1": ["amd64 arm64", ">=dev-libs/a-2"],
    "c-1": ["amd64 arm64", "dev-libs/a"],
    "d-1": ["~arm64", "dev-libs/b"],
    "e-1": ["~arm64", "ssl? ( dev-libs/b )"],
  });
  expect(plan.keywords.sort()).toEqual(['a-2 "~amd64"', 'b-1 "~amd64"', 'c-1 "amd64 ~arm64"', 'd-1 ""']);
  expect(plan.warnings).toEqual([expect.stringContaining('dev-libs/e-1 needs dev-libs/b with USE="ssl". Mask')]);
});

it.each([
  ["~all", 'KEYWORDS="-* amd64 x86"', '"-* ~amd64 ~x86"'],
  ["~x86", "KEYWORDS=~amd64", '"~amd64 ~x86"'],
  ["~x86", 'KEYWORDS=""', '"~x86"'],
  ["~x86", 'LICENSE="MIT"', '"~x86"'],
  ["~x86", "if [[ ${PV} != 9999 ]]; then\n\tKEYWORDS='~amd64'\nfi", "'~amd64 ~x86'"],
])("writes %s into %s", async (words, line, after) => {
  expect((await planned(words, { "a-1": `EAPI=8\nSLOT="0"\n${line}\n` })).keywords).toEqual([`a-1 ${after}`]);
});

it.each([
  ["~vax", 'KEYWORDS="~amd64"', "vax is not in profiles/arch.list"],
  ["~x86", 'A=amd64\nKEYWORDS="~${A}"', 'It has to become "~amd64 ~x86" by hand'],
  ["~x86", "inherit lost", "cannot be evaluated in full"],
])("refuses %s for %s", async (words, line, message) => {
  await expect(planned(words, { "a-1": `EAPI=8\nSLOT="0"\n${line}\n` })).rejects.toThrow(message);
});

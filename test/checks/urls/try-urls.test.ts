import { expect, test } from "vitest";
import { checkUrls, ebuildWith } from "../../support/urls";

const version = (name: string, lines = "") =>
  `//- app-misc/widget/widget-${name}.ebuild\n` +
  ebuildWith(`HOMEPAGE="https://a.example/#v\${PV}"\nSRC_URI="https://a.example/\${PV}"\n${lines}`);
const VERSIONS = version("1", "SLOT=1") + version("2") + version("10") + version("9999", "PROPERTIES=live");
const pathsIn = (asked: string[]) => asked.map((url) => new URL(url).pathname).sort();

test("tries the newest release and live ebuild of each slot, and each URL once", async () => {
  const { asked, reports } = await checkUrls(VERSIONS, {});
  expect(pathsIn(asked)).toEqual(["/", "/1", "/10", "/9999"]);
  expect(reports).toHaveLength(6);
});

test("tries an older ebuild that is named", async () => {
  expect(pathsIn((await checkUrls(VERSIONS, {}, "/repo/app-misc/widget/widget-2.ebuild")).asked)).toEqual(["/", "/2"]);
});

test("asks nothing for rules that are off", async () => {
  expect((await checkUrls(VERSIONS, {}, "/repo", { only: ["MissingUri"] })).asked).toEqual([]);
});

test.each([
  ['RESTRICT=fetch\nSRC_URI="https://a.example/a fetch+https://a.example/b"', ["/b"]],
  ['RESTRICT="x? ( fetch )"\nSRC_URI="x? ( https://a.example/a ) !x? ( https://a.example/b )"', ["/b"]],
  ['RESTRICT="$(unknown)"\nSRC_URI="https://a.example/a"', []],
  ['SRC_URI="https://a.example/$(unknown) ftp://a.example/a mirror://gentoo/a https://a.example/b"', ["/b"]],
  ['inherit missing\nSRC_URI="https://a.example/a"', []],
])("leaves out what is restricted or unknown: %s", async (lines, paths) => {
  expect(pathsIn((await checkUrls(ebuildWith(lines), {})).asked)).toEqual(paths);
});

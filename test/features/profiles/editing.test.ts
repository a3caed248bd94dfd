import { describe, expect, it } from "vitest";
import type { MarkupContent } from "vscode-languageserver-types";
import { sourceFromText } from "../../../server/src/base/source-file";
import { languageOf } from "../../../server/src/features/languages";
import type { Language } from "../../../server/src/features/language";
import { profilesLanguage } from "../../../server/src/features/profiles/language";
import { absolute, readMarks, workspaceOf } from "../../support/fixture";
import { placeOf } from "../../support/requests";

const language = profilesLanguage as Required<Language>;
const files = {
  "dev-libs/alpha/alpha-1.ebuild": 'EAPI=8\nDESCRIPTION="First things"\nSLOT="1/2"\nIUSE="+gears zlib cards_intel"\n',
  "dev-libs/alpha/metadata.xml": '<pkgmetadata><use><flag name="gears">Turn gears</flag></use></pkgmetadata>',
  "licenses/MIT": "",
  "profiles/arch.list": "amd64\n",
  "profiles/license_groups": "FREE MIT\n",
  "profiles/use.desc": "zlib - Compress\nzlib-ng - Compress faster\n",
  "profiles/desc/cards.desc": "intel - Intel cards\nvesa - VESA\n",
  "profiles/base/parent": "../root\n",
  "profiles/root/eapi": "5\n",
  "/var/db/repos/other/profiles/repo_name": "other\n",
  "/var/db/repos/other/dev-libs/omega/omega-1.ebuild": 'EAPI=8\nSLOT="0"\nIUSE="last"\n',
};

function at(name: string, marked: string) {
  const path = absolute(/^(\/|metadata)/.test(name) ? name : `profiles/${name}`);
  const { text, cursor } = readMarks(marked);
  const workspace = workspaceOf("", { files });
  const source = sourceFromText(path, text);
  workspace.setOpenDocument(source);
  return { workspace, source, offset: cursor };
}

describe("completion", () => {
  it.each([
    ["package.mask", "-dev-libs/‸", ["dev-libs/alpha"]],
    ["package.mask", ">=dev-libs/alpha-‸", ["dev-libs/alpha-1"]],
    ["package.mask", "dev-libs/alpha:‸", ["1"]],
    ["package.mask", "# dev-libs/‸", []],
    ["base/packages", "*alp‸", ["dev-libs/alpha"]],
    ["base/package.use/one", "dev-libs/alpha zlib -‸", ["gears", "cards_intel"]],
    ["base/use.mask", "-zl‸", ["zlib", "zlib-ng"]],
    ["base/package.accept_keywords", "dev-libs/alpha ‸", ["~amd64", "amd64"]],
    ["base/make.defaults", 'CARDS="vesa\n\t‸"', ["intel"]],
    ["base/make.defaults", 'USE="a"\nCARD‸\n', ["CARDS"]],
    ["base/make.defaults", 'CFLAGS="‸"', []],
    ["base/parent", "../r‸", ["base", "desc", "root", ".."]],
    ["profiles.desc", "amd64 base ‸", ["stable", "dev", "exp"]],
    ["updates/1Q-2026", "sl‸", ["slotmove"]],
    ["updates/1Q-2026", "slotmove dev-libs/alpha 0 ‸", ["1"]],
    ["license_groups", "ALL M‸", ["MIT"]],
    ["use.desc", "ssl - Use z‸", []],
    ["metadata/layout.conf", "thin‸", ["thin-manifests"]],
    ["metadata/layout.conf", "thin-manifests = ‸", ["true", "false"]],
    ["metadata/layout.conf", "masters = ‸", ["other", "gentoo"]],
    ["/etc/portage/package.use/mine", "dev-libs/omega ‸", ["last"]],
    ["/etc/portage/package.mask", "*/*::‸", ["other"]],
  ])("in %s at %j", (name, marked, labels) =>
    expect(language.completion(at(name, marked))?.items.map(({ label }) => label) ?? []).toEqual(labels),
  );

  it("closes the list at a finished word, so that Enter starts a line", async () => {
    const countAt = async (marked: string) => {
      const request = at("base/use.mask", marked);
      return (await languageOf(request))?.completion?.(request)?.items.length;
    };
    expect([await countAt("zli‸\n"), await countAt("zlib‸\n")]).toEqual([2, 0]);
  });
});

it.each([
  ["package.mask", "-<dev-libs/al‸pha-2", "First things", "dev-libs/alpha/alpha-1.ebuild"],
  ["package.use", "dev-libs/alpha -ge‸ars", "Turn gears", "dev-libs/alpha/metadata.xml:1 gears"],
  ["base/make.defaults", 'CARDS="in‸tel"', "Intel cards", "profiles/desc/cards.desc:1 intel"],
  ["base/make.defaults", 'CAR‸DS=""', "`intel`, `vesa`", "profiles/desc/cards.desc"],
  ["base/make.defaults", 'ACCEPT_LICENSE="@FR‸EE"', "`MIT`", "profiles/license_groups:1 FREE MIT"],
  ["child/parent", "../ba‸se", "in this order, `root`", "profiles/base/parent"],
  ["metadata/layout.conf", "thin-man‸ifests = true", "only distfiles", undefined],
])("explains and follows a word of %s: %j", (name, marked, help, place) => {
  const request = at(name, marked);
  expect((language.hover(request)?.contents as MarkupContent).value).toContain(help);
  expect(language.definition(request).map((location) => placeOf(request.workspace, location))[0]).toBe(place);
});

it.each(["base/profile.bashrc", "/home/profiles/package.mask", "/etc/portage/patches/a/b/parent"])(
  "leaves %s alone",
  (name) => expect(language.handles(at(name, ""))).toBe(false),
);

import { describe, it } from "vitest";
import { CLEAN_EBUILD, WIDGET_EBUILD } from "../../support/findings";
import { check } from "./xml/samples";

describe("local flags", () => {
  const files = {
    [WIDGET_EBUILD]: `${CLEAN_EBUILD}IUSE="+gears zlib ssl big_cog video_cards_new"\n`,
    "profiles/use.desc": "zlib - Add support for compression\nssl - Add support for secure sockets\n",
    "profiles/desc/video_cards.desc": "old - The old card\n",
  };
  const codes = [
    "UnusedLocalUse",
    "MissingLocalUseDesc",
    "MatchingGlobalUse",
    "ProbableGlobalUse",
    "ProbableUseExpand",
    "UnderscoreInUseFlag",
  ];

  it("are judged one by one", () =>
    check(
      codes,
      `
      <use>
      <flag name="geras">Turn</flag>
                  ^^^^^ UnusedLocalUse: Did you mean \`gears\`
      <flag name="zlib">Add support for compression</flag>
                  ^^^^ MatchingGlobalUse
      <flag name="ssl">Adds support for secure socket</flag>
                  ^^^ ProbableGlobalUse
      <flag name="big_cog"/>
                  ^^^^^^^ UnderscoreInUseFlag: big-cog
                  ^^^^^^^ MissingLocalUseDesc
      <flag name="video_cards_new">New</flag>
                  ^^^^^^^^^^^^^^^ ProbableUseExpand: VIDEO_CARDS
      </use>`,
      files,
    ));

  it.each(["inherit absent", 'IUSE="$(probe)"', 'IUSE="'])("are not called unused after %s", (text) =>
    check("UnusedLocalUse", '<use><flag name="cog">Cog</flag></use>', {
      "app-misc/widget/widget-2.ebuild": `EAPI=8\n${text}\n`,
    }),
  );
});

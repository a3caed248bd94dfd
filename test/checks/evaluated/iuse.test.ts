import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("InvalidUseFlags", { files, finds: ['IUSE="+ssl «doc,» «+»"', ['EAPI=0\nIUSE="«+ssl»"', "need EAPI 1"]] });

describeRule("BadDefaultUseFlags", {
  files,
  finds: ['IUSE="+ssl «-doc» «+cpu_flags_x86_sse» cpu_flags_x86_avx"'],
  safeFixes: [['IUSE="«-doc»"', 'IUSE="doc"']],
  changes: ["IUSE"],
});

describeRule("UnknownUseFlags", {
  files,
  finds: [
    ['IUSE="ssl +«zlb» video_cards_plain"', "Did you mean `zlib`?"],
    ['IUSE="«video_cards_fancy»"', "profiles/desc/video_cards.desc"],
  ],
  fixes: [
    [
      "IUSE=«glaze»\n//- app-misc/widget/metadata.xml\n<pkgmetadata>\n</pkgmetadata>",
      'IUSE=glaze\n//- app-misc/widget/metadata.xml\n<pkgmetadata>\n\t<use>\n\t\t<flag name="glaze">Enable glaze support</flag>\n\t</use>\n</pkgmetadata>',
    ],
  ],
});

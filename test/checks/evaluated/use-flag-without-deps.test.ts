import { describeRule } from "../../support/findings";

describeRule("UseFlagWithoutDeps", {
  files: {
    "app-misc/widget/metadata.xml": '<pkgmetadata><use><flag name="unicode">Wide tables</flag></use></pkgmetadata>',
  },
  finds: [
    'IUSE="«+ipv6» ssl unicode"',
    'IUSE="ipv6"\nRDEPEND="dev-libs/a[ipv6?]"',
    'IUSE="ipv6"\nRDEPEND="$(program)"',
  ],
});

import { createHash } from "node:crypto";
import { describe, it } from "vitest";
import { expectFindings, expectFix } from "../../support/findings";

const FOLDER = "app-misc/widget";

describe("a Manifest", () => {
  const MANIFEST = `//- ${FOLDER}/Manifest`;
  const CODES = [
    ...["InvalidManifest", "MissingManifest", "UnknownManifest", "UnnecessaryManifest"],
    ...["MissingChksum", "DeprecatedChksum", "DeprecatedManifestHash"],
  ];

  it("lists exactly the distfiles of every USE branch", () =>
    expectFindings(
      CODES,
      `
      EAPI=8
      SRC_URI="https://example.org/v1.tgz -> \${P}.tgz doc? ( https://example.org/doc.tgz a.zip )"
                                                             ^^^^^^^^^^^^^^^^^^^^^^^^^^^ MissingManifest: and 1 more
      ${MANIFEST}
      DIST widget-1.0.tgz 1 BLAKE2B 00 SHA512 00
      DIST old.tgz 1 BLAKE2B 00 MD5 00
           ^^^^^^^ UnknownManifest
           ^^^^^^^ MissingChksum: SHA512
           ^^^^^^^ DeprecatedChksum: MD5
           ^^^^^^^ DeprecatedManifestHash: MD5
      MISC metadata.xml 1 SHA512 00
           ^^^^^^^^^^^^ UnnecessaryManifest
      `,
    ));

  it("is not judged by an unknown SRC_URI", () =>
    expectFindings(
      CODES,
      `EAPI=8\nSRC_URI="https://example.org/$(uname).tgz"\n${MANIFEST}\nDIST a.tgz 1 BLAKE2B 00 SHA512 00`,
    ));

  it("has only its fault reported while it is malformed", () =>
    expectFindings(CODES, `EAPI=8\nSRC_URI="a.tgz"\n${MANIFEST}\nDIST a.tgz\n^^^^^^^^^^ InvalidManifest: size`));

  it("loses an unused entry", () =>
    expectFix("UnknownManifest", `EAPI=8\nSRC_URI="b"\n${MANIFEST}\nDIST a 1\nDIST b 1`, `${MANIFEST}\nDIST b 1`));
});

describe("a thick Manifest", () => {
  const MANIFEST = "app-misc/widget/Manifest";
  const EBUILD = "EAPI=8\n";
  const entry = (kind: string, name: string, text: string) =>
    `${kind} ${name} ${text.length} SHA512 ${createHash("sha512").update(text).digest("hex")}`;
  const LISTED = entry("EBUILD", "widget-1.0.ebuild", EBUILD);

  const expectStale = (fixture: string, keys = "thin-manifests = false", more = {}) =>
    expectFindings(["StaleManifest"], fixture, {
      files: { "metadata/layout.conf": `masters =\n${keys}\n`, "app-misc/widget/widget-1.0.ebuild": EBUILD, ...more },
    });
  const WITHOUT_MANIFEST = `//- app-misc/widget/metadata.xml\n<pkgmetadata/>`;

  it("must be there", () => expectStale(`${WITHOUT_MANIFEST}\n//! StaleManifest @ ${MANIFEST}`));

  it.each(["", "thin-manifests = true", "thin-manifests = false\nuse-manifests = true"])(
    "is not asked for with %j",
    (keys) => expectStale(WITHOUT_MANIFEST, keys),
  );

  it("is sound when its files are as listed, even if a MISC file is gone", () =>
    expectStale(`//- ${MANIFEST}\n${LISTED}\n${entry("MISC", "ChangeLog", "")}`));

  it.each(["thin-manifests = false", ""])("has a stale line reported with %j", (keys) =>
    expectStale(
      `
      //- ${MANIFEST}
      ${entry("AUX", "a.patch", "")}
          ^^^^^^^ StaleManifest: is gone
      ${entry("EBUILD", "widget-1.0.ebuild", "EAPI=7\n")}
             ^^^^^^^^^^^^^^^^^ StaleManifest: has changed
      `,
      keys,
    ),
  );

  it("lists every ebuild and patch", () =>
    expectStale(`//- ${MANIFEST}\n${LISTED}\n//! StaleManifest`, undefined, { "app-misc/widget/files/a.patch": "" }));
});

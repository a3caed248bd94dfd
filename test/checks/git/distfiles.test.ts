import { expect, test } from "vitest";
import { ebuild, saidOf, widget, type Edits } from "../../support/comparison";

const MANIFEST = "app-misc/widget/Manifest";
const from = (url: string) => ({ [widget("1")]: ebuild(`SRC_URI="${url}"`) });
const FILES = {
  ...from("https://example.org/pub/a.tar"),
  [MANIFEST]: "DIST a.tar 1 SHA512 aa\n",
  "profiles/thirdpartymirrors": "example https://example.net/ https://example.org/pub/\n",
};

test.each<[string, Edits, string[]]>([
  ["new checksums", { [MANIFEST]: "DIST a.tar 1 SHA512 bb\n" }, ["SrcUriChecksumChange"]],
  ["one more hash", { [MANIFEST]: "DIST a.tar 1 BLAKE2B cc SHA512 aa\n" }, []],
  ["a new URL", from("https://example.com/a.tar"), ["SuspiciousSrcUriChange"]],
  ["a new URL and name", from("https://example.com/a.tar -> b.tar"), []],
  ["the same URL through a mirror", from("mirror://example/a.tar"), []],
  ["an unknown URL", from("$(host)/a.tar"), []],
])("%s", (_, edits, codes) =>
  expect(["SrcUriChecksumChange", "SuspiciousSrcUriChange"].filter((code) => saidOf(code, FILES, edits))).toEqual(
    codes,
  ),
);

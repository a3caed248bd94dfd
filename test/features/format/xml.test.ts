import { expect, it } from "vitest";
import { formatXml } from "../../../server/src/features/format/xml";
import { applyEdits, sourceFromText } from "../../../server/src/base/source-file";

const format = (text: string) => applyEdits(text, formatXml(sourceFromText("/metadata.xml", text)));

const TIDY = `<?xml version="1.0" encoding="UTF-8"?>
<pkgmetadata>
	<!-- maintainer-needed -->
	<longdescription>
		A vase, made of
		<pkg>dev-libs/clay</pkg>.
	</longdescription>

	<use>
		<flag name="glaze">Make it shine</flag>
	</use>
</pkgmetadata>
`;

it.for(
  Object.entries({
    "lost indentation": TIDY.replace(/^\t+/gm, ""),
    "spaces among tabs": TIDY.replace("\t\t<flag", "   <flag").replace("\t\tA vase", "        A vase"),
    "a wrong depth": TIDY.replace("\t</use>", "\t\t\t</use>"),
    "blanks and empty lines": TIDY.replaceAll(">\n", "> \n").replace("\n\n", "\n\n\n\n").trimEnd(),
  }),
)("mends %s", ([, text]) => expect(format(text)).toBe(TIDY));

it("mends a file of spaces with spaces", () => {
  const spaced = TIDY.replaceAll("\t", "  ");
  expect(format(spaced.replace("    <flag", "\t<flag"))).toBe(spaced);
});

it.for(
  Object.entries({
    "four spaces": TIDY.replaceAll("\t", "    "),
    "sections at the margin": TIDY.replace(/^\t/gm, ""),
    "a list in prose": TIDY.replace("\t\t<pkg>", "\t\t  - <pkg>"),
    "the inside of a comment": TIDY.replace("maintainer-needed", "a \n\n\n   b"),
    CDATA: TIDY.replace("A vase", "<![CDATA[a \n b]]>"),
    "the value of an attribute": TIDY.replace('"glaze"', '"a \n b"'),
  }),
)("leaves alone %s", ([, text]) => expect(format(text)).toBe(text));

it("refuses a file that is not well-formed, and says where", () => {
  expect(() => format(TIDY.replace("Make it", "Make & let it"))).toThrow(/^Line 10: /);
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { TextEdit } from "vscode-languageserver-types";
import { checkFile } from "../../../server/src/checks/run";
import type { Language } from "../../../server/src/features/language";
import { metadataXmlLanguage } from "../../../server/src/features/metadata-xml/language";
import { edited, placeOf, requestIn } from "../../support/requests";
import { fuzzing } from "../../support/fuzzing";

const language = metadataXmlLanguage as Required<Language>;
const files = {
  "app-misc/widget/widget-1.0.ebuild":
    'EAPI=8\nHOMEPAGE="https://github.com/acme/widget"\nSLOT="1/2"\nIUSE="zlib +gears cogs"\n',
  "dev-libs/metadata.xml": "<catmetadata/>",
  "metadata/projects.xml": "<projects><project><email>tools@example.org</email><name>Tools</name></project></projects>",
};
const wrapped = (body: string) => `<pkgmetadata>\n${body}\n</pkgmetadata>\n`;
const at = (body: string) => requestIn(wrapped(body), { path: "app-misc/widget/metadata.xml", files });
const labelsAt = (body: string) => language.completion(at(body))?.items.map(({ label }) => label) ?? [];

describe("completion", () => {
  it.each([
    ['<maintainer type="person"><‸<email>a@example.org</email></maintainer>', ["name", "description"]],
    ['<use>\n<flag name="gears">G</flag>\n‸\n</use>', ["flag cogs", "flag zlib", "flag"]],
    ['<use><flag name="‸"></flag></use>', ["gears", "cogs", "zlib"]],
    ['<maintainer ‸ type="person">', ["proxied", "restrict"]],
    ['<maintainer type="‸', ["person", "project"]],
    ["<upstream><maintainer ‸", ["status"]],
    ['<maintainer type="project"><email>‸</email></maintainer>', ["tools@example.org"]],
    ['<slots><slot name="‸', ["1"]],
    ["<longdescription>See <pkg>dev-libs/‸</pkg>", ["dev-libs/alpha", "dev-libs/widget-core"]],
    ["<longdescription>See <cat>‸", ["app-misc", "dev-libs"]],
    ['<upstream><remote-id type="github">‸', ["acme/widget"]],
    ["<use></use><upstream></‸", ["/upstream"]],
    ["<longdescription>Plain ‸</longdescription>", []],
    ["<!-- <‸ -->", []],
  ])("at %s", (body, labels) => expect(labelsAt(body)).toEqual(labels));

  it("offers every remote-id type", () =>
    expect(labelsAt('<upstream><remote-id type="‸">')).toEqual(expect.arrayContaining(["pypi", "codeberg", "cpe"])));

  it.each([
    ["<main‸", "maintainer", '<maintainer type="${1|person,project|}">\n\t<email>$2</email>\n</maintainer>'],
    [
      "<upstream>rem‸</upstream>",
      "remote-id github",
      '<upstream><remote-id type="github">acme/widget</remote-id></upstream>',
    ],
    ['<ma‸ntainer type="person"/>', "maintainer", '<maintainer type="person"/>'],
    ["<use></u‸>", "/use", "<use></use>"],
    [
      '<stabilize-allarches restrict="‸"/>',
      ">=app-misc/widget-1.0",
      '<stabilize-allarches restrict="&gt;=app-misc/widget-1.0"/>',
    ],
  ])("turns %s with %s into valid text", (body, label, expected) => {
    const request = at(body);
    const item = language.completion(request)!.items.find((candidate) => candidate.label === label)!;
    expect(edited(request.source.text, [item.textEdit as TextEdit])).toBe(wrapped(expected));
  });
});

it.each([
  ["<up‸stream/>", "Where the software comes from"],
  ['<maintainer proxied="pro‸xy"/>', "Commits for"],
  ['<use><flag name="ge‸ars"/></use>', "`1.0` (on by default)"],
  ["<longdescription><pkg>dev-libs/al‸pha</pkg></longdescription>", "library"],
  ['<upstream><remote-id type="pypi">wid‸get</remote-id></upstream>', "https://pypi.org/project/widget"],
])("hover at %s", (body, text) =>
  expect(language.hover(at(body))?.contents).toMatchObject({ value: expect.stringContaining(text) }),
);

it.each([
  ['<use><flag name="ge‸ars"/></use>', "app-misc/widget/widget-1.0.ebuild:4 +gears"],
  ["<longdescription><pkg>dev-libs/al‸pha</pkg></longdescription>", "dev-libs/alpha/alpha-2.1-r1.ebuild"],
  ["<longdescription><cat>dev-‸libs</cat></longdescription>", "dev-libs/metadata.xml"],
])("definition at %s", (body, place) => {
  const request = at(body);
  expect(language.definition(request).map((location) => placeOf(request.workspace, location))).toEqual([place]);
});

it("leaves another tool's metadata.xml alone", () => {
  expect(language.handles(requestIn("<metadata/>", { path: "scripts/lib/metadata.xml" }))).toBe(false);
  expect(language.handles(requestIn("<pkgmetadata/>", { path: "scripts/lib/metadata.xml" }))).toBe(true);
});

it("stays inside any text, at any place", async () => {
  const pieces = [
    ...'<>/"= &;\n😀',
    "<use>",
    "</use>",
    '<flag name="a">',
    "<pkg>",
    "<!--",
    "-->",
    "<![CDATA[",
    "maintainer",
    "<?",
  ];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(text, text, async (before, after) => {
      const request = at(`${before}‸${after}`);
      const ranges = [
        language.hover(request)?.range,
        ...(language.completion(request)?.items ?? []).map((item) => (item.textEdit as TextEdit).range),
      ];
      const line = request.source.text.slice(0, request.offset).split("\n").length - 1;
      for (const range of ranges) expect(!range || (range.start.line <= line && line <= range.end.line)).toBe(true);
      language.definition(request);
      for (const { span = { pos: 0, end: 0 } } of await checkFile(request.workspace, request.source)) {
        expect(0 <= span.pos && span.pos <= span.end && span.end <= request.source.text.length).toBe(true);
      }
    }),
    fuzzing(200),
  );
});

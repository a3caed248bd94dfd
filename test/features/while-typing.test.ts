import { describe, expect, it } from "vitest";
import { contributes } from "../../package.json";
import { languageOf } from "../../server/src/features/languages";
import { readFileSync } from "node:fs";
import { edited, language, requestIn, type Options } from "../support/requests";

async function typing(text: string, options?: Options) {
  const request = requestIn(text, options);
  const served = (await languageOf(request))!;
  return (triggerCharacter?: string) => served.completion!({ ...request, triggerCharacter });
}

const labelsIn = async (text: string, options?: Options) =>
  (await typing(text, options))()!.items.map(({ label }) => label);

const XML = { path: "app-misc/widget/metadata.xml" };

describe("at the end of a line", () => {
  it.each([
    ...["emake test", "make", "sync", "default", "local i", "cd $S", "fi"].map((line) => `src_test() {\n\t${line}‸\n}`),
    'DESCRIPTION="Bindings for Python‸"',
    "inherit forge‸",
    'RDEPEND="\n\tdev-libs/alpha‸\n"',
    'RDEPEND="\n\tdev-libs/wcore‸\n"',
  ])("Enter has nothing to accept in %j", async (text) => {
    expect((await typing(text))()).toEqual({ isIncomplete: true, items: [] });
  });

  it.each([
    ["src_test() {\n\tema‸\n}", "emake"],
    ["src_test‸", "src_test"],
    ['RDEPEND="\n\tdev-libs/core‸\n"', "dev-libs/widget-core"],
    ['RDEPEND="\n\tdev-libs/wcore‸ a/b\n"', "dev-libs/widget-core"],
  ])("%j still offers %s", async (text, label) => expect(await labelsIn(text)).toContain(label));

  it("asking again gives the whole list", async () => {
    const ask = await typing("src_test() {\n\tuse‸\n}");
    expect(ask()!.items).toEqual([]);
    expect(ask()!.items.map(({ label }) => label)).toContain("usex");
  });
});

it("a blank opens no list, but has the editor ask again", async () => {
  expect((await typing("inherit ‸"))(" ")).toEqual({ isIncomplete: true, items: [] });
});

it("an empty metadata.xml starts with the skeleton for its folder", async () => {
  expect(await labelsIn("‸", XML)).toEqual(["pkgmetadata", "catmetadata"]);
  expect(
    await labelsIn("<‸", { path: "app-misc/metadata.xml", files: { "profiles/categories": "app-misc\n" } }),
  ).toEqual(["catmetadata", "pkgmetadata"]);
  expect((await typing("pkg‸\n", XML))()!.items[0]!.textEdit!.newText).toMatch(/^<\?xml [^]*<maintainer/);
});

it("VS Code itself suggests none of the snippets", () => {
  const snippets = contributes.snippets.flatMap(({ path }) => Object.values(JSON.parse(readFileSync(path, "utf8"))));
  expect(snippets).not.toEqual([]);
  for (const snippet of snippets) expect(snippet).not.toHaveProperty("prefix");
});

it.each([
  ["\tif a; then\n\t\tb\n\t\tfi\n\t\t‸", "\tif a; then\n\t\tb\n\tfi\n\t"],
  ["if a; then\n\tif b; then c; fi\n\tfi\n\t‸d", "if a; then\n\tif b; then c; fi\nfi\nd"],
  ["if a; then\n\tif b; then\n\t\tc\n\tfi\n\t‸", "if a; then\n\tif b; then\n\t\tc\n\tfi\n\t"],
  ["if a; then\n\tb\n\telse\n\t\t‸", "if a; then\n\tb\nelse\n\t"],
  ["for a in b; do\n\tif c; then d; fi\n\tdone\n\t‸", "for a in b; do\n\tif c; then d; fi\ndone\n"],
  ["case a in\n\tb) ;;\n\tesac\n\t‸", "case a in\n\tb) ;;\nesac\n"],
  ["while a; do\n\tb | while c; do\n\tdone\n\t‸", "while a; do\n\tb | while c; do\n\tdone\n\t"],
  ["if a; then\n\tfind\n\t‸", "if a; then\n\tfind\n\t"],
])("Enter after %j", (text, expected) => {
  const request = requestIn(text);
  expect(edited(request.source.text, language.afterEnter(request))).toBe(`EAPI=8\n${expected}`);
});

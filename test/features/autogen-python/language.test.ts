import fc from "fast-check";
import { expect, test } from "vitest";
import type { MarkupContent } from "vscode-languageserver-types";
import { HUB_NAMES } from "../../../server/src/features/autogen-python/hub-names";
import { autogenPythonLanguage as language } from "../../../server/src/features/autogen-python/language";
import { SNIPPETS } from "../../../server/src/features/autogen-python/snippets";
import { sourceFromText } from "../../../server/src/base/source-file";
import { createWorkspace } from "../../../server/src/repository/workspace";
import { autogenRepository, push, script, SCRIPT, TEMPLATE, valueInAutogen } from "../../support/autogens";
import { readMarks } from "../../support/fixture";
import { memoryHost } from "../../support/memory-host";
import { gitHubProject, listing } from "../../support/upstreams";
import { fuzzing } from "../../support/fuzzing";

const workspace = createWorkspace(memoryHost({ "/repo/metadata/layout.conf": "", "/repo/profiles/repo_name": "case" }));
const at = (marked: string, path = "/repo/a/b/autogen.py") => {
  const { text, cursor } = readMarks(marked);
  return { workspace, source: sourceFromText(path, text), offset: cursor };
};
const labelsAt = (text: string) => language.completion!(at(text))?.items.map(({ label }) => label);

test.each([
  ["hub.‸", "pkgtools"],
  ["x = await hub.get_p‸", "pkgtools.fetch.get_page"],
  ["hub.pkgtools.github.ta‸x(", "tag_gen"],
  ['a = "#\\"", \'"\', """\n"""; hub.pkgtools.‸', "ebuild"],
  ["a = 'unfinished\n# it's\nhub.‸", "Artifact"],
  ["hub.pkgtools.rust.‸", "add_crates_bundle"],
  ["\tgith‸", "github-release"],
])("%j offers %s", (text, label) => expect(labelsAt(text)).toContain(label));

test.each(["github.‸", "self.hub.‸", "# hub.‸", 'a = "hub.‸"', '"""\nhub.‸', "a = b‸"])("%j offers nothing", (text) =>
  expect(labelsAt(text)).toBeUndefined(),
);

test("hover gives the call, over just the word", () => {
  const { contents, range } = language.hover!(at("hub.pkgtools.fetch.get‸_page(url)"))!;
  expect((contents as MarkupContent).value).toContain("await hub.pkgtools.fetch.get_page(fetchable, ");
  expect([range?.start.character, range?.end.character]).toEqual([19, 27]);
});

test("another project's generator.py is left alone", () => {
  expect(
    ["/repo/a/generator.py", "/other/generator.py", "/repo/a/b.py"].map((path) => language.handles(at("", path))),
  ).toEqual([true, false, false]);
});

test("ranges stay inside any text", () => {
  const texts = fc.string({ unit: fc.constantFrom("hub", ".", "pkgtools", '"', "'", "#", "\\", " ", "\n", "é") });
  const staysInside = fc.property(texts, texts, (before, after) => {
    const request = at(`${before}‸${after}`);
    const edit = language.completion!(request)?.items[0]?.textEdit;
    const range = edit && "range" in edit ? edit.range : language.hover!(request)?.range;
    return !range || range.end.character <= request.source.text.split("\n")[range.end.line]!.length;
  });
  fc.assert(staysInside, fuzzing(500));
});

test("each described name is in the hub, with those parameters", async () => {
  const names = [...HUB_NAMES];
  const before = [
    "import inspect",
    'named = lambda found: [name for name in inspect.signature(found).parameters if name != "_ignored"]',
    'shape = lambda found: " ".join(["async"] * inspect.iscoroutinefunction(found) + named(found)) if callable(found) and not hasattr(found, "__members__") else ""',
  ];
  const shapes = await valueInAutogen(`";".join(map(shape, [${names.map(([path]) => `hub.${path}`)}]))`, {}, before);
  expect(shapes?.split(";")).toEqual(
    names.map(([, { kind, parameters = "" }]) =>
      [...(kind === "coroutine" ? ["async"] : []), parameters.replace(/=[^,]*|[*,]/g, "")].join(" "),
    ),
  );
});

test("every snippet runs with its placeholders", async () => {
  const fill = (text: string) =>
    text
      .replace(/\$\{\d:([^}]*)\}/g, "$1")
      .replace(/\$(\d)/g, (_, number) => new RegExp(`\\$\\{${number}:([^}]*)`).exec(text)![1]!)
      .replaceAll("\\}", "}");
  const given = ['url, version = "https://example.org/name-1.0.tar.gz", "1"', "source = hub.Artifact(url)"];
  const files = SNIPPETS.flatMap(({ label, lines }) => {
    const text = fill(lines.join("\n"));
    const body = [...given, ...text.split("\n"), ...(text.includes("push") ? [] : [push()])];
    return [
      [SCRIPT.replace("tool", label), label === "generate" ? text : script(...body)],
      [TEMPLATE.replaceAll("tool", label), ""],
    ];
  });
  const routes = {
    ...gitHubProject("user/repo", ["v1"]),
    ...listing("example.org/pub/", ["name-1.tar.gz"]),
    "/example.org/index.json": "{}",
    "/example.org/name-1.0.tar.gz": "sources",
  };
  const result = await (await autogenRepository(Object.fromEntries(files), routes)).run();
  expect(result.failures).toEqual([]);
  expect(Object.keys(result.files).filter((path) => path.endsWith(".ebuild"))).toHaveLength(SNIPPETS.length);
});

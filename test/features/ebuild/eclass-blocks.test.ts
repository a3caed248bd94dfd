import { expect, it } from "vitest";
import { sourceFromText } from "../../../server/src/base/source-file";
import { functionBlockOf } from "../../../server/src/features/ebuild/eclass-blocks";
import { createEclass } from "../../../server/src/repository/eclass";

function blockIn(code: string): string | undefined {
  const text = `A=1\n${code}\nB=2\n`;
  const block = functionBlockOf(createEclass(sourceFromText("/repo/eclass/tool.eclass", text)), "go+");
  if (block) expect(text.startsWith(block.syntax.text, block.offset)).toBe(true);
  return block?.syntax.text === text ? "all" : block?.syntax.text;
}

it.each([
  "# Goes.\ngo+() {\n\t:\n}",
  "\tgo+ () {\n\t\t{\n\t\t\t:\n\t\t}\n\t}",
  "go+() { :; }",
  "function go+ {\n\t:\n}",
])("parses %j by itself", (code) => expect(blockIn(code)).toBe(code));

it.each(["go+() {\ncat <<E\n}\nE\n}", "go+() {\n\t:\n\t}", "if true; then go+() { :; }\nfi"])(
  "parses the whole eclass for %j",
  (code) => expect(blockIn(code)).toBe("all"),
);

it.each(["# go+() {", "ago+() {\n\t:\n}", "go+"])("finds no function in %j", (code) =>
  expect(blockIn(code)).toBeUndefined(),
);

it("takes the last of two definitions", () => expect(blockIn("go+() { a; }\ngo+() { b; }")).toBe("go+() { b; }"));

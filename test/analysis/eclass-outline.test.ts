import fc from "fast-check";
import { expect, it } from "vitest";
import { analyseFile } from "../../server/src/analysis/analyse";
import { outlineOf } from "../../server/src/analysis/eclass-outline";
import { absolute, WIDGET_EBUILD, workspaceOf } from "../support/fixture";
import { fuzzing } from "../support/fuzzing";

const COMMENTS = "# A line of documentation, as an eclass has above each function.\n".repeat(4);

function inheriting(code: string) {
  const files = { [WIDGET_EBUILD]: "EAPI=8\ninherit tool\n", "eclass/tool.eclass": code };
  const workspace = workspaceOf("", { files });
  const { evaluation } = analyseFile(workspace, absolute(WIDGET_EBUILD))!;
  return { evaluation, outline: outlineOf(workspace, evaluation.inherits[0]!.eclass!) };
}

it.each([
  ["functions and comments", `A=1\n${COMMENTS}f() {\n\tA+=2\n}\n${COMMENTS}f\n`, "12", 3],
  ["a function under a guard", `if true; then\n\tf() {\n\t\tA=in\n\t}\nfi\nf\n`, "in", 1],
  ["a function within another", `f() {\ng() {\nA=deep\n}\n}\nf\ng\n`, "deep", 1],
  ["a brace in a here-document", `f() {\nread -d '' A <<E\n}\ng() {\nE\n}\nf\n`, "}\ng() {", 1],
  ["a here-document after the closing brace", `f() {\nread A <<E; }\nafter\nE\nf\n`, "after", 0],
  ["a here-document before the function", `read A <<E; f() {\nbefore\nE\n:\n}\n`, "before", 0],
  ["the same after a continued line", `read A <<E; \\\nf() {\nbefore\nE\n:\n}\n`, "before", 0],
  ["a here-document of comments", `read A <<'#end'\n#kept\n${COMMENTS}#end\n:\n`, "#kept", 0],
  ["a function with a redirection", `f() {\nread A\n} <<< given\nf\n`, "given", 0],
  [
    "a function within one that stays",
    `:; f() {\ng() {\nB=1\n}\n}\n[[ $(declare -f f) == *B=1* ]] && A=whole\n`,
    "whole",
    0,
  ],
  ["a function's own text", `f() {\n\techo  a\n}\nA=$(declare -f f)\n`, "f () \n{ \n    echo a\n}", 1],
])("runs an eclass with %s as it is written", (_, code, value, omitted) => {
  const { evaluation, outline } = inheriting(code);
  expect([evaluation.variable("A")?.text, outline.omissions.length]).toEqual([value, omitted]);
});

it("runs any lines as they would run in the ebuild itself, which is parsed whole", () => {
  const loose = fc.constantFrom(
    "A+=1",
    "f",
    "g",
    "}",
    "f() {",
    "E",
    "#E",
    "'",
    "\\",
    "",
    COMMENTS,
    "read B <<E",
    "read B <<\\#E;",
  );
  const { lines } = fc.letrec<{ lines: string; line: string }>((tie) => ({
    lines: fc.array(tie("line"), { minLength: 1, maxLength: 4 }).map((each) => each.join("\n")),
    line: fc.oneof(
      { maxDepth: 3 },
      loose,
      fc
        .tuple(
          fc.constantFrom("f() {\n§\n}", "g()\n{\n§\n}; g", "B+='§'", "read -d '' B <<E\n§\nE", "if :; then\n§\nfi"),
          tie("lines"),
        )
        .map(([frame, inner]) => frame.replace("§", () => inner)),
    ),
  }));
  fc.assert(
    fc.property(lines, (code) => {
      const text = `${code}\nC=$(declare -f f g)\n`;
      const { evaluation, outline } = inheriting(text);
      const own = analyseFile(
        workspaceOf("", { files: { [WIDGET_EBUILD]: text } }),
        absolute(WIDGET_EBUILD),
      )!.evaluation;
      fc.pre(!outline.hasErrors && own.isComplete);
      const seen = (each: typeof own) =>
        ["A", "B", "C"].map((name) => [each.variable(name)?.text, each.variable(name)?.assignedAt?.span]);
      expect(seen(evaluation)).toEqual(seen(own));
    }),
    fuzzing(50),
  );
});

it("gives places in the whole file, within what was left out and after it", () => {
  const code = `:\n${COMMENTS}first() {\n\tA=1\n}\n${COMMENTS}second() {\n\t:\n}\nB=2\nfirst\n`;
  const { evaluation } = inheriting(code);
  const places = [evaluation.variable("A")!.assignedAt!, evaluation.variable("B")!.assignedAt!];
  const texts = [...places, evaluation.functions().get("second")!].map(({ span }) => code.slice(span.pos, span.end));
  expect(texts).toEqual(["A=1", "B=2", "second"]);
});

it("sees a syntax error in a function that is never called", () => {
  expect(inheriting("A=1\nf() {\n\tif true\n}\n").evaluation.isComplete).toBe(false);
});

it("names what the eclass inherits and exports, whether or not that runs", () => {
  const { outline } = inheriting("if false; then\n\tinherit 'a' b ${C}\nfi\nf() { EXPORT_FUNCTIONS src_test; }\n");
  expect(outline).toMatchObject({ inherits: ["a", "b"], exportsPhases: true, functions: [{ name: "f" }] });
});

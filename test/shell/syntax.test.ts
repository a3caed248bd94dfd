import { describe, expect, test } from "vitest";
import { parseSyntax } from "../../server/src/shell/syntax";
import { readMarks } from "../support/fixture";

/** «» surround the range that the file's one problem should have. */
function problemOf(marked: string) {
  const { text } = readMarks(marked);
  const { problems } = parseSyntax(text);
  expect(problems).toHaveLength(1);
  const { pos, end, message } = problems[0]!;
  expect(`${text.slice(0, pos)}«${text.slice(pos, end)}»${text.slice(end)}`).toBe(marked);
  return message;
}

describe("a syntax error is reported once, at its cause", () => {
  test.each([
    ['A=«"»foo\nB="bar"\nf() {\n\tx "a"\n}\n', 'matching "'],
    ['A="\n\tok\n"\nB=«"»\n\ta/b\nC="\n\tc/d\n"\n', 'matching "'],
    ['f() {\n\tcd «"»${S} || die\n\techo "${T}"\n}\n', 'matching "'],
    ["f() {\n\tsed «'»s/a/b/ x\n\tsed -e 's/c/d/' y\n}\n", "matching '"],
    ['A="«${»foo"\nB="x"', "matching }"],
    ['f() {\n\tcd "«${»S" || die\n\techo "${T}"\n}\n', "matching }"],
    ["A=«$(»foo\nB=1", "matching )"],
    ["A=«(» a\nB=1\nf() { x; }", "matching )"],
    ["f() «{»\n\ta\n\ng() {\n\tb\n}\n", "matching }"],
    ["f() {\n\ta || «{»\n\t\tb\n}\n", "matching }"],
    ["f() {\n\t«if» a; then\n\t\tb\n}\n", "matching fi"],
    ["f() {\n\t«for» a in b; do\n\t\tb\n}\n", "matching done"],
    ["f() {\n\tcat «<<EOF»\n\ttext\n}\n", "only EOF"],
    ["f() «{»\n}\n", "no empty"],
    ["a\n«fi»\nb", "unexpected token 'fi'"],
    ["a «&&»", "expected command"],
    ["A=$(b; «fi»)", "unexpected token"],
  ])("%j", (marked, message) => expect(problemOf(marked)).toContain(message));
});

test("what follows an unfinished statement is recovered at the same offsets", () => {
  const text = 'A="\n\tx? ( a/b )\nB="bar"\nf() {\n\tx "a"\n}\n';
  const { recovered } = parseSyntax(text);
  expect(recovered.problems).toEqual([]);
  expect(recovered.assignments.map(({ name }) => name)).toEqual(["B"]);
  expect(recovered.functions[0]?.nameSpan.pos).toBe(text.indexOf("f()"));
});

test("lists know the function, the condition and the quoting", () => {
  const syntax = parseSyntax('A=1\nf() {\n\tlocal b c=$(g "$D")\n\tE=1 h && i ${F:=2}\n}\n');
  expect(syntax.assignments.map((each) => `${each.name} ${each.kind} ${each.inFunction?.name}`)).toEqual([
    "A plain undefined",
    "b local f",
    "c local f",
    "E prefix f",
    "F default f",
  ]);
  expect(syntax.commands.filter((call) => call.isConditional).map((call) => call.name)).toEqual(["i"]);
  expect(syntax.references.map((each) => [each.name, each.isQuoted])).toEqual([
    ["D", true],
    ["F", false],
  ]);
});

test("a # inside a word or here-document is no comment", () => {
  const text = '# one\nA=( x # two\n "# no" a#b ${#A} )\ncat <<E # three\n# no\ninherit = dark\nE\n';
  const syntax = parseSyntax(text);
  expect(syntax.comments.map(({ pos, end }) => text.slice(pos, end))).toEqual(["# one", "# two", "# three"]);
  expect(syntax.callsOf("inherit")).toEqual([]);
});

test("nodesAt reaches into a here-document", () => {
  const text = "cat <<E\n${A}\nE\n";
  expect(parseSyntax(text).nodesAt(text.indexOf("A}")).at(-1)?.type).toBe("ParameterExpansion");
});

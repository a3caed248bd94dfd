import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { analyse } from "../../server/src/analysis/analyse";
import { METADATA_KEYS } from "../../server/src/analysis/model";
import { sourceFromText, type Span } from "../../server/src/base/source-file";
import { reportsIn, WIDGET_EBUILD, workspaceOf } from "../support/findings";
import { fuzzing } from "../support/fuzzing";

const PIECES = [
  ...[
    "A",
    "a",
    "1",
    "-1",
    "IUSE",
    "DEPEND",
    "SRC_URI",
    "x/y",
    ">=x/y-1:2[a(+)?]",
    "a?",
    "é",
    "😀",
    " ",
    " ",
    "\n",
    "\t",
  ],
  ...[
    "=",
    "+=",
    "=(",
    '"',
    "'",
    "`",
    "\\",
    "$",
    "${",
    "${#",
    "${!",
    "$(",
    "$((",
    "$'",
    "<(",
    "<<",
    "<<<",
    "<<-E\n",
    "\nE\n",
  ],
  ...["(", ")", "((", "))", "{", "}", "[", "]", "[[ ", " ]]", "[@]", ";", ";;", "&", "&&", "||", "|", ">", "#", "!"],
  ...[":", ":-", ":=", "/", "//", "%", "^", ",", "..", "*", "+(", "@Q", " =~ ", " == ", "$A", "${A}", "$@", "$_"],
  ...[
    "if ",
    "; then ",
    "; else ",
    "; fi",
    "for A in ",
    "while ",
    "; do ",
    "; done",
    "case ",
    " in ",
    " esac",
    "f() { ",
    "; }",
    "f ",
  ],
  ...[
    "inherit ",
    "tool ",
    "eval ",
    "local ",
    "declare -A ",
    "declare -n ",
    "unset ",
    "read ",
    "printf ",
    "%s",
    "echo ",
  ],
  ...["return", "break", "shift ", "die ", "has ", "ver_cut ", "ver_rs ", "use ", "EXPORT_FUNCTIONS ", "src_install"],
];
const OPTIONS = fuzzing(300);

const soup = (maxLength: number) => fc.string({ unit: fc.constantFrom(...PIECES), maxLength });
// Few random texts parse, so most are set in a frame that does, and reach the evaluator and the rules.
const script = fc.oneof(
  soup(30),
  fc
    .array(
      fc.tuple(
        fc.constantFrom(
          "§",
          'A="§"',
          "A=( § )",
          'DEPEND="§"',
          "IUSE=${A§}",
          "[[ § ]]",
          "A=$(( § ))",
          "src_test() { §\n}",
        ),
        soup(4),
      ),
    )
    .map((lines) =>
      lines
        .slice(0, 3)
        .map(([frame, filling]) => frame.replace("§", () => filling))
        .join("\n"),
    ),
);

function expectInside(text: string, span: Span | undefined) {
  if (span) expect([0 <= span.pos, span.pos <= span.end, span.end <= text.length]).toEqual([true, true, true]);
}

it("evaluates and checks any text, and points only inside it", () =>
  fc.assert(
    fc.asyncProperty(script, script, async (ebuild, eclass) => {
      const text = `EAPI=8\ninherit tool\n${ebuild}`;
      const workspace = workspaceOf("", { files: { [WIDGET_EBUILD]: text, "eclass/tool.eclass": eclass } });
      const { evaluation, syntax } = analyse(workspace, sourceFromText(`/repo/${WIDGET_EBUILD}`, text));
      for (const span of [...syntax.problems, ...syntax.comments]) expectInside(text, span);
      for (const value of METADATA_KEYS.map((key) => evaluation.metadata[key])) {
        for (const word of value.words) expectInside(text, value.originOf(word).span);
      }
      for (const { source, span } of await reportsIn(workspace)) expectInside(source?.text ?? "", span);
    }),
    OPTIONS,
  ));

describe("text beyond reason gets findings, not a crash", () => {
  const nested = (opener: string, closer: string) => `${opener.repeat(5000)}x${closer.repeat(5000)}`;
  it.each([
    ["substitutions", `A=${nested("$(", ")")}`, "SourcingError", "limit of 200"],
    ["unclosed substitutions", "A=$(\n".repeat(5000), "SourcingError", "limit of 200"],
    ["expansions", `A=${nested("${A:-", "}")}`, "SourcingError", "parameter expansion nesting depth"],
    ["blocks", nested("{ ", "; }"), "SourcingError", "brace group nesting depth"],
    ["arithmetic", `A=$((${nested("(", ")")}))`, "SourcingError", "arithmetic expression nesting depth"],
    [
      "branches",
      `if false; then :\n${"elif false; then :\n".repeat(20_000)}fi`,
      "EvaluationLimit",
      "more nesting than the stack holds",
    ],
    ["groups of dependencies", `DEPEND="${nested("( ", " )")}"`, "InvalidDepend", "more than 100 deep"],
    ["an endless loop", "while :; do :; done", "EvaluationLimit", "steps"],
  ])("%s", async (_name, text, code, message) => {
    const reports = await reportsIn(workspaceOf("", { files: { [WIDGET_EBUILD]: `EAPI=8\n${text}\n` } }));
    const messages = reports.filter((report) => report.code === code).map((report) => report.message);
    expect(messages).toEqual([expect.stringContaining(message)]);
  });
});

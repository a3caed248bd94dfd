import type { Analysis } from "../../analysis/model";
import { policyLink, pythonGuideLink } from "../../pms/reference-links";
import type { VariableReference } from "../../shell/syntax-model";
import { replace } from "../../changes/edits";
import { removeCommand } from "../edits/inherit";
import type { Finding, Fix, Rule } from "../rule";
import { offer, rewrite } from "./fixes";
import { contentOf, globalValuesOf, hasEclass, isRead, referencesIn, unquoted } from "./queries";

const checks = ["MetadataVarCheck"];

const WHY_LITERAL = {
  HOMEPAGE: "so that the URL can be copied and searched for",
  KEYWORDS: "so that tools can edit it",
  LICENSE: "so that a search for a licence finds it",
};

/** Only the name is the same in every version, so only it is written out unasked. */
function writeOut({ syntax, evaluation }: Analysis, { name, node, isQuoted }: VariableReference): Fix[] {
  if (node.type === "ArithmeticWord" || syntax.assignmentsOf(name).length > 1) return [];
  const [value, ...others] = evaluation.expand(`"${node.text}"`);
  const isPlain = isQuoted ? /^[^\\"$`\n]+$/ : /^[\w:/.+-]+$/;
  if (!value?.isKnown || others.length > 0 || !isPlain.test(value.text)) return [];
  return rewrite(syntax.text, `Write out \`${node.text}\``, [replace(node, value.text)], node.text === "${PN}");
}

function* expansionsInLiterals(analysis: Analysis): Iterable<Finding> {
  for (const [variable, reason] of Object.entries(WHY_LITERAL)) {
    for (const { node } of globalValuesOf(analysis.syntax, variable)) {
      for (const reference of node.text.includes("$") ? referencesIn(analysis.syntax, node) : []) {
        const isOwn = reference.name === variable;
        if (isOwn && variable === "LICENSE") continue;
        yield {
          span: reference.node,
          message: `\`${variable}\` should be plain text, ${reason}. Write out the value of \`${reference.name}\`.`,
          fixes: () => (isOwn ? [] : writeOut(analysis, reference)),
        };
      }
    }
  }
}

function* scatteredKeywords({ syntax }: Analysis): Iterable<Finding> {
  const [first, ...later] = globalValuesOf(syntax, "KEYWORDS");
  if (!first) return;
  const { value } = first.node;
  if (value.type === "Word" && value.text.includes("\n")) {
    const content = contentOf(value);
    const line = syntax.text.slice(content.pos, content.end).replaceAll("\\\n", "").trim().replace(/\s+/g, " ");
    const fixes = () => offer("Join the lines", content.pos > value.pos ? [replace(content, line)] : [], true);
    yield {
      span: first.nameSpan,
      message: "`KEYWORDS` spans several lines, which ekeyword cannot edit. Join them.",
      fixes,
    };
  }
  for (const { nameSpan } of later) {
    if (!syntax.text.slice(first.node.end, nameSpan.pos).includes("\n")) continue;
    yield {
      span: nameSpan,
      message: "`KEYWORDS` is set more than once, which ekeyword cannot edit. Keep one assignment.",
      related: [{ span: first.nameSpan, message: "The first assignment." }],
    };
  }
}

export const literalMetadataRules: readonly Rule[] = [
  {
    code: "ReferenceInMetadataVar",
    severity: "info",
    checks,
    help:
      "`HOMEPAGE`, `KEYWORDS` or `LICENSE` refers to another variable. People and tools read these lines without " +
      "running bash, so write the value out. The one exception is that `LICENSE` may include its own earlier value.",
    fixHelp: "Writes out the value.",
    example: { wrong: 'HOMEPAGE="https://example.org/${PN}"', right: 'HOMEPAGE="https://example.org/widget"' },
    reference: policyLink("ebuild-format", "pg0103"),
    ebuild: expansionsInLiterals,
  },
  {
    code: "MultipleKeywordsLines",
    severity: "info",
    checks,
    help:
      "`KEYWORDS` is set more than once, or spread over several lines. ekeyword and the other tools of the " +
      "architecture teams can edit it only if it is set once, on a single line.",
    fixHelp: "Joins the lines of one assignment.",
    example: { wrong: 'KEYWORDS="~amd64"\nKEYWORDS+=" ~x86"', right: 'KEYWORDS="~amd64 ~x86"' },
    reference: policyLink("ebuild-format", "pg0105"),
    ebuild: scatteredKeywords,
  },
  {
    code: "HomepageInSrcUri",
    severity: "info",
    checks,
    help:
      "`SRC_URI` is built from `${HOMEPAGE}`. That variable may list several URLs, and it can change while the " +
      "downloads stay where they are. Write the URL out in full.",
    fixHelp: "Writes out the URL.",
    example: {
      wrong: 'HOMEPAGE="https://example.org"\nSRC_URI="${HOMEPAGE}/${P}.tar.gz"',
      right: 'HOMEPAGE="https://example.org"\nSRC_URI="https://example.org/${P}.tar.gz"',
    },
    reference: policyLink("ebuild-format", "pg0104"),
    ebuild: (analysis) =>
      globalValuesOf(analysis.syntax, "SRC_URI")
        .flatMap(({ node }) => (node.text.includes("HOMEPAGE") ? referencesIn(analysis.syntax, node) : []))
        .filter(({ name }) => name === "HOMEPAGE")
        .map((reference) => ({
          span: reference.node,
          message: "A change to `HOMEPAGE` would break the download. Write out the URL.",
          fixes: () => writeOut(analysis, reference),
        })),
  },
  {
    code: "RedundantPypiPN",
    severity: "info",
    checks,
    tag: "unnecessary",
    help:
      "`PYPI_PN` is set to the package's own name. That is the default of pypi.eclass, so the assignment is not " +
      "needed.",
    fixHelp: "Removes the assignment.",
    example: { wrong: "PYPI_PN=${PN}\ninherit pypi", right: "inherit pypi" },
    reference: pythonGuideLink("pypi", "packages-with-matching-name-and-version"),
    *ebuild(analysis) {
      const { syntax, identity } = analysis;
      const [assignment, ...others] = globalValuesOf(syntax, "PYPI_PN");
      if (assignment?.node.value.type !== "Word" || others.length > 0) return;
      const { node } = assignment;
      if (![identity?.name, "${PN}", "$PN"].includes(unquoted(assignment.node.value)) || !hasEclass(analysis, "pypi"))
        return;
      const fixes = () => offer("Remove `PYPI_PN`", removeCommand(syntax, node), !isRead(syntax, "PYPI_PN"));
      yield { span: node, message: "`PYPI_PN` is `${PN}` by default. Remove the assignment.", fixes };
    },
  },
];

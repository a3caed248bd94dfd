import type { Analysis } from "../../../analysis/model";
import { baseName } from "../../../base/paths";
import { lineAt } from "../../../base/positions";
import type { Span } from "../../../base/source-file";
import { asSentence } from "../../../base/text";
import { findPhase, phaseOfFunction } from "../../../pms/phases";
import { devmanualLink } from "../../../pms/reference-links";
import { findVariable } from "../../../pms/variables";
import { createEclass } from "../../../repository/eclass";
import { indentationAt, insertAt } from "../../../changes/edits";
import { moveAbove } from "../../edits/move";
import type { Finding, Fix, Rule } from "../../rule";
import { offer, offerToWrite } from "../fixes";

const checks = ["EclassCheck"];

const docsOf = ({ ownEclass, source }: Analysis) => (ownEclass ?? createEclass(source)).docs;

/** A comment that is already there becomes the description. */
function documentation(text: string, definition: Span, tag: string, name: string): Fix[] {
  let { pos } = lineAt(text, definition.pos);
  const comment = `${indentationAt(text, pos)}#`;
  const isComment = (offset: number) => offset >= 0 && text.startsWith(`${comment} `, lineAt(text, offset).pos);
  const hasDescription = isComment(pos - 1);
  while (isComment(pos - 1)) pos = lineAt(text, pos - 1).pos;
  if (text.slice(pos, definition.pos).includes("# @")) return [];
  const internal = name.startsWith("_") ? ["@INTERNAL"] : [];
  const lines = [`@${tag}: ${name}`, ...internal, "@DESCRIPTION:", ...(hasDescription ? [] : ["TODO"])];
  return offer("Add a documentation block", [insertAt(pos, lines.map((line) => `${comment} ${line}\n`).join(""))]);
}

function* undocumentedFunctions(analysis: Analysis): Iterable<Finding> {
  const { syntax, source } = analysis;
  const seen = new Set(docsOf(analysis).functions.keys());
  const prefix = baseName(source.path).replace(/\.eclass$/, "_");
  for (const { name, nameSpan, inFunction } of syntax.functions) {
    const isPhase = findPhase(name) ?? (name === prefix + phaseOfFunction(name)?.name || undefined);
    // One that the eclass unsets again is no part of its interface.
    if (inFunction || isPhase || seen.has(name) || !analysis.evaluation.definesFunction(name)) continue;
    seen.add(name);
    const fixes = () => documentation(source.text, nameSpan, "FUNCTION", name);
    yield { span: nameSpan, message: `\`${name}\` has no documentation. Add a \`@FUNCTION:\` block.`, fixes };
  }
}

function* undocumentedVariables(analysis: Analysis): Iterable<Finding> {
  const { syntax, source, evaluation } = analysis;
  const { variables, functionVariables } = docsOf(analysis);
  const seen = new Set([...variables.keys(), ...functionVariables.keys()]);
  for (const { name, nameSpan, kind } of syntax.assignments) {
    if (kind === "local" || kind === "prefix" || name.startsWith("_") || seen.has(name)) continue;
    seen.add(name);
    if (findVariable(name) || evaluation.variable(name)?.assignedAt?.path !== source.path) continue;
    if (evaluation.eclasses.some(({ docs }) => docs.variables.has(name))) continue;
    yield {
      span: nameSpan,
      message: `Every ebuild sees \`${name}\`, which has no documentation. Add an \`@ECLASS_VARIABLE:\` block, or make it local.`,
      fixes: () => documentation(source.text, nameSpan, "ECLASS_VARIABLE", name),
    };
  }
}

function* unmarkedInternals(analysis: Analysis): Iterable<Finding> {
  const { text } = analysis.source;
  for (const { name, nameSpan, isInternal, block } of docsOf(analysis).functions.values()) {
    // Public despite its name: `elibtoolize` was taken.
    if (isInternal || !name.startsWith("_") || name === "_elibtoolize") continue;
    const fixes = () => {
      const next = block.tags.find((tag) => tag.name === "DESCRIPTION");
      const { pos, end } = lineAt(text, (next?.span ?? nameSpan).pos);
      const line = `${indentationAt(text, pos)}# @INTERNAL`;
      return offer("Add `@INTERNAL`", [next ? insertAt(pos, `${line}\n`) : insertAt(end, `\n${line}`)]);
    };
    yield { span: nameSpan, message: `\`${name}\` is named as an internal function. Tag it \`@INTERNAL\`.`, fixes };
  }
}

function* earlyExports({ syntax }: Analysis): Iterable<Finding> {
  const exported = syntax.callsOf("EXPORT_FUNCTIONS").find(({ inFunction }) => !inFunction);
  const inherit =
    exported && syntax.callsOf("inherit").find(({ node, inFunction }) => !inFunction && node.pos > exported.node.pos);
  if (!exported || !inherit) return;
  yield {
    span: exported.nameSpan,
    message: "Package managers disagree on whose phases win when `inherit` follows. Call `EXPORT_FUNCTIONS` last.",
    related: [{ span: inherit.nameSpan, message: "The later inherit." }],
    fixes: () => offer("Move the `inherit` above", moveAbove(syntax, inherit.node, exported.node)),
  };
}

export const eclassAuthoringRules: readonly Rule[] = [
  {
    code: "EclassBashSyntaxError",
    severity: "error",
    checks,
    needs: "text",
    help: "The eclass has a bash syntax error, so the package manager cannot read any ebuild that inherits it.",
    example: {
      path: "eclass/gadget.eclass",
      wrong: "gadget_build() { emake gadgets }",
      right: "gadget_build() { emake gadgets; }",
    },
    reference: devmanualLink("eclass-writing", "basic-eclass-format"),
    eclass: ({ syntax }) => syntax.problems.map((span) => ({ span, message: asSentence(span.message) })),
  },
  {
    code: "EclassDocError",
    severity: "warning",
    checks,
    needs: "text",
    help:
      "A documentation block of the eclass lacks a required tag, repeats a tag, or has text in the wrong place. The " +
      "eclass's manual page, the editor's hovers and several checks are all made from these blocks.",
    fixHelp: "Corrects the eclass's name or an old spelling of a tag.",
    example: {
      path: "eclass/gadget.eclass",
      wrong: "# @ECLASS: gadget.eclass\n# @BLURB: Builds gadgets",
      right: "# @ECLASS: gadget.eclass\n# @MAINTAINER:\n# gadgets@example.org\n# @BLURB: Builds gadgets",
    },
    reference: devmanualLink("eclass-writing", "documenting-eclasses"),
    eclass: (analysis) =>
      docsOf(analysis).problems.map(({ message, replacement, ...span }) => ({
        span,
        message,
        fixes: () => offerToWrite(span, replacement, true),
      })),
  },
  {
    code: "EclassDocMissingFunc",
    severity: "warning",
    checks,
    help:
      "The eclass defines a function that has no `@FUNCTION:` block, so its manual page does not mention the " +
      "function. Phase functions need no block.",
    fixHelp: "Adds a documentation block for you to fill in.",
    example: {
      path: "eclass/gadget.eclass",
      wrong: "gadget_build() { emake gadgets; }",
      right: "# @FUNCTION: gadget_build\n# @DESCRIPTION:\n# Builds all gadgets.\ngadget_build() { emake gadgets; }",
    },
    reference: devmanualLink("eclass-writing", "eclass-functions"),
    eclass: undocumentedFunctions,
  },
  {
    code: "EclassDocMissingVar",
    severity: "warning",
    checks,
    help:
      "The eclass sets a global variable that no `@ECLASS_VARIABLE:` block describes. Document the variable, make " +
      "it local, or start its name with an underscore to mark it as private.",
    fixHelp: "Adds a documentation block for you to fill in.",
    example: {
      path: "eclass/gadget.eclass",
      wrong: "GADGET_THEME=dark",
      right: "# @ECLASS_VARIABLE: GADGET_THEME\n# @DESCRIPTION:\n# The theme to build.\nGADGET_THEME=dark",
    },
    reference: devmanualLink("eclass-writing", "eclass-variables"),
    eclass: undocumentedVariables,
  },
  {
    code: "EclassDocMissingInternal",
    severity: "warning",
    checks,
    needs: "text",
    help:
      "A function's name starts with an underscore, which marks it as private, but its documentation lacks the " +
      "`@INTERNAL` tag. The manual page therefore presents it as a function that ebuilds may call.",
    fixHelp: "Adds the tag.",
    example: {
      path: "eclass/gadget.eclass",
      wrong: "# @FUNCTION: _gadget_build\n# @DESCRIPTION:\n# Builds all gadgets.\n_gadget_build() { emake gadgets; }",
      right:
        "# @FUNCTION: _gadget_build\n# @INTERNAL\n# @DESCRIPTION:\n# Builds all gadgets.\n" +
        "_gadget_build() { emake gadgets; }",
    },
    reference: devmanualLink("eclass-writing", "eclass-functions"),
    eclass: unmarkedInternals,
  },
  {
    code: "EclassExportFuncsBeforeInherit",
    severity: "error",
    checks: ["EclassParseCheck"],
    help:
      "The eclass calls `EXPORT_FUNCTIONS` before it inherits another eclass. Some package managers then let the " +
      "other eclass's phases override the exported ones. Put the `inherit` first.",
    fixHelp: "Moves the `inherit` up.",
    example: {
      path: "eclass/gadget.eclass",
      wrong: "EXPORT_FUNCTIONS src_compile\ninherit cmake\n\ngadget_src_compile() { cmake_src_compile gadgets; }",
      right: "inherit cmake\nEXPORT_FUNCTIONS src_compile\n\ngadget_src_compile() { cmake_src_compile gadgets; }",
    },
    reference: devmanualLink("eclass-writing", "export-functions"),
    eclass: earlyExports,
  },
];

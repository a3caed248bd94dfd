import type { Analysis } from "../../../analysis/model";
import { memoize } from "../../../base/lazy";
import type { Span } from "../../../base/source-file";
import { devmanualLink, policyLink } from "../../../pms/reference-links";
import type { Eclass } from "../../../repository/eclass";
import type { FunctionDoc, VariableDoc } from "../../../repository/eclass-docs";
import { moveAbove } from "../../edits/move";
import type { Finding, Rule } from "../../rule";
import { offer, offerSuccessor } from "../fixes";
import { globalValuesOf, hasEclass } from "../queries";
import { requestedEclasses, withProvided } from "./offerings";

const checks = ["EclassUsageCheck"];

const taggedIn = memoize(({ docs }: Eclass) => {
  const variables = [...docs.variables.values()];
  return {
    deprecatedFunctions: [...docs.functions.values()].filter(({ deprecated }) => deprecated),
    deprecatedVariables: variables.filter(({ deprecated }) => deprecated),
    userVariables: variables.filter(({ isUserVariable }) => isUserVariable),
    preInheritVariables: variables.filter(({ isPreInherit }) => isPreInherit),
  };
});

/** `@DEPRECATED` is free text. A fix is offered only when it is one name that `exists`. */
function deprecation(
  span: Span,
  subject: string,
  replacement: string | undefined,
  exists: (name: string) => boolean,
): Finding {
  const successor = replacement?.replace(/\.eclass$/, "") ?? "";
  if (!exists(successor)) {
    const advice = replacement ? `. Instead: ${replacement.replace(/\.$/, "")}.` : ", and has no replacement.";
    return { span, message: `${subject} is deprecated${advice}` };
  }
  const fixes = () => offerSuccessor(span, successor);
  return { span, message: `${subject} is deprecated. Use \`${successor}\`.`, fixes };
}

function* deprecatedEclasses({ evaluation, repository }: Analysis): Iterable<Finding> {
  for (const { name, span, eclass } of evaluation.inherits) {
    const deprecated = eclass?.docs.header?.deprecated;
    if (deprecated)
      yield deprecation(span, `${name}.eclass`, deprecated.replacement, (other) => !!repository?.eclass(other));
  }
}

function* deprecatedNames(
  analysis: Analysis,
  list: "deprecatedFunctions" | "deprecatedVariables",
  mentionsOf: (name: string) => readonly { readonly nameSpan: Span }[],
): Iterable<Finding> {
  const { eclasses } = analysis.evaluation;
  const exists = (name: string) => eclasses.some(({ docs }) => docs.functions.has(name) || docs.variables.has(name));
  for (const eclass of requestedEclasses(analysis)) {
    const docs: readonly (FunctionDoc | VariableDoc)[] = taggedIn(eclass)[list];
    for (const { name, deprecated } of docs) {
      for (const { nameSpan } of mentionsOf(name)) {
        yield deprecation(nameSpan, `\`${name}\` of ${eclass.name}.eclass`, deprecated?.replacement, exists);
      }
    }
  }
}

function* overriddenUserSettings(analysis: Analysis): Iterable<Finding> {
  for (const eclass of requestedEclasses(analysis).filter(({ name }) => hasEclass(analysis, name))) {
    for (const { name } of taggedIn(eclass).userVariables) {
      for (const { nameSpan, node } of analysis.syntax.assignmentsOf(name)) {
        if (!node) continue;
        yield {
          span: nameSpan,
          message: `${eclass.name}.eclass leaves \`${name}\` to the user. An ebuild must not set it.`,
        };
      }
    }
  }
}

function* lateSettings(analysis: Analysis, of: "inherited" | "provided"): Iterable<Finding> {
  const { syntax, evaluation } = analysis;
  const seen = new Set<string>();
  for (const inherit of evaluation.inherits) {
    for (const eclass of withProvided(analysis, [inherit.name])) {
      if (evaluation.inherits.some(({ name }) => name === eclass.name) !== (of === "inherited")) continue;
      for (const { name } of taggedIn(eclass).preInheritVariables) {
        if (seen.has(name)) continue;
        seen.add(name);
        for (const { nameSpan, node } of globalValuesOf(syntax, name)) {
          if (node.pos < inherit.span.pos) continue;
          yield {
            span: nameSpan,
            message: `${eclass.name}.eclass reads \`${name}\` when it is inherited. Set it above the \`inherit\`.`,
            related: [{ span: inherit.span, message: "The eclass is inherited here." }],
            fixes: () => offer("Move above the `inherit`", moveAbove(syntax, node, inherit.span)),
          };
        }
      }
    }
  }
}

export const eclassUsageRules: readonly Rule[] = [
  {
    code: "DeprecatedEclass",
    severity: "warning",
    checks,
    tag: "deprecated",
    help:
      "The ebuild inherits an eclass that is marked `@DEPRECATED` and is going to be removed. The message names the " +
      "eclass that replaces it, if there is one.",
    fixHelp: "Inherits the successor. Its interface may differ, so read its documentation.",
    example: {
      given: { "eclass/gadget.eclass": "# @ECLASS: gadget.eclass\n# @DEPRECATED: cmake.eclass" },
      wrong: "inherit gadget",
      right: "inherit cmake",
    },
    reference: policyLink("deprecation", "pg1003"),
    ebuild: deprecatedEclasses,
  },
  {
    code: "DeprecatedEclassFunction",
    severity: "warning",
    checks,
    tag: "deprecated",
    help:
      "The ebuild calls a function that its eclass marks `@DEPRECATED`. The message says what the eclass recommends " +
      "instead.",
    fixHelp: "Calls the function that replaces it.",
    example: {
      wrong: "inherit toolchain-funcs\n\nsrc_configure() {\n\ttc-ld-disable-gold\n\tdefault\n}",
      right: "inherit toolchain-funcs\n\nsrc_configure() {\n\ttc-ld-force-bfd\n\tdefault\n}",
    },
    reference: devmanualLink("eclass-writing", "eclass-functions"),
    ebuild: (analysis) => deprecatedNames(analysis, "deprecatedFunctions", analysis.syntax.callsOf),
  },
  {
    code: "DeprecatedEclassVariable",
    severity: "warning",
    checks,
    tag: "deprecated",
    help:
      "The ebuild uses a variable that its eclass marks `@DEPRECATED`. The message says what the eclass recommends " +
      "instead.",
    fixHelp: "Uses the variable that replaces it.",
    example: {
      given: { "eclass/gadget.eclass": "# @ECLASS_VARIABLE: GADGET_COLOUR\n# @DEPRECATED: GADGET_THEME" },
      wrong: "inherit gadget\nGADGET_COLOUR=dark",
      right: "inherit gadget\nGADGET_THEME=dark",
    },
    reference: devmanualLink("eclass-writing", "eclass-variables"),
    ebuild: (analysis) =>
      deprecatedNames(analysis, "deprecatedVariables", (name) => [
        ...analysis.syntax.assignmentsOf(name),
        ...analysis.syntax.references.filter((reference) => reference.name === name),
      ]),
  },
  {
    code: "EclassUserVariableUsage",
    severity: "warning",
    checks,
    help:
      "The ebuild sets a variable that its eclass marks `@USER_VARIABLE`. Such a variable belongs in the user's " +
      "make.conf, and setting it in an ebuild overrides the user's choice.",
    example: { wrong: "inherit cmake\nCMAKE_VERBOSE=OFF", right: "inherit cmake" },
    reference: devmanualLink("eclass-writing", "eclass-variables"),
    ebuild: overriddenUserSettings,
  },
  {
    code: "MisplacedEclassVar",
    severity: "error",
    checks,
    help:
      "The ebuild sets a variable below the `inherit`, although the eclass marks it `@PRE_INHERIT`. The eclass " +
      "computes dependencies or other metadata from the variable while it is being inherited, so the value comes " +
      "too late.",
    fixHelp: "Moves the assignment above the `inherit`.",
    example: {
      wrong: "inherit cmake\nCMAKE_MAKEFILE_GENERATOR=emake",
      right: "CMAKE_MAKEFILE_GENERATOR=emake\ninherit cmake",
    },
    reference: devmanualLink("eclass-writing", "eclass-variables"),
    ebuild: (analysis) => lateSettings(analysis, "inherited"),
  },
  {
    code: "MisplacedProvidedEclassVar",
    severity: "warning",
    help:
      "The ebuild sets a `@PRE_INHERIT` variable below the `inherit`, and the variable belongs to an eclass that is " +
      "inherited through another one. For example, a `RUST_MIN_VER` below `inherit cargo` has no effect on the " +
      "dependency on Rust. This is the same fault as `MisplacedEclassVar`, in a place where pkgcheck does not look " +
      "for it.",
    fixHelp: "Moves the assignment above the `inherit`.",
    example: {
      given: { "eclass/gadget.eclass": "# @ECLASS: gadget.eclass\n# @PROVIDES: rust\ninherit rust" },
      wrong: "inherit gadget\nRUST_MIN_VER=1.85.0",
      right: "RUST_MIN_VER=1.85.0\ninherit gadget",
    },
    reference: devmanualLink("eclass-writing", "eclass-variables"),
    ebuild: (analysis) => lateSettings(analysis, "provided"),
  },
];

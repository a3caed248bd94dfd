import type { Analysis } from "../../../analysis/model";
import { memoize } from "../../../base/lazy";
import type { Span } from "../../../base/source-file";
import type { Eclass } from "../../../repository/eclass";
import type { FunctionDoc, VariableDoc } from "../../../repository/eclass-docs";
import { replace } from "../../../changes/edits";
import { moveAbove } from "../../edits/move";
import type { Finding, Rule } from "../../rule";
import { offer } from "../fixes";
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
  const fixes = () => offer(`Replace with \`${successor}\``, [replace(span, successor)]);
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
    help: "The eclass is marked `@DEPRECATED` and will be removed. The message gives its successor, if it has one.",
    fixHelp: "Inherits the successor. Its interface may differ, so read its documentation.",
    ebuild: deprecatedEclasses,
  },
  {
    code: "DeprecatedEclassFunction",
    severity: "warning",
    checks,
    tag: "deprecated",
    help: "The eclass marks the function `@DEPRECATED`. The message gives what the eclass advises.",
    fixHelp: "Calls the successor.",
    ebuild: (analysis) => deprecatedNames(analysis, "deprecatedFunctions", analysis.syntax.callsOf),
  },
  {
    code: "DeprecatedEclassVariable",
    severity: "warning",
    checks,
    tag: "deprecated",
    help: "The eclass marks the variable `@DEPRECATED`. The message gives what the eclass advises.",
    fixHelp: "Uses the successor.",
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
    help: "The eclass marks the variable `@USER_VARIABLE`: it belongs in the user's make.conf, and an ebuild that sets it overrides the user's choice.",
    ebuild: overriddenUserSettings,
  },
  {
    code: "MisplacedEclassVar",
    severity: "error",
    checks,
    help: "The eclass marks the variable `@PRE_INHERIT`: it computes dependencies or other metadata from it while it is inherited, so a later value comes too late.",
    fixHelp: "Moves the assignment above the `inherit`.",
    ebuild: (analysis) => lateSettings(analysis, "inherited"),
  },
  {
    code: "MisplacedProvidedEclassVar",
    severity: "warning",
    help: "The same as `MisplacedEclassVar`, for an eclass that another one brings along, which pkgcheck does not look at. A `RUST_MIN_VER` below `inherit cargo` never reaches the dependency on Rust.",
    fixHelp: "Moves the assignment above the `inherit`.",
    ebuild: (analysis) => lateSettings(analysis, "provided"),
  },
];

import type { Analysis } from "../../analysis/model";
import { groupBy } from "../../base/lazy";
import { existsIn, type Eapi } from "../../pms/eapi";
import { findVariable } from "../../pms/variables";
import { insertAt, replace } from "../../changes/edits";
import { removeCommand } from "../edits/inherit";
import type { Finding, Rule } from "../rule";
import { offer } from "./fixes";
import { matchesIn } from "./lines";
import {
  globalValuesOf,
  isGlobalValue,
  nameSpanOf,
  referencesIn,
  topLevelAssignments,
  unquoted,
  type ValueAssignment,
} from "./queries";

/** Metadata, and what the default phases read. */
function isStandardSetting(eapi: Eapi | undefined, name: string): boolean {
  const variable = findVariable(name);
  return (
    !!eapi &&
    name !== "EAPI" &&
    variable?.setBy === "ebuild" &&
    variable.origin === "pms" &&
    existsIn(eapi, variable.lifetime)
  );
}

function standardSettings({ syntax, eapi }: Analysis): ValueAssignment[] {
  return syntax.assignments.filter(isGlobalValue).filter(({ name }) => isStandardSetting(eapi, name));
}

function overridesValue(analysis: Analysis, { name, node }: ValueAssignment): boolean {
  if (node.append) return false;
  if (globalValuesOf(analysis.syntax, name).some((other) => other.node.pos < node.pos)) return true;
  if (analysis.eapi?.accumulatedVariables.includes(name)) return false;
  const { evaluation } = analysis;
  const assignment = new RegExp(`\\b${name}[+:]?=`);
  return !evaluation.isComplete || evaluation.eclasses.some((eclass) => assignment.test(eclass.source.text));
}

function* emptyAssignments(analysis: Analysis): Iterable<Finding> {
  for (const assignment of standardSettings(analysis)) {
    const { name, node } = assignment;
    if (node.value.type !== "Word" || !/^["'\n]*$/.test(node.value.text)) continue;
    // An empty KEYWORDS says that none are wanted, and an empty RDEPEND once kept DEPEND from being copied.
    if (name === "KEYWORDS" || (name === "RDEPEND" && analysis.eapi?.rdependDefaultsToDepend)) continue;
    const clearer = name === "DOCS" ? "DOCS=()" : overridesValue(analysis, assignment) ? `unset ${name}` : undefined;
    if (clearer) {
      const message = `An empty string reads like a leftover. To clear \`${name}\` on purpose, write \`${clearer}\`.`;
      yield { span: node, message, fixes: () => offer(`Write \`${clearer}\``, [replace(node, clearer)]) };
    } else {
      const fixes = () => offer("Remove the empty assignment", removeCommand(analysis.syntax, node), name !== "S");
      yield { span: node, message: `\`${name}\` is set to nothing. Remove the assignment.`, fixes };
    }
  }
}

function* selfAssignments(analysis: Analysis): Iterable<Finding> {
  for (const { name, node } of standardSettings(analysis)) {
    if (node.append || node.value.type !== "Word" || node.value.text.length > name.length + 16) continue;
    if (![`$${name}`, `\${${name}}`].includes(unquoted(node.value).trim())) continue;
    yield {
      span: node,
      message: `\`${name}\` is set to its own value. Remove the assignment, or name the variable that was meant.`,
      fixes: () => offer("Remove the assignment", removeCommand(analysis.syntax, node)),
    };
  }
}

function* overwrittenVariables({ syntax }: Analysis): Iterable<Finding> {
  const replacing = topLevelAssignments(syntax).filter(({ append }) => !append);
  for (const all of groupBy(replacing, ({ name, index }) => `${name}[${index?.text ?? ""}]`).values()) {
    if (all.length < 2) continue;
    const [first, ...later] = all.filter((one) => !referencesIn(syntax, one).some(({ name }) => name === one.name));
    for (const assignment of later) {
      // A variable of the ebuild's own may be used again once its value has been read.
      const since = all[all.indexOf(assignment) - 1]?.end ?? 0;
      const isRead = syntax.references.some(
        ({ name, nameSpan, inFunction }) =>
          name === assignment.name && !inFunction && since <= nameSpan.pos && nameSpan.pos < assignment.pos,
      );
      if (isRead && !findVariable(assignment.name)) continue;
      const span = nameSpanOf(assignment);
      const { name, value, index } = assignment;
      const content = value.type === "ArrayValue" ? [] : [insertAt(value.pos + 1, " ")];
      const canAppend = !index && (value.type === "ArrayValue" || /^["']/.test(value.text));
      yield {
        span,
        message: `This replaces the earlier value of \`${name}\`. Append with \`+=\`, or remove one of the assignments.`,
        related: first && [{ span: nameSpanOf(first), message: "The first assignment." }],
        fixes: () =>
          offer(
            "Append with `+=`",
            canAppend
              ? [insertAt(span.end, "+"), ...(/^.\s/.test(syntax.text.slice(value.pos, value.end)) ? [] : content)]
              : [],
          ),
      };
    }
  }
}

function* redefinedFunctions({ syntax }: Analysis): Iterable<Finding> {
  const definitions = syntax.script.commands.flatMap(({ command }) =>
    command.type === "Function" ? [command.name] : [],
  );
  for (const [name, [first, ...later]] of groupBy(definitions, (word) => word.value)) {
    for (const span of later) {
      const related = first && [{ span: first, message: "The first definition." }];
      yield { span, message: `\`${name}\` is defined again, so its earlier body never runs. Merge the two.`, related };
    }
  }
}

export const assignmentRules: readonly Rule[] = [
  {
    code: "EmptyGlobalAssignment",
    severity: "info",
    checks: ["MetadataVarCheck"],
    help: 'A line such as `IUSE=""` says nothing: the variable is empty anyway. To drop a value that an eclass set, write `unset`.',
    fixHelp: "Removes the assignment, or writes `unset` where it clears a value.",
    ebuild: emptyAssignments,
  },
  {
    code: "SelfAssignment",
    severity: "warning",
    checks: ["MetadataVarCheck"],
    help: 'A line such as `RDEPEND="${RDEPEND}"` does nothing, and is often a typo for `RDEPEND="${DEPEND}"`.',
    fixHelp: "Removes the assignment.",
    ebuild: selfAssignments,
  },
  {
    code: "VariableShadowed",
    severity: "warning",
    checks: ["DeclarationShadowedCheck"],
    help: "A global variable is assigned twice, with no condition and without using its first value. Usually `+=` or another name was meant.",
    fixHelp: "Turns the second assignment into `+=`.",
    ebuild: overwrittenVariables,
  },
  {
    code: "DuplicateFunctionDefinition",
    severity: "error",
    checks: ["DeclarationShadowedCheck"],
    help: "A function is defined twice. Bash keeps only the last definition.",
    ebuild: redefinedFunctions,
  },
  {
    code: "ExcessiveConfigCheckPrefix",
    severity: "error",
    checks: ["ConfigCheckCheck"],
    help: "linux-info.eclass puts `CONFIG_` before each option of `CONFIG_CHECK`, so an option written with it is never found.",
    fixHelp: "Removes the prefix.",
    ebuild: ({ syntax }) =>
      syntax
        .assignmentsOf("CONFIG_CHECK")
        .flatMap(({ node }) => (node ? matchesIn(syntax.text, /(?<![^\s"'~!])CONFIG_\w+/g, node.value) : []))
        .map((span) => {
          const option = span.text.slice("CONFIG_".length);
          const fixes = () => offer(`Write \`${option}\``, [replace(span, option)]);
          return { span, message: `The eclass adds \`CONFIG_\` itself. Write \`${option}\`.`, fixes };
        }),
  },
];

import type { Analysis } from "../../analysis/model";
import { groupBy } from "../../base/lists";
import { matchesIn } from "../../base/source-file";
import { devmanualLink } from "../../pms/reference-links";
import { findVariable } from "../../pms/variables";
import { insertAt } from "../../changes/edits";
import { removeCommand } from "../edits/inherit";
import type { Finding, Rule } from "../rule";
import { appendToString, offer, offerToWrite } from "./fixes";
import {
  builtinVariableOf,
  globalValuesOf,
  isGlobalValue,
  nameSpanOf,
  replacesValue,
  topLevelAssignments,
  unquoted,
  type ValueAssignment,
} from "./queries";

/** Metadata, and what the default phases read. */
function standardSettings(analysis: Analysis): ValueAssignment[] {
  return analysis.syntax.assignments.filter(isGlobalValue).filter(({ name }) => {
    const variable = builtinVariableOf(analysis, name);
    return name !== "EAPI" && variable?.setBy === "ebuild" && variable.origin === "pms";
  });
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
      yield { span: node, message, fixes: () => offerToWrite(node, clearer) };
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
    const [first, ...later] = all.filter((one) => replacesValue(syntax, one));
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
      const edits = index ? [] : value.type === "ArrayValue" ? [insertAt(span.end, "+")] : appendToString(assignment);
      yield {
        span,
        message: `This replaces the earlier value of \`${name}\`. Append with \`+=\`, or remove one of the assignments.`,
        related: first && [{ span: nameSpanOf(first), message: "The first assignment." }],
        fixes: () => offer("Append with `+=`", edits),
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
      const related = [{ span: first, message: "The first definition." }];
      yield { span, message: `\`${name}\` is defined again, so its earlier body never runs. Merge the two.`, related };
    }
  }
}

export const assignmentRules: readonly Rule[] = [
  {
    code: "EmptyGlobalAssignment",
    severity: "info",
    checks: ["MetadataVarCheck"],
    help:
      'A line such as `IUSE=""` assigns an empty value to a variable that is empty anyway. Remove the line. To ' +
      "clear a value that an eclass has set, use `unset`.",
    fixHelp: "Removes the assignment, or writes `unset` where it clears a value.",
    example: { wrong: 'SLOT="0"\nIUSE=""', right: 'SLOT="0"' },
    reference: devmanualLink("ebuild-writing/variables", "iuse"),
    ebuild: emptyAssignments,
  },
  {
    code: "SelfAssignment",
    severity: "warning",
    checks: ["MetadataVarCheck"],
    help:
      'A variable is assigned its own value, which does nothing. `RDEPEND="${RDEPEND}"` is often a typo for ' +
      '`RDEPEND="${DEPEND}"`.',
    fixHelp: "Removes the assignment.",
    example: {
      wrong: 'DEPEND="dev-libs/libgadget:="\nRDEPEND="${RDEPEND}"',
      right: 'DEPEND="dev-libs/libgadget:="\nRDEPEND="${DEPEND}"',
    },
    ebuild: selfAssignments,
  },
  {
    code: "VariableShadowed",
    severity: "warning",
    checks: ["DeclarationShadowedCheck"],
    help:
      "A global variable is assigned twice, and its first value is thrown away without ever being used. Usually the " +
      "second assignment was meant to be `+=`, or to set another variable.",
    fixHelp: "Turns the second assignment into `+=`.",
    example: { wrong: 'IUSE="doc"\nIUSE="ssl"', right: 'IUSE="doc ssl"' },
    ebuild: overwrittenVariables,
  },
  {
    code: "DuplicateFunctionDefinition",
    severity: "error",
    checks: ["DeclarationShadowedCheck"],
    help: "A function is defined twice. Bash keeps only the last definition, so the first one never runs. Merge the two.",
    example: {
      wrong: "src_install() {\n\tdobin widget\n}\n\nsrc_install() {\n\tdodoc README\n}",
      right: "src_install() {\n\tdobin widget\n\tdodoc README\n}",
    },
    ebuild: redefinedFunctions,
  },
  {
    code: "ExcessiveConfigCheckPrefix",
    severity: "error",
    checks: ["ConfigCheckCheck"],
    help:
      "An option in `CONFIG_CHECK` starts with `CONFIG_`. linux-info.eclass adds that prefix itself, so it never " +
      "finds the option in the kernel's configuration.",
    fixHelp: "Removes the prefix.",
    example: {
      wrong: 'inherit linux-info\nCONFIG_CHECK="~CONFIG_TUN"',
      right: 'inherit linux-info\nCONFIG_CHECK="~TUN"',
    },
    reference: devmanualLink("eclass-reference/linux-info.eclass"),
    ebuild: ({ syntax }) =>
      syntax
        .assignmentsOf("CONFIG_CHECK")
        .flatMap(({ node }) => (node ? matchesIn(syntax.text, /(?<![^\s"'~!])CONFIG_\w+/g, node.value) : []))
        .map((span) => {
          const option = span.text.slice("CONFIG_".length);
          const message = `The eclass adds \`CONFIG_\` itself. Write \`${option}\`.`;
          return { span, message, fixes: () => offerToWrite(span, option) };
        }),
  },
];

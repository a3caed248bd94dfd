import type { Analysis } from "../../analysis/model";
import { findCommand } from "../../pms/commands";
import { devmanualLink } from "../../pms/reference-links";
import type { Finding, Rule } from "../rule";
import { offerToWrite } from "../source/fixes";
import { isRedefined } from "../source/queries";

const VARIABLE_AS_COMMAND = /^\$\(([A-Z][A-Z\d_]+|[ADPST])\)$/;
/** A variable is rarely named like a function whose name has several words. */
const FUNCTION_AS_VARIABLE = /^\$\{([a-z]+[-_][\w-]+)\}$/;

export const confusedExpansion: Rule = {
  code: "ConfusedExpansion",
  severity: "warning",
  needs: "evaluation",
  help:
    "The ebuild confuses `${name}`, which gives a variable's value, with `$(name)`, which runs a command. " +
    "`${get_libdir}` and `$(CFLAGS)` are both empty, and `${tc-getCC}` gives the text `getCC`. If `$(CFLAGS)` is " +
    "meant for a makefile, write a backslash before it.",
  fixHelp: "Changes the brackets, or escapes the `$`.",
  example: {
    wrong: "src_install() {\n\tinsinto /usr/${get_libdir}/widget\n\tdoins colours.so\n}",
    right: "src_install() {\n\tinsinto /usr/$(get_libdir)/widget\n\tdoins colours.so\n}",
  },
  reference: devmanualLink("tools-reference/bash", "bash-command-substitution"),
  ebuild: (analysis) => [...functionsAsVariables(analysis), ...variablesAsCommands(analysis)],
};

function* functionsAsVariables(analysis: Analysis): Iterable<Finding> {
  const { syntax, evaluation } = analysis;
  for (const { name: variable, node } of syntax.references) {
    const [, name] = FUNCTION_AS_VARIABLE.exec(syntax.text.slice(node.pos, node.end)) ?? [];
    if (!name || !(findCommand(name) ?? isRedefined(analysis, name))) continue;
    const maySet = new RegExp(`(?<![\\w-])${variable}\\+?=|\\b(read|local|for|-v)\\b.* ${variable}(?![\\w-])`);
    if ([analysis, ...evaluation.eclasses].some(({ source }) => maySet.test(source.text))) continue;
    yield {
      span: node,
      message: `\`${name}\` is a function, and braces do not call it. Write \`$(${name})\`.`,
      fixes: () => offerToWrite(node, `$(${name})`),
    };
  }
}

function* variablesAsCommands(analysis: Analysis): Iterable<Finding> {
  const { text, commands } = analysis.syntax;
  for (const { nameSpan, inFunction } of commands) {
    const span = { pos: nameSpan.pos - "$(".length, end: nameSpan.end + ")".length };
    const [, name] = VARIABLE_AS_COMMAND.exec(text.slice(span.pos, span.end)) ?? [];
    // In global scope, it is an error of sourcing.
    if (!name || !inFunction || isRedefined(analysis, name)) continue;
    const meanings = [`\${${name}}`, `\\$(${name})`];
    yield {
      span,
      message: `This runs \`${name}\` as a command. Write \`${meanings[0]}\` for its value, or \`${meanings[1]}\` to leave it to make.`,
      fixes: () => meanings.flatMap((meant) => offerToWrite(span, meant)),
    };
  }
}

import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { baseName } from "../../base/paths";
import { lineAt } from "../../base/positions";
import { asSentence } from "../../base/text";
import { findCommand } from "../../pms/commands";
import { detectEapi, EAPIS, findEapi, LATEST_EAPI, lifetimeOf } from "../../pms/eapi";
import { isSlotName } from "../../pms/names";
import { insertAt, removeLines, replace } from "../../changes/edits";
import { devmanualLink, pmsLink } from "../../pms/reference-links";
import type { Finding, Fix, Rule } from "../rule";
import { offer } from "../source/fixes";
import { changeTo, closestName, didYouMean, typoFinding } from "../suggestions";
import { addition, findingOn, placeOfVariable, wholeValue } from "./values";

const sourcingError: Rule = {
  code: "SourcingError",
  hidesOthers: true,
  severity: "error",
  checks: ["SourcingCheck"],
  needs: "text",
  help:
    "The package manager cannot read the ebuild. Either it has a bash syntax error, or its global scope runs a " +
    "program, calls `die` or fails in some other way. The fault may lie in an eclass that it inherits. Rules that " +
    "need the rest of the file are skipped until this is corrected.",
  fixHelp: "Corrects a misspelt command, or removes the spaces around the `=` of an assignment.",
  example: { wrong: 'MY_PN = "Widget"', right: 'MY_PN="Widget"' },
  reference: pmsLink("ebuild-file-format"),
  *ebuild(analysis) {
    const { problems } = analysis.syntax;
    for (const { pos, end, message } of problems) yield { span: { pos, end }, message: asSentence(message) };
    if (problems.length > 0 || eapiFaultOf(analysis)) return;
    // The error of a missing eclass is UnknownEclass, and whatever fails after it may be its consequence.
    if (analysis.evaluation.inherits.some(({ eclass }) => !eclass)) return;
    for (const { kind, message, span, eclass } of analysis.evaluation.problems.slice(0, 1)) {
      const culprit = eclass ? `${eclass}.eclass` : "The ebuild";
      yield {
        span,
        message: `${culprit} ${kind === "die" ? "dies" : "fails"} in global scope: ${asSentence(message)}`,
      };
    }
    if (analysis.evaluation.isComplete) yield* findExternalCommands(analysis);
  },
};

function* findExternalCommands({ evaluation, source }: Analysis): Iterable<Finding> {
  for (const { name, span: whole } of evaluation.externalCommands) {
    const span = source.text.startsWith(name, whole.pos) ? { pos: whole.pos, end: whole.pos + name.length } : undefined;
    const isSpacedAssignment = span && /^[ \t]+\+?=/.test(source.text.slice(span.end, whole.end));
    if (isSpacedAssignment) {
      const width = /^\s+\+?=[ \t]*/.exec(source.text.slice(span.end))?.[0].length ?? 0;
      const gap = { pos: span.end, end: span.end + width };
      const edits = [replace(gap, source.text.slice(gap.pos, gap.end).trim())];
      const message = `With a space before the \`=\`, bash runs \`${name}\` as a command. Leave the spaces out.`;
      yield { span, message, fixes: () => offer("Remove the spaces around `=`", edits) };
      continue;
    }
    const isBuiltin = findCommand(name) !== undefined;
    const meant = isBuiltin ? undefined : closestName(name, ["inherit", ...evaluation.functions().keys()]);
    const message = isBuiltin
      ? `\`${name}\` is not available in global scope under this EAPI.`
      : `\`${name}\` is not a function, and global scope may not run programs.`;
    yield { ...typoFinding(span, message, meant), span: span ?? whole };
  }
}

const evaluationLimit: Rule = {
  code: "EvaluationLimit",
  severity: "warning",
  help:
    "Evaluating the ebuild's global scope takes more steps, deeper calls or more memory than any real ebuild needs. " +
    "The usual cause is an endless loop or recursion. ebuildkit stops evaluating at that point, and skips the rules " +
    "that need the values of variables.",
  example: {
    wrong: "list_docs() { DOCS+=( README ); list_docs; }\nlist_docs",
    right: "list_docs() { DOCS+=( README ); }\nlist_docs",
  },
  *ebuild({ evaluation: { stoppedAt } }) {
    if (!stoppedAt) return;
    yield {
      span: stoppedAt.span,
      message: `Evaluation stopped here after ${stoppedAt.limit}. Is this an endless loop?`,
    };
  },
};

const unknownEclass: Rule = {
  code: "UnknownEclass",
  hidesOthers: true,
  severity: "error",
  help:
    "The ebuild inherits an eclass that is neither in the repository nor in its masters, so the package manager " +
    "cannot read it. pkgcheck reports this as a `SourcingError`. The rule runs only when all of the repository's " +
    "masters have been found.",
  fixHelp: "Changes the name to the closest eclass.",
  example: { wrong: "inherit cmake.eclass", right: "inherit cmake" },
  reference: devmanualLink("ebuild-writing/using-eclasses", "the-inherit-function"),
  ebuild: findUnknownEclasses,
  eclass: findUnknownEclasses,
};

function* findUnknownEclasses({ repository, evaluation, source }: Analysis): Iterable<Finding> {
  if (!repository?.isComplete) return;
  for (const { name, span, eclass } of evaluation.inherits) {
    if (eclass || repository.eclass(name)) continue;
    const bare = baseName(name).replace(/\.eclass$/, "");
    const meant = repository.eclass(bare) ? bare : closestName(name, repository.eclassNames());
    const isVerbatim = source.text.slice(span.pos, span.end) === name;
    const message = `There is no \`${name}.eclass\` in this repository or its masters.${didYouMean(meant)}`;
    yield { span, message, fixes: () => (isVerbatim ? changeTo(span, meant) : []) };
  }
}

/** Why the package manager would refuse the ebuild's EAPI. */
export const eapiFaultOf = memoize((analysis: Analysis): Finding | undefined => {
  const { syntax } = analysis;
  const { name, span, firstStatement } = detectEapi(syntax.text);
  if (!findEapi(name)) {
    return { span, message: `There is no EAPI \`${name}\`. Use one from ${EAPIS[0]?.name} to ${LATEST_EAPI.name}.` };
  }
  const assignments = syntax.assignmentsOf("EAPI").filter(({ inFunction, kind }) => !inFunction && kind !== "prefix");
  const last = assignments.at(-1);
  if (!last || !firstStatement || (span && assignments.length === 1)) return undefined;
  const sourced = analysis.evaluation.metadata.EAPI;
  if (span && (!sourced.isKnown || (sourced.text || "0") === name)) return undefined;

  const place = last.node ?? last.nameSpan;
  if (span) return { span: place, message: `The EAPI is ${name} from the first statement on, and cannot be changed.` };
  if (last.nameSpan.pos < firstStatement.end) {
    const message = `The EAPI is read before bash runs, so it takes the plain form \`EAPI=${LATEST_EAPI.name}\`, alone on its line.`;
    return { span: place, message };
  }
  const late = detectEapi(last.node?.text ?? "");
  if (late.span && late.name === name) return undefined;
  const fixes = (): Fix[] => {
    const line = lineAt(syntax.text, place.pos);
    const statement = syntax.text.slice(line.pos, line.end);
    if (last.isConditional || !detectEapi(statement).span) return [];
    const top = lineAt(syntax.text, firstStatement.pos).pos;
    return offer("Move EAPI to the top", [insertAt(top, `${statement}\n\n`), removeLines(syntax.text, line)]);
  };
  return { span: place, message: "EAPI must be the first statement. Down here, the ebuild is read as EAPI 0.", fixes };
});

const invalidEapi: Rule = {
  code: "InvalidEapi",
  hidesOthers: true,
  severity: "error",
  checks: ["SourcingCheck"],
  needs: "text",
  help:
    "The EAPI is unknown, or it is not set by the ebuild's first statement. The package manager reads the EAPI from " +
    "that statement without running bash, and rejects the ebuild if running it then gives another value. Write " +
    "`EAPI=8` on a line of its own, directly below the copyright header.",
  fixHelp: "Moves a late assignment to the top.",
  example: { wrong: "MY_PN=Widget\nEAPI=8", right: "EAPI=8\nMY_PN=Widget" },
  reference: devmanualLink("ebuild-writing/eapi", "usage-of-eapis"),
  *ebuild(analysis) {
    const fault = analysis.syntax.problems.length === 0 && eapiFaultOf(analysis);
    if (fault) yield fault;
  },
};

const invalidSlot: Rule = {
  code: "InvalidSlot",
  severity: "error",
  checks: ["SourcingCheck"],
  help:
    'SLOT is missing, empty or malformed. Every ebuild must set it, and most set it to `"0"`. A slot, and the ' +
    "sub-slot that may follow it after a `/`, consist of letters, digits and the characters `_+.-`. Neither may " +
    "start with `+`, `.` or `-`.",
  fixHelp: 'Adds `SLOT="0"`.',
  example: { wrong: 'SLOT=""', right: 'SLOT="0"' },
  reference: devmanualLink("general-concepts/slotting", "slot-names"),
  *ebuild(analysis) {
    const value = wholeValue(analysis, "SLOT");
    if (!value) return;
    const text = value.text.trim();
    const parts = text.split("/");
    const whole = { pos: value.text.indexOf(text), end: value.text.trimEnd().length };
    if (text === "") {
      const message = 'SLOT is missing. Write `SLOT="0"` unless several versions can be installed side by side.';
      yield { span: placeOfVariable(analysis, "SLOT"), message, fixes: () => addition(analysis, "SLOT", "0", false) };
    } else if (parts.length > 2 || !parts.every(isSlotName)) {
      yield findingOn(
        value,
        whole,
        `\`${text}\` is not a slot. Write a name such as \`0\`, or \`0/1.2\` with a sub-slot.`,
      );
    } else if (parts.length === 2 && !analysis.eapi?.subSlots) {
      yield findingOn(value, whole, `Sub-slots need EAPI ${lifetimeOf("subSlots").since} or later.`);
    }
  },
};

export const sourcingRules: readonly Rule[] = [sourcingError, evaluationLimit, unknownEclass, invalidEapi, invalidSlot];

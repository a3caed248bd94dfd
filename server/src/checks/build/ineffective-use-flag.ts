import type * as bash from "unbash";
import { explorationOf } from "../../analysis/dry-run/explore";
import { expandPrefixOf } from "../../analysis/dry-run/flags";
import type { Analysis } from "../../analysis/model";
import { groupBy } from "../../base/lists";
import { encloses, type Span, type SpanEdit } from "../../base/source-file";
import { SPEC_VARIABLES } from "../../pms/dependency-spec";
import { isUseFlagName, withoutDefault } from "../../pms/names";
import { findVariable } from "../../pms/variables";
import { devmanualLink } from "../../pms/reference-links";
import type { Syntax, VariableAssignment } from "../../shell/syntax-model";
import { removeWord, replace } from "../../changes/edits";
import { removeCommand } from "../edits/inherit";
import { conditionsAround } from "../evaluated/reachability";
import { listInCode } from "../evaluated/values";
import type { Finding, Rule } from "../rule";
import { offer } from "../source/fixes";
import { isRead, topLevelAssignments } from "../source/queries";
import { closestName, didYouMean } from "../suggestions";
import { wordsOfFunction } from "./eclass-code";
import { isReported, TYPOS } from "./findings";
import { lostPhasesOf } from "./hidden-eclass-phase";
import { isCalled, startedPhasesOf, succeeds } from "./runs";

function* untestedFlags(analysis: Analysis): Iterable<Finding> {
  const { evaluation, source, syntax } = analysis;
  const { runs, coversEveryFlag } = explorationOf(analysis);
  const { IUSE } = evaluation.metadata;
  const unasked = IUSE.words.filter((word) => {
    const flag = withoutDefault(word.text);
    const isAsked = flag !== "test" && runs.some(({ askedFlags }) => askedFlags.has(flag));
    // A flag of a group also reaches the build as a variable, such as L10N.
    return !isAsked && isUseFlagName(flag) && !expandPrefixOf(analysis, flag);
  });
  if (unasked.length === 0) return;
  const code = syntax.comments.reduceRight((text, { pos, end }) => text.slice(0, pos) + text.slice(end), source.text);
  const hasComputedFlag = syntax.commands.some(
    ({ name, args }) => /(^|_)use/.test(name ?? "") && args[0]?.text.includes("$"),
  );
  const specs = SPEC_VARIABLES.map((name) => evaluation.metadata[name]);
  if (/\$\{?USE\b/.test(code) || specs.some(({ isKnown }) => !isKnown)) return;
  const inSpecs = specs.map(({ text }) => text).join(" ");
  for (const word of unasked) {
    const flag = withoutDefault(word.text);
    const { span, isVerbatim } = IUSE.originOf(word);
    if (!span || !isVerbatim) continue;
    const name = flag.replaceAll("+", "\\+");
    if (new RegExp(`(^|[\\s!,[])${name}(\\([-+]\\))?[?=]`).test(inSpecs)) continue;
    if (evaluation.metadata.REQUIRED_USE.words.some(({ text }) => text.replace(/^!/, "") === flag)) continue;
    // The runs do not reach all code, so a test that is written anywhere counts.
    const isTested = new RegExp(`(use|feature|has)\\w* +["'!\\\\]*${name}(?![\\w+@-])|[\\s"!]${name}\\? `);
    if ([code, ...evaluation.eclasses.map((each) => each.source.text)].some((text) => isTested.test(text))) continue;
    const isOnlyInIuse = code.split(flag).length === 2;
    if (hasComputedFlag && !(coversEveryFlag && isOnlyInIuse)) continue;
    yield {
      span,
      // Other packages may still depend on the flag.
      severity: "info",
      message: `Nothing tests the flag \`${flag}\`, so switching it only rebuilds the package. Use it, or remove it.`,
      fixes: () => offer(`Remove \`${flag}\``, removeFlag(syntax, span)),
    };
  }
}

/** An assignment that holds nothing else goes with it. */
function removeFlag(syntax: Syntax, flag: Span): SpanEdit[] {
  const assignment = topLevelAssignments(syntax).find((each) => encloses(each, flag));
  const isAlone = assignment?.value.type === "Word" && assignment.value.value.trim().length === flag.end - flag.pos;
  const whole = isAlone ? removeCommand(syntax, assignment) : [];
  return whole.length > 0 ? whole : [removeWord(syntax.text, flag)];
}

/** The flags whose tests give the assignment its value, or decide whether it runs. */
function flagsBehind({ syntax, evaluation }: Analysis, node: bash.Assignment): string[] {
  const declared = evaluation.metadata.IUSE.words.map(({ text }) => withoutDefault(text));
  const places: Span[] = [node, ...conditionsAround(syntax, node)];
  return syntax.commands
    .filter((call) => /(^|_)(use|feature)/.test(call.name ?? "") && places.some((place) => encloses(place, call.node)))
    .flatMap(({ args }) => declared.filter((flag) => flag === args[0]?.value.replace(/^!/, "")));
}

/** Whether code that runs after `assignment`, and can see the variable, has its name. */
function mayBeRead(analysis: Analysis, { name, inFunction, node }: VariableAssignment): boolean {
  const { syntax, source } = analysis;
  const assignments = syntax.assignmentsOf(name);
  if (source.text.match(new RegExp(`\\b${name}\\b`, "g"))?.length !== assignments.length) return true;
  if (assignments.some(({ kind }) => !["plain", "local"].includes(kind))) return true;
  const isLocal = assignments.some((each) => each.kind === "local" && each.inFunction === inFunction);
  const phases = startedPhasesOf(analysis);
  const isPhase = phases.some((phase) => phase.name === inFunction?.name);
  if (!isCalled(analysis, inFunction?.name ?? "")) return true;
  const isInLoop = syntax.nodesAt(node?.pos ?? 0).some(({ type }) => /For$|^While$/.test(type));
  const isFollowed = syntax.commands.some(
    (call) => call.inFunction === inFunction && call.node.pos >= (node?.end ?? 0),
  );
  if (isLocal && !isFollowed && !isInLoop) return false;
  return phases
    .filter((phase) => !(isLocal && isPhase) || phase.name === inFunction?.name)
    .some(({ calledFunctions }) => [...calledFunctions].some((called) => wordsOfFunction(analysis, called)?.has(name)));
}

/** The first assignment of each variable that takes up flags and is never read. */
function unreadOptionsOf(analysis: Analysis): { assignment: VariableAssignment; flags: string[] }[] {
  // A name in capitals may be exported, and read by any program.
  const candidates = analysis.syntax.assignments.filter(
    ({ name, inFunction, node }) =>
      inFunction &&
      !findVariable(name) &&
      (/^[a-z]+$|^my|_(args|opts|conf)$/.test(name) || node?.value.type === "ArrayValue"),
  );
  return [...groupBy(candidates, ({ name }) => name).values()].flatMap((assignments) => {
    const [assignment] = assignments;
    if (isRead(analysis.syntax, assignment.name) || assignments.some((each) => mayBeRead(analysis, each))) return [];
    const flags = [...new Set(assignments.flatMap(({ node }) => (node ? flagsBehind(analysis, node) : [])))];
    return flags.length > 0 ? { assignment, flags } : [];
  });
}

function findingOnOptions(analysis: Analysis, { name, nameSpan }: VariableAssignment, flags: string[]): Finding {
  const { evaluation, syntax } = analysis;
  const arrays = evaluation.eclasses.flatMap(({ source }) => source.text.match(/(?<=\$\{)\w{8,}(?=\[@\])/g) ?? []);
  const meant = arrays.includes(name) ? undefined : closestName(name, arrays);
  const advice = didYouMean(meant) || " Pass it to the build.";
  const edits = meant ? syntax.assignmentsOf(name).map((each) => replace(each.nameSpan, meant)) : [];
  return {
    span: nameSpan,
    message: `Nothing reads \`${name}\` after this, so what it gets from ${listInCode(flags)} is lost.${advice}`,
    fixes: () => offer(`Change to \`${meant}\``, edits),
  };
}

export const ineffectiveUseFlag: Rule = {
  code: "IneffectiveUseFlag",
  severity: "warning",
  needs: "dry-run",
  help:
    "Turning a USE flag on or off does not have the effect that it seems to have. Either no phase, eclass or " +
    "dependency tests the flag, or the options that it controls go into a variable that nothing reads. That happens " +
    "when `mycmakeargs` is misspelt, for example, or is set after the call that needs it.",
  fixHelp: "Removes a flag that nothing tests from IUSE, or corrects the variable's name.",
  example: {
    wrong: 'IUSE="ssl"\n\nsrc_configure() {\n\tlocal myconf=( $(use_enable ssl) )\n\teconf\n}',
    right: 'IUSE="ssl"\n\nsrc_configure() {\n\tlocal myconf=( $(use_enable ssl) )\n\teconf "${myconf[@]}"\n}',
  },
  reference: devmanualLink("ebuild-writing/common-mistakes", "unused-flags-and-eclass-inherits"),
  *ebuild(analysis) {
    const { runs } = explorationOf(analysis);
    if (runs.length === 0 || !runs.every(succeeds) || analysis.evaluation.metadata.IUSE.words.length === 0) return;
    const findings = [
      ...untestedFlags(analysis),
      ...unreadOptionsOf(analysis).map(({ assignment, flags }) => findingOnOptions(analysis, assignment, flags)),
    ];
    if (findings.length === 0 || isReported(analysis, ...TYPOS)) return;
    if (!lostPhasesOf(analysis).some(({ phase }) => phase === "src_configure")) yield* findings;
  },
};

import { explorationOf } from "../../analysis/dry-run/explore";
import type { Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { findCommand } from "../../pms/commands";
import { availabilityIn } from "../../pms/eapi";
import { findPhase } from "../../pms/phases";
import { devmanualLink } from "../../pms/reference-links";
import type { FunctionDefinition } from "../../shell/syntax-model";
import { isReachable } from "../evaluated/reachability";
import type { Finding, Rule } from "../rule";
import { eclassesOffering } from "../source/eclasses/offerings";
import { offerSuccessor } from "../source/fixes";
import { hasFunction } from "../source/queries";
import { callOf, findingAt, findingOfProblem, findingsOf, isReportedAt } from "./findings";
import { ownFunction } from "./phase-edits";
import { isCalled, isConclusive, problemsOf } from "./runs";

/** Functions of eclasses that are gone, each with what took over. */
const RETIRED = new Map([
  ...Object.entries({ epatch: "eapply", epatch_user: "eapply_user", epause: "", ebeep: "", epunt_cxx: "" }),
  ...Object.entries({ prune_libtool_files: "find", built_with_use: "has_version", use_if_iuse: "in_iuse" }),
  ...Object.entries({ emktemp: "mktemp", path_exists: "test", egetent: "", enewuser: "", enewgroup: "" }),
  ...Object.entries({ version_is_at_least: "ver_test", version_compare: "ver_test", get_major_version: "ver_cut" }),
  ...Object.entries({ get_version_component_range: "ver_cut", replace_version_separator: "ver_rs" }),
  ...Object.entries({ replace_all_version_separators: "ver_rs", delete_all_version_separators: "ver_rs" }),
  ...Object.entries({ gnome2_icon_cache_update: "xdg_icon_cache_update", gnome2_icon_savelist: "" }),
  ...Object.entries({ fdo_mime_desktop_database_update: "xdg_desktop_database_update" }),
]);

/** The successor takes the same arguments. */
const RENAMED = /^(epatch(_user)?|get_version_component_range|replace_version_separator|gnome2_icon_cache_update)$/;

interface Diagnosis {
  readonly why: string;
  readonly successor?: string | undefined;
}

/** As in `!use doc` or `einfo: Done`. */
function diagnosePunctuation({ evaluation }: Analysis, name: string): Diagnosis | undefined {
  const [, negation, bare = ""] = /^(!?)([\w.-]+?)[:,]?$/.exec(name) ?? [];
  if (bare === name || !(findCommand(bare) ?? evaluation.definesFunction(bare))) return undefined;
  const successor = negation ? `! ${bare}` : bare;
  return { why: `Write \`${successor}\`.`, successor };
}

/** Any name may be a program's, so only one that is known or built as a function's counts. */
function diagnose(analysis: Analysis, name: string): Diagnosis | undefined {
  const { eapi, evaluation, syntax } = analysis;
  if (!eapi || evaluation.definesFunction(name)) return undefined;
  if (!/^[\w+-][\w+.-]*$/.test(name)) return diagnosePunctuation(analysis, name);
  const helper = findCommand(name);
  if (helper) {
    const isTooNew = availabilityIn(eapi, helper.lifetime) === "not-yet";
    return isTooNew ? { why: `It needs EAPI ${helper.lifetime.since}.` } : undefined;
  }
  if (hasFunction(syntax, name)) return undefined;
  const successor = RETIRED.get(name);
  if (successor !== undefined) {
    const why = successor === "" ? "It is retired." : `Use \`${successor}\`.`;
    return { why, successor: RENAMED.test(name) ? successor : undefined };
  }
  const phase = findPhase(/_((?:src|pkg)_[a-z]+)$/.exec(name)?.[1] ?? "")?.name;
  if (phase) {
    const exported = evaluation.exportedPhases.get(phase);
    return {
      why: exported ? `The inherited phase is \`${exported}\`.` : "No inherited eclass has this phase.",
      successor: exported,
    };
  }
  const owner = evaluation.eclasses.find((eclass) => name.startsWith(`${eclass.name}_`) && /-/.test(eclass.name));
  return owner && { why: `${owner.name}.eclass has no such function.` };
}

/** MissingInherits names each eclass once, at the first use of anything in it. */
function lacksInherit(analysis: Analysis, name: string): boolean {
  const offering = eclassesOffering(analysis, name);
  return findingsOf(analysis, "MissingInherits").some(({ span }) =>
    eclassesOffering(analysis, analysis.source.text.slice(span?.pos, span?.end)).some((each) =>
      offering.includes(each),
    ),
  );
}

/** A later definition of the same name is the one that runs. */
function isReplaced(analysis: Analysis, definition: FunctionDefinition): boolean {
  return (ownFunction(analysis, definition.name) ?? definition) !== definition;
}

const messageOn = (name: string, { why }: Diagnosis) =>
  `Nothing defines \`${name}\`, so the build goes on without it. ${why}`;

function* undefinedCommands(analysis: Analysis): Iterable<Finding> {
  const { syntax, source } = analysis;
  const { runs } = explorationOf(analysis);
  const programs = runs.filter(isConclusive).flatMap(({ steps }) => steps.filter(({ kind }) => kind === "program"));
  const isOwn = (step: Step) => step.place?.path === source.path && callOf(analysis, step)?.name === step.command[0];
  const hasUnseenCode = runs.some(({ phases }) => phases.at(-1)?.hasUnseenCode);
  for (const { name, nameSpan, node, inFunction } of syntax.commands) {
    const diagnosis = name && inFunction && (hasUnseenCode ? diagnosePunctuation : diagnose)(analysis, name);
    if (!diagnosis || isCalled(analysis, name) || isReplaced(analysis, inFunction)) continue;
    const isRun = programs.some(({ place }) => place?.path === source.path && place.span.pos === node.pos);
    if (!isRun && !isReachable(analysis, node)) continue;
    if (lacksInherit(analysis, name) || isReportedAt(analysis, nameSpan, "MisspelledCommand")) continue;
    const fixes = () => offerSuccessor(nameSpan, diagnosis.successor);
    yield { span: nameSpan, message: messageOn(name, diagnosis), fixes };
  }
  for (const step of hasUnseenCode ? [] : programs) {
    const [name = ""] = step.command;
    const diagnosis = step.isCertain && diagnose(analysis, name);
    if (diagnosis && !isOwn(step)) yield findingAt(analysis, step, messageOn(name, diagnosis));
  }
}

export const undefinedCommand: Rule = {
  code: "UndefinedCommand",
  severity: "error",
  needs: "dry-run",
  help:
    "A phase calls a command that does not exist. It may be a function of a removed eclass such as `epatch`, a " +
    "helper of another EAPI, a phase function that no inherited eclass defines, or `!use` without a space. The " +
    "package manager only logs a command that is not found, so the build goes on with that step left out.",
  fixHelp: "Replaces the name with its successor, where that takes the same arguments.",
  example: {
    wrong: 'src_prepare() {\n\tdefault\n\tepatch "${WORKDIR}"/musl.patch\n}',
    right: 'src_prepare() {\n\tdefault\n\teapply "${WORKDIR}"/musl.patch\n}',
  },
  reference: devmanualLink("ebuild-writing/functions/src_prepare/eapply"),
  *ebuild(analysis) {
    yield* undefinedCommands(analysis);
    for (const problem of problemsOf(analysis, "unavailable")) {
      if (!isReportedAt(analysis, problem.step.origin, "BannedEapiCommand")) yield findingOfProblem(analysis, problem);
    }
  },
};

import { explorationOf } from "../../analysis/dry-run/explore";
import type { DryRun, Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { devmanualLink } from "../../pms/reference-links";
import { findVariable } from "../../pms/variables";
import type { Eclass } from "../../repository/eclass";
import type { CommandCall } from "../../shell/syntax-model";
import type { Rule } from "../rule";
import { isRead } from "../source/queries";
import { deathsOf } from "./build-dies";
import { wordsIn, wordsOfFunction, wordsReachedFrom } from "./eclass-code";
import { callHiddenPhase, describeHiding, hiddenPhasesOf, type HiddenPhase } from "./hidden-phases";
import { callsIn } from "./phase-edits";
import { isCalled, startedPhasesOf } from "./runs";
import { lostPatchesOf } from "./unapplied-patches";

/** Where an ebuild puts what goes with a program: its documents, settings, services, menu entries and completions. */
const BESIDE_PROGRAM =
  /^\/(etc|var|(usr\/)?lib\/(systemd|udev|tmpfiles\.d)|usr\/share\/(doc|man|info|applications|bash-completion|zsh|fish))(\/|$)/;

const PRINTS_OR_TESTS = /^(e(cho|info|log|warn)|debug-print[\w-]*|return|local|use|has|has_version|\[)$/;

const wordsOfEbuild = memoize(({ source }: Analysis) => new Set(wordsIn(source.text)));

function eclassOf({ evaluation }: Analysis, { target, phase }: HiddenPhase): Eclass | undefined {
  return evaluation.eclasses.find(({ name }) => `${name}_${phase}` === target);
}

/** The ebuild names the function, even in a comment, or has an empty phase to be rid of it. */
function isHiddenOnPurpose(analysis: Analysis, { target, own }: HiddenPhase): boolean {
  if (wordsOfEbuild(analysis).has(target)) return true;
  if (!own || analysis.syntax.assignments.some(({ inFunction }) => inFunction === own)) return false;
  return callsIn(analysis.syntax, own).every(({ name }) => name === ":" || name === "true" || name === "return");
}

/** Something else calls a function that the hidden one is made of, as `python_setup` or `xdg_icon_cache_update`. */
function isDoneByHand(analysis: Analysis, { target, phase }: HiddenPhase): boolean {
  const words = phase.startsWith("pkg_post") ? wordsReachedFrom(analysis, target) : wordsOfFunction(analysis, target);
  const parts = [...(words ?? [])].filter((word) => wordsOfFunction(analysis, word));
  // What pkg_setup prepares may as well be prepared later.
  const inPhase = phase === "pkg_setup" ? undefined : phase;
  return parts.some((part) => wordsOfEbuild(analysis).has(part) || isCalled(analysis, part, inPhase));
}

function commandsOf(analysis: Analysis, hidden: HiddenPhase): CommandCall[] {
  const commands = eclassOf(analysis, hidden)?.syntax.commands ?? [];
  return commands.filter(({ inFunction }) => inFunction?.name === hidden.target);
}

/** As with a kernel module's `depmod`, which runs whatever is set. */
function alwaysWorksAfterMerge(analysis: Analysis, hidden: HiddenPhase): boolean {
  const isWork = ({ name, isConditional }: CommandCall) => !isConditional && name && wordsOfFunction(analysis, name);
  return hidden.phase === "pkg_postinst" && commandsOf(analysis, hidden).some(isWork);
}

/** The function works on settings such as CONFIG_CHECK, and the ebuild gives none. */
function lacksSettings(analysis: Analysis, hidden: HiddenPhase): boolean {
  if (alwaysWorksAfterMerge(analysis, hidden)) return false;
  const eclass = eclassOf(analysis, hidden);
  const settings = [...(wordsOfFunction(analysis, hidden.target) ?? [])].filter(
    (name) =>
      eclass?.docs.variables.get(name)?.isUserVariable === false && eclass.syntax.assignmentsOf(name).length === 0,
  );
  return (
    settings.length > 0 &&
    !settings.some((name) => analysis.evaluation.variable(name) ?? wordsOfEbuild(analysis).has(name))
  );
}

/** The ebuild writes a sub-phase, or sets a variable in its phase, that only the hidden function would take up. */
function hasOrphanedInput(analysis: Analysis, { target, own }: HiddenPhase): boolean {
  const { syntax, source } = analysis;
  const isWrittenOnce = (name: string) => source.text.split(name).length === 2;
  const subPhases = syntax.functions.filter(
    ({ name }) => isWrittenOnce(name) && !/^(src|pkg)_/.test(name) && !isCalled(analysis, name),
  );
  const settings = syntax.assignments.filter(
    ({ name, inFunction, node }) =>
      own && inFunction === own && node?.value.type === "ArrayValue" && !findVariable(name) && !isRead(syntax, name),
  );
  if (subPhases.length + settings.length === 0) return false;
  const reached = wordsReachedFrom(analysis, target);
  const called = startedPhasesOf(analysis).flatMap(({ calledFunctions }) => [...calledFunctions]);
  const isTakenUp = (name: string) => called.some((each) => wordsOfFunction(analysis, each)?.has(name));
  return [...subPhases, ...settings].some(({ name }) => reached.has(name) && !isTakenUp(name));
}

function buildsThePackage(analysis: Analysis, { target, phase }: HiddenPhase): boolean {
  return isCalled(analysis, `${target.slice(0, -phase.length)}src_compile`);
}

function installsNothingBuilt({ steps, installed }: DryRun): boolean {
  const mayInstall = ({ phase, kind, isQuery, command }: Step) =>
    phase === "src_install" && !isQuery && (kind === "program" || command[0] === "emake");
  return !steps.some(mayInstall) && installed.every(({ path }) => BESIDE_PROGRAM.test(path));
}

/** The eclass makes the ebuild a live one, and has been told what to fetch. */
function fetchesLiveSources(analysis: Analysis, hidden: HiddenPhase): boolean {
  const { PROPERTIES } = analysis.evaluation.metadata;
  const eclass = eclassOf(analysis, hidden);
  const settings = [...(eclass?.docs.variables.keys() ?? [])];
  if (settings.length > 0 && !settings.some((name) => wordsOfEbuild(analysis).has(name))) return false;
  return PROPERTIES.words.some(
    (word) => eclass && word.text === "live" && PROPERTIES.originOf(word).eclass === eclass.name,
  );
}

function onlyPrints(analysis: Analysis, hidden: HiddenPhase): boolean {
  const commands = commandsOf(analysis, hidden);
  return commands.length > 0 && commands.every(({ name }) => PRINTS_OR_TESTS.test(name ?? ""));
}

/** Replacing a src_* phase is everyday work, so there it takes a sign that the author still counts on the eclass. */
function isMissed(analysis: Analysis, hidden: HiddenPhase): boolean {
  const { phase, own } = hidden;
  if (phase.startsWith("pkg_")) return !isDoneByHand(analysis, hidden) && !lacksSettings(analysis, hidden);
  if (phase === "src_unpack") return fetchesLiveSources(analysis, hidden) && !isDoneByHand(analysis, hidden);
  if (hasOrphanedInput(analysis, hidden)) return true;
  if (phase !== "src_install" || !own || !buildsThePackage(analysis, hidden)) return false;
  return explorationOf(analysis).runs.every(installsNothingBuilt);
}

/** The hidden phases that may be a mistake. A run that dies, or loses its patches, has a finding already. */
const suspectsOf = memoize((analysis: Analysis): HiddenPhase[] => {
  const suspects = hiddenPhasesOf(analysis).filter((hidden) => !isHiddenOnPurpose(analysis, hidden));
  if (suspects.length === 0 || explorationOf(analysis).runs[0]?.steps.at(-1)?.kind === "die") return [];
  return suspects
    .filter(({ span }) => !deathsOf(analysis).some(({ finding }) => finding.span === span))
    .filter(({ phase }) => phase !== "src_prepare" || !lostPatchesOf(analysis));
});

export const lostPhasesOf = memoize((analysis: Analysis) =>
  suspectsOf(analysis).filter((hidden) => isMissed(analysis, hidden)),
);

export const hiddenEclassPhase: Rule = {
  code: "HiddenEclassPhase",
  severity: "warning",
  needs: "dry-run",
  help:
    "An eclass exports a phase, but the ebuild or a later eclass defines the same phase, so the eclass's work is " +
    "never done. Call the eclass's function from the ebuild's phase. Nothing is reported if the ebuild mentions " +
    "that function, even in a comment, if it calls the function's parts, or if its own phase is only `:`. A hidden " +
    "`src_*` phase is reported only when the ebuild still relies on it, for example by defining a sub-phase that " +
    "nothing else calls. Otherwise, the finding is only a hint for a build system's `src_prepare` and for a phase " +
    "that does nothing but print messages.",
  fixHelp: "Calls the eclass's function, in a new phase function if the ebuild has none.",
  example: {
    wrong: 'inherit xdg\n\npkg_postinst() {\n\telog "Run widget --setup first."\n}',
    right: 'inherit xdg\n\npkg_postinst() {\n\txdg_pkg_postinst\n\telog "Run widget --setup first."\n}',
  },
  reference: devmanualLink("eclass-writing", "export-functions"),
  *ebuild(analysis) {
    for (const hidden of suspectsOf(analysis)) {
      const isLost = lostPhasesOf(analysis).includes(hidden);
      const isAdvice = hidden.phase === "src_prepare" && hidden.own && buildsThePackage(analysis, hidden);
      if (!isLost && (!isAdvice || isDoneByHand(analysis, hidden))) continue;
      const definition = analysis.evaluation.functions().get(hidden.target);
      yield {
        span: hidden.span,
        message: describeHiding(hidden),
        severity: isLost && !onlyPrints(analysis, hidden) ? "warning" : "hint",
        related: definition && [
          { path: definition.path, span: definition.span, message: "The hidden function is here." },
        ],
        fixes: () => callHiddenPhase(analysis, hidden),
      };
    }
  },
};

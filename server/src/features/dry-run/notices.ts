import { prepareBuild } from "../../analysis/dry-run/dry-run";
import { explorationOf, isExplored } from "../../analysis/dry-run/explore";
import { allowedNear, findFlag, useWordOf, withUse } from "../../analysis/dry-run/flags";
import type { DryRun, Problem } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { countOf } from "../../base/text";
import { activeProfile } from "../../repository/profile";
import type { Notice } from "./model";
import { linkToPlace, type Subject } from "./subject";
import { shortText } from "./words";

/** What a reader must know before trusting the steps, and what goes wrong in them. */
export function noticesOf(subject: Subject, run: DryRun, use: readonly string[]): Notice[] {
  const unseen = run.isComplete ? run.phases.find(({ hasUnseenCode }) => hasUnseenCode) : undefined;
  const problems = new Map(
    run.problems.map((problem) => problemNotice(subject, problem)).map((notice) => [JSON.stringify(notice), notice]),
  );
  return [
    ...sourcingNotices(subject),
    ...profileNotices(subject.analysis, run),
    ...constraintNotices(subject.analysis, run, use),
    ...problems.values(),
    ...(run.stoppedBy === undefined
      ? []
      : [error(`The run was stopped after ${run.stoppedBy}, so the listing ends early and nothing is reported.`)]),
    ...searchNotices(subject.analysis),
    ...(unseen ? [warning(`Code that cannot be seen runs in ${unseen.name}, so steps may be missing.`)] : []),
  ];
}

const error = (message: string): Notice => ({ severity: "error", message });
const warning = (message: string): Notice => ({ severity: "warning", message });

/** Only once the search for findings has been made, which is left to the caller. */
function searchNotices(analysis: Analysis): Notice[] {
  if (!isExplored(analysis)) return [];
  const { runs, isOverBudget } = explorationOf(analysis);
  const stoppedBy = runs.slice(1).find((run) => run.stoppedBy !== undefined)?.stoppedBy;
  if (stoppedBy !== undefined) {
    return [warning(`Under some flags the run is stopped after ${stoppedBy}, so nothing is reported for this ebuild.`)];
  }
  if (!isOverBudget) return [];
  const tried = countOf(runs.length, "set");
  return [
    warning(`The search for findings used up its budget after ${tried} of flags. Nothing is reported for others.`),
  ];
}

function sourcingNotices({ analysis, linkTo }: Subject): Notice[] {
  const { evaluation, repository, identity, eapi } = analysis;
  const masters = repository?.missingMasters ?? [];
  const cause = masters.length > 0 ? ` The master repository ${masters.join(", ")} is missing.` : "";
  const missing = evaluation.inherits.filter(({ eclass }) => !eclass);
  const names = missing.map(({ name }) => `${name}.eclass`).join(", ");
  const notices: Notice[] = evaluation.problems.map(({ message, span }) => ({
    ...error(`Sourcing the ebuild fails: ${shortText(analysis, message)}`),
    link: linkTo(span),
  }));
  if (missing[0]) {
    const message = `${names} ${missing.length === 1 ? "was" : "were"} not found, so steps are missing.${cause}`;
    notices.push({ ...error(message), link: linkTo(missing[0].span) });
  }
  if (notices.length === 0 && !evaluation.isComplete && !evaluation.stoppedAt) {
    notices.push(warning(`The global scope cannot be evaluated in full, so steps may be missing.${cause}`));
  }
  if (!eapi) notices.push(warning("The ebuild's EAPI is not known, so the steps are those of the newest one."));
  if (!identity) notices.push(warning("The file is not named name-version.ebuild, so P and its like are unknown."));
  return notices;
}

function profileNotices({ workspace, repository }: Analysis, { profile }: DryRun): Notice[] {
  const wanted = workspace.settings.profile;
  if (wanted !== "" && !(repository && activeProfile(workspace, repository))) {
    return [warning(`The profile ${wanted} was not found, so ${profile ?? "none"} is used.`)];
  }
  return profile === undefined ? [warning("No profile was found, so CHOST, CFLAGS and the like are unknown.")] : [];
}

function constraintNotices(analysis: Analysis, { unmetConstraints }: DryRun, use: readonly string[]): Notice[] {
  if (unmetConstraints.length === 0) return [];
  const choice = withUse(prepareBuild(analysis).defaults, use);
  const lastSwitched = use.slice(-1).map((word) => word.replace(/^-/, ""));
  const allowed = allowedNear(analysis, choice, lastSwitched) ?? allowedNear(analysis, choice, []);
  const remedy = allowed && [...allowed.own.values()].filter(({ name, isOn }) => isOn !== choice.own.get(name)?.isOn);
  const message = `These flags break REQUIRED_USE: ${shortText(analysis, unmetConstraints.join("; "))}`;
  return [{ ...error(message), remedy: remedy?.map(useWordOf) }];
}

function problemNotice(subject: Subject, { message, isFatal, step }: Problem): Notice {
  const text = shortText(subject.analysis, message);
  const link = step.origin ? subject.linkTo(step.origin) : step.place && linkToPlace(subject, step.place);
  if (!isFatal) return { ...warning(text), link };
  return { ...error(`The build dies in ${step.phase}${text === "" ? "." : `: ${text}`}`), link };
}

/** Why words of USE have no effect. Portage passes over them in silence. */
export function useErrorsOf(analysis: Analysis, use: readonly string[]): string[] {
  const { defaults } = prepareBuild(analysis);
  return use.flatMap((word) => {
    const name = word.replace(/^[-+]/, "");
    if (word === "-*" || name.endsWith("_*")) return [];
    const flag = findFlag(defaults, name);
    if (!flag) {
      const known = [...defaults.own.keys()].join(" ");
      // A missing eclass may be what adds the flag.
      return analysis.evaluation.isComplete ? [`${name} is not in IUSE, which has ${known || "no flags"}.`] : [];
    }
    if (!flag.fixedBy || flag.isOn !== word.startsWith("-")) return [];
    return [`The profile ${flag.isOn ? `forces ${name}, so it stays on` : `masks ${name}, so it stays off`}.`];
  });
}

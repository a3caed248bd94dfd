import { prepareBuild } from "../../analysis/dry-run/dry-run";
import { expandPrefixOf, useWordOf } from "../../analysis/dry-run/flags";
import type { DryRun, Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { groupBy, sortedBy } from "../../base/lists";
import { countOf } from "../../base/text";
import { titleOf } from "../evaluated-metadata";
import { compare, type Compared } from "./compare";
import { folded, isHousekeeping } from "./housekeeping";
import { listedFiles } from "./installed-files";
import type { ListedFlag, ListedPhase, ListedStep, Listing, ListingOptions } from "./model";
import { noticesOf } from "./notices";
import { runUnder } from "./runs";
import { callerOf, linkToPlace, type Subject } from "./subject";
import { shortText, sourceFolderOf, writtenCommand } from "./words";

/** A command beyond this many characters has an argument on each line. It fits half of a split editor. */
const MAX_LINE_LENGTH = 60;

export function listingOf(subject: Subject, { use = [], previousUse, showsAll = false }: ListingOptions): Listing {
  const { analysis } = subject;
  const run = runUnder(analysis, use);
  const previous = previousUse ? runUnder(analysis, previousUse) : run;
  const phases = listedPhases(subject, previous, run, showsAll);
  const installed = compare(listedFiles(subject, previous), listedFiles(subject, run), ({ text }) => text).map(
    ({ item, change }) => ({ ...item, change }),
  );
  return {
    title: titleOf(analysis),
    profile: run.profile,
    sourceFolder: sourceFolderOf(analysis),
    flags: listedFlags(analysis, run),
    notices: noticesOf(subject, run, use),
    phases,
    installed,
    comparison: describeComparison(previous, run, phases),
    isStale: false,
  };
}

export function shownSteps({ steps }: DryRun, showsAll: boolean): Step[] {
  return steps.filter(({ isQuery }) => showsAll || !isQuery);
}

/** The ebuild's own flags come before those of groups such as PYTHON_TARGETS. */
function listedFlags(analysis: Analysis, { flags }: DryRun): ListedFlag[] {
  const { defaults } = prepareBuild(analysis);
  const listed = flags.map((flag) => ({ ...flag, isOnByDefault: defaults.own.get(flag.name)?.isOn ?? false }));
  return sortedBy(listed, ({ name }) => expandPrefixOf(analysis, name) !== undefined);
}

function listedPhases(subject: Subject, previous: DryRun, run: DryRun, showsAll: boolean): ListedPhase[] {
  const siteOf = ({ phase, place, origin, command }: Step): string =>
    [phase, place?.path, place?.span.pos, origin?.pos, command[0]].join("\0");
  const misuses = groupBy(
    run.problems.filter(({ isFatal }) => !isFatal),
    ({ step }) => step,
  );
  const stepsBefore = groupBy(shownSteps(previous, showsAll), ({ phase }) => phase);
  const stepsNow = groupBy(shownSteps(run, showsAll), ({ phase }) => phase);
  return compare(previous.phases, run.phases, ({ name }) => name).flatMap(({ item: { name } }) => {
    const steps = compare(
      stepsBefore.get(name) ?? [],
      stepsNow.get(name) ?? [],
      (step) => [siteOf(step), ...step.command].join("\0"),
      siteOf,
    ).map((compared) => listedStep(subject, compared, misuses.get(compared.item)?.map(({ message }) => message) ?? []));
    const groups = showsAll ? [{ summary: undefined, steps }] : folded(steps);
    return steps.length === 0 ? [] : [{ name, definedBy: definerOf(subject.analysis, name), groups }];
  });
}

function definerOf({ evaluation }: Analysis, phase: string): string {
  const definition = evaluation.functions().get(phase);
  return !definition ? "default" : definition.eclass === undefined ? "ebuild" : `${definition.eclass}.eclass`;
}

function roleOf(analysis: Analysis, step: Step, isMisused: boolean): ListedStep["role"] {
  if (step.isQuery) return "query";
  if (!isMisused && isHousekeeping(analysis, step)) return "housekeeping";
  return step.kind === "die" || step.kind === "message" ? step.kind : "command";
}

function listedStep(subject: Subject, { item: step, before, change }: Compared<Step>, misuses: string[]): ListedStep {
  const { analysis } = subject;
  const [name = "", ...now] = writtenCommand(analysis, step);
  const earlier = before && before !== step ? writtenCommand(analysis, before).slice(1) : now;
  const args = compare(earlier, now, (text) => text).map((each) => ({ text: each.item, change: each.change }));
  const isProse = step.kind === "message" || step.kind === "die";
  const isLong = !isProse && needsLines(name, args);
  // `meson setup` stays on one line.
  const [first, ...rest] = args;
  const hasSubcommand = isLong && step.kind === "program" && first && !first.change && /^[a-z]+$/.test(first.text);
  return {
    name: hasSubcommand ? `${name} ${first.text}` : name,
    arguments: hasSubcommand ? rest : args,
    isLong,
    role: roleOf(analysis, step, misuses.length > 0),
    isCertain: step.isCertain,
    link: step.place && linkToPlace(subject, step.place),
    caller: callerOf(subject, step),
    misuses: misuses.map((message) => shortText(analysis, message)),
    change,
  };
}

/** A list of plain names, such as those of `dodoc`, reads well enough as running text. */
function needsLines(name: string, args: readonly { readonly text: string }[]): boolean {
  const words = args.map(({ text }) => text);
  const isPlainList = words.every((word) => /^\w[\w.*+-]*$/.test(word));
  return words.length > 1 && !isPlainList && [name, ...words].join(" ").length > MAX_LINE_LENGTH;
}

function describeComparison(previous: DryRun, run: DryRun, phases: readonly ListedPhase[]): string | undefined {
  const switched = run.flags.filter(({ isOn }, index) => isOn !== previous.flags[index]?.isOn);
  if (switched.length === 0) return undefined;
  const { length } = phases
    .flatMap(({ groups }) => groups.flatMap(({ steps }) => steps))
    .filter((step) => [step, ...step.arguments].some(({ change }) => change));
  const count = length === 0 ? "no step" : countOf(length, "step");
  return `USE="${switched.map(useWordOf).join(" ")}" changed ${count}.`;
}

import { getOrCompute, memoize } from "../../base/lazy";
import { parseDependencySpec, type SpecVariable } from "../../pms/dependency-spec";
import { leavesOf, type Leaf, type Placed, type SpecNode } from "../../pms/dependency-tree";
import { LATEST_EAPI } from "../../pms/eapi";
import { nearestSatisfying, unmetConstraintsOf } from "../../pms/required-use";
import { wordsOf } from "../../repository/line-files";
import type { Profile } from "../../repository/profile";
import { flagStatesIn } from "../../repository/profile-state";
import { concerns } from "../../repository/profile-variables";
import type { Repository } from "../../repository/repository";
import type { Analysis } from "../model";
import type { FlagSetting } from "./model";

/** One concrete USE. */
export interface FlagChoice {
  /** The flags of IUSE, by name. */
  readonly own: ReadonlyMap<string, FlagSetting>;
  /** Those that any ebuild may test, such as the architecture. Undefined when no profile says which they are. */
  readonly implicit: ReadonlyMap<string, FlagSetting> | undefined;
}

/** Where no profile says otherwise. Older ebuilds list these in IUSE, and no user can turn them off. */
const USUAL_SYSTEM = ["kernel_linux", "elibc_glibc", "userland_GNU"];

const specsOf = memoize<Analysis, Map<SpecVariable, readonly SpecNode[]>>(() => new Map());

function specOf(analysis: Analysis, name: SpecVariable): readonly SpecNode[] {
  const { evaluation, eapi = LATEST_EAPI } = analysis;
  return getOrCompute(
    specsOf(analysis),
    name,
    () => parseDependencySpec(evaluation.metadata[name].text, name, eapi).nodes,
  );
}

/** What IUSE and the profile give. */
export function defaultFlags(analysis: Analysis, profile: Profile | undefined): FlagChoice {
  const { workspace, repository, identity, evaluation } = analysis;
  const { IUSE, SLOT, KEYWORDS } = evaluation.metadata;
  const candidate = identity && { ...identity, slot: SLOT.text, keywords: wordsOf(KEYWORDS.text) };
  const stateOf = repository && profile && flagStatesIn(workspace, repository, profile, candidate);
  const settingOf = (name: string, isOnByDefault: boolean): [string, FlagSetting] => {
    const isOfSystem = profile ? name === profile.variables.get("ARCH") : USUAL_SYSTEM.includes(name);
    const state = isOfSystem ? "forced" : (stateOf?.(name).state ?? "default");
    const fixedBy = state === "masked" ? "mask" : state === "forced" ? "force" : undefined;
    const isOn = state === "default" ? isOnByDefault : state === "enabled" || state === "forced";
    return [name, { name, isOn, fixedBy }];
  };
  const written = IUSE.words.filter(({ isKnown }) => isKnown).map(({ text }) => text);
  const names = [...new Set(written.map((word) => word.replace(/^[-+]/, "")))].sort();
  return {
    own: new Map(names.map((name) => settingOf(name, written.includes(`+${name}`)))),
    implicit: stateOf && new Map([...repository.implicitUse().flags].map((name) => settingOf(name, false))),
  };
}

/** Stacks words such as `-* ssl -doc` as Portage's USE does. Masked and forced flags stay as they are. */
export function withUse(choice: FlagChoice, words: readonly string[]): FlagChoice {
  if (words.length === 0) return choice;
  const stacked = (settings: FlagChoice["own"]): FlagChoice["own"] =>
    new Map(
      Array.from(settings, ([name, setting]) => {
        const word = setting.fixedBy ? undefined : words.findLast((each) => concerns(each, name));
        return [name, word === undefined ? setting : { ...setting, isOn: !word.startsWith("-") }];
      }),
    );
  return { own: stacked(choice.own), implicit: choice.implicit && stacked(choice.implicit) };
}

const expandPrefixesOf = memoize(({ expandGroups }: ReturnType<Repository["implicitUse"]>) =>
  Array.from(expandGroups, (group) => `${group.toLowerCase()}_`),
);

/** Such as `python_targets_`, for a flag of a USE_EXPAND group. */
export function expandPrefixOf({ repository }: Analysis, name: string): string | undefined {
  return repository && expandPrefixesOf(repository.implicitUse()).find((prefix) => name.startsWith(prefix));
}

export function useWordOf({ name, isOn }: Pick<FlagSetting, "name" | "isOn">): string {
  return isOn ? name : `-${name}`;
}

export function findFlag({ own, implicit }: FlagChoice, name: string): FlagSetting | undefined {
  return own.get(name) ?? implicit?.get(name);
}

export function enabledFlags({ own, implicit }: FlagChoice): string[] {
  const ofSystem = [...(implicit?.values() ?? [])].filter(({ name, isOn }) => isOn && !own.has(name));
  return [...ofSystem, ...own.values()].flatMap(({ name, isOn }) => (isOn ? [name] : [])).sort();
}

/** The words of a variable such as SRC_URI whose conditions hold. */
export function activeLeavesOf(analysis: Analysis, name: SpecVariable, choice: FlagChoice): Placed<Leaf>[] {
  return leavesOf(specOf(analysis, name)).filter(({ conditions }) =>
    conditions.every(({ flag, isNegated }) => (findFlag(choice, flag)?.isOn ?? false) !== isNegated),
  );
}

/** Whether a flag outside IUSE, such as an architecture, decides on some word of the variable. */
export function dependsOnSystem(analysis: Analysis, name: SpecVariable, { own }: FlagChoice): boolean {
  return leavesOf(specOf(analysis, name)).some(({ conditions }) => conditions.some(({ flag }) => !own.has(flag)));
}

export function unmetConstraints(analysis: Analysis, choice: FlagChoice): string[] {
  const { text } = analysis.evaluation.metadata.REQUIRED_USE;
  return unmetConstraintsOf(specOf(analysis, "REQUIRED_USE"), (flag) => findFlag(choice, flag)?.isOn).map(
    ({ pos, end }) => wordsOf(text.slice(pos, end)).join(" "),
  );
}

/** `choice`, with other flags than the `kept` ones changed as REQUIRED_USE asks. Undefined if that cannot be done. */
export function allowedNear(analysis: Analysis, choice: FlagChoice, kept: readonly string[]): FlagChoice | undefined {
  const changes = nearestSatisfying(specOf(analysis, "REQUIRED_USE"), (flag) => {
    const isFree = choice.own.has(flag) && !choice.own.get(flag)?.fixedBy && !kept.includes(flag);
    return { isOn: findFlag(choice, flag)?.isOn ?? false, isFree };
  });
  return changes && withUse(choice, changes.map(useWordOf));
}

/** `choice` with the flags `names` off, if REQUIRED_USE can be met so. */
export function allowedWithout(
  analysis: Analysis,
  choice: FlagChoice,
  names: readonly string[],
): FlagChoice | undefined {
  const words = names.map((name) => `-${name}`);
  return allowedNear(analysis, withUse(choice, words), names);
}

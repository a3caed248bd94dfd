import { getOrCompute, groupBy, memoize } from "../../base/lazy";
import { joinPath } from "../../base/paths";
import type { FileView } from "../../repository/file-cache";
import { profileStacksIn } from "../../repository/profile-stack";
import { viewOfProfiles } from "../../repository/profile-view";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";

/** A profile of profiles.desc, as used by those who accept one keyword: `amd64` or `~amd64`. */
export interface Target {
  readonly profile: string;
  readonly status: string;
  readonly arch: string;
  readonly keyword: string;
  /** Parents first. */
  readonly stack: readonly string[];
}

/** One bit for each target, so that one operation answers for hundreds of profiles. */
export type TargetSet = bigint;
export const NONE: TargetSet = 0n;

/** Experimental profiles are many and seldom asked about, so they are read apart. */
export type Tier = "supported" | "experimental";

/** A line of some file of a profile, which switches something on or off. */
export interface Switch {
  readonly folder: string;
  readonly isOn: boolean;
  /** It stands in a file such as use.stable.mask. */
  readonly isStableOnly?: boolean;
}

export interface Targets {
  readonly all: TargetSet;
  readonly stable: TargetSet;
  /** Every folder of some stack, and the `profiles` folder of each repository, which comes before them all. */
  readonly folders: readonly string[];
  /** Reads each file only once. */
  readonly view: FileView;
  membersOf(set: TargetSet): Target[];
  ofArch(arch: string): TargetSet;
  ofStatus(status: string): TargetSet;
  /** Those that accept a version with this value of KEYWORDS. */
  accepting(keywords: string): TargetSet;
  /** Those that have the folder in their stack. */
  using(folder: string): TargetSet;
  /** Where the last of `switches` is on, and where it is off. Within one folder, their own order counts. */
  outcomeOf(switches: readonly Switch[]): { readonly on: TargetSet; readonly off: TargetSet };
}

const knownTargets = memoize<Repository, Map<string, Targets>>(() => new Map());

/** Deprecated profiles are left out, and so are those whose stack is broken. With `arches`, so are those of others. */
export function targetsOf(
  workspace: Workspace,
  repository: Repository,
  tier: Tier,
  arches?: readonly string[],
): Targets {
  const key = [tier, ...(arches?.toSorted() ?? ["*"])].join(" ");
  return getOrCompute(knownTargets(repository), key, () => readTargets(workspace, repository, tier, arches));
}

export function unionOf(sets: readonly TargetSet[]): TargetSet {
  return sets.reduce((union, set) => union | set, NONE);
}

function setOf(bits: readonly boolean[]): TargetSet {
  return BigInt(`0b0${bits.map(Number).reverse().join("")}`);
}

function readTargets(workspace: Workspace, repository: Repository, tier: Tier, arches?: readonly string[]): Targets {
  const view = viewOfProfiles(workspace, repository);
  const statuses = tier === "supported" ? ["stable", "dev"] : ["exp"];
  const existing = (folder: string) => (workspace.list(folder).length > 0 ? folder : undefined);
  const stackOf = profileStacksIn(view, repository.lineage, existing);
  const profiles = repository.profiles().flatMap(({ arch, name, status, directory }) => {
    if (!statuses.includes(status) || arches?.includes(arch) === false) return [];
    if (!existing(directory) || view.readSource(`${directory}/deprecated`)) return [];
    const { directories, problems } = stackOf(directory);
    return problems.length > 0 ? [] : { profile: name, status, arch, stack: directories };
  });
  const list = ["~", ""].flatMap((mark) => profiles.map((each): Target => ({ ...each, keyword: mark + each.arch })));
  const count = BigInt(profiles.length);
  const all = (1n << (2n * count)) - 1n;
  const stable = (all >> count) << count;
  const setsBy = (keyOf: (target: Target) => string) => {
    const groups = groupBy(list.entries(), ([, target]) => keyOf(target));
    const sets = new Map([...groups].map(([key, each]) => [key, unionOf(each.map(([bit]) => 1n << BigInt(bit)))]));
    return (key: string) => sets.get(key) ?? NONE;
  };
  const [ofKeyword, ofArch] = [setsBy(({ keyword }) => keyword), setsBy(({ arch }) => arch)];

  // For each folder, its place in the stack of each profile, counted from 1.
  const places = new Map<string, Uint16Array>();
  const tops = repository.lineage.map(({ root }) => joinPath(root, "profiles")).reverse();
  for (const [index, { stack }] of profiles.entries()) {
    for (const [place, folder] of [...tops, ...stack].entries()) {
      getOrCompute(places, folder, () => new Uint16Array(profiles.length))[index] = place + 1;
    }
  }
  const users = new Map<string, TargetSet>();
  const using = (folder: string) =>
    getOrCompute(users, folder, () => {
      const testing = setOf(Array.from(places.get(folder) ?? [], Boolean));
      return testing | (testing << count);
    });
  const scopeOf = ({ folder, isStableOnly }: Switch) => using(folder) & (isStableOnly ? stable : all);

  function lastIsOn(switches: readonly Switch[]): boolean[] {
    const lastPlaces = new Uint16Array(profiles.length);
    const outcome = profiles.map(() => false);
    for (const { folder, isOn } of switches) {
      places.get(folder)?.forEach((place, index) => {
        if (place === 0 || place < (lastPlaces[index] ?? 0)) return;
        lastPlaces[index] = place;
        outcome[index] = isOn;
      });
    }
    return outcome;
  }

  function acceptingOne(keyword: string): TargetSet {
    if (keyword === "*" || keyword === "~*") return keyword === "*" ? all : all & ~stable;
    return keyword.startsWith("~") ? ofKeyword(keyword) : ofArch(keyword);
  }

  const accepted = new Map<string, TargetSet>();
  return {
    all,
    stable,
    folders: [...places.keys()],
    view,
    ofArch,
    ofStatus: setsBy(({ status }) => status),
    using,
    membersOf(set) {
      const bits = set.toString(2);
      return list.filter((_, index) => bits[bits.length - 1 - index] === "1");
    },
    accepting: (keywords) => getOrCompute(accepted, keywords, () => unionOf(keywords.split(/\s+/).map(acceptingOne))),
    outcomeOf(switches) {
      const reached = unionOf(switches.map(scopeOf));
      const on = switches.every(({ isOn }) => isOn)
        ? reached
        : setOf([...lastIsOn(switches.filter(({ isStableOnly }) => !isStableOnly)), ...lastIsOn(switches)]);
      return { on, off: reached & ~on };
    },
  };
}

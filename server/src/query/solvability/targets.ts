import { LRUCache } from "lru-cache";
import { getOrCompute, memoize } from "../../base/lazy";
import { groupBy } from "../../base/lists";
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
  /** Often the same list for the same set, so results can be keyed on it. */
  membersOf(set: TargetSet): readonly Target[];
  ofArch(arch: string): TargetSet;
  ofStatus(status: string): TargetSet;
  /** Those that accept a version with this value of KEYWORDS. */
  accepting(keywords: string): TargetSet;
  /** Those that have the folder in their stack. */
  using(folder: string): TargetSet;
  /** Where the last of `switches` is on, and where it is off. Within one folder, their own order counts. */
  outcomeOf(switches: readonly Switch[]): { readonly on: TargetSet; readonly off: TargetSet };
}

/** Most findings are on one of a few sets: all the profiles of some architectures. */
const MAX_KEPT_SETS = 200;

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

function setOf(bits: Iterable<number>): TargetSet {
  const indexes = [...bits];
  const bytes = Buffer.alloc(1 + (indexes.reduce((last, bit) => Math.max(last, bit), 0) >> 3));
  for (const bit of indexes) bytes[bit >> 3] = (bytes[bit >> 3] ?? 0) | (1 << (bit & 7));
  return BigInt(`0x${bytes.reverse().toString("hex")}`);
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
    const sets = new Map([...groups].map(([key, each]) => [key, setOf(each.map(([bit]) => bit))]));
    return (key: string) => sets.get(key) ?? NONE;
  };
  const [ofKeyword, ofArch] = [setsBy(({ keyword }) => keyword), setsBy(({ arch }) => arch)];

  // For each folder: by the index of each profile that has it, its place in that stack, counted from 1.
  const places = new Map<string, Map<number, number>>();
  const tops = repository.lineage.map(({ root }) => joinPath(root, "profiles")).reverse();
  for (const [index, { stack }] of profiles.entries()) {
    for (const [place, folder] of [...tops, ...stack].entries()) {
      getOrCompute(places, folder, () => new Map()).set(index, place + 1);
    }
  }
  const users = new Map<string, TargetSet>();
  const using = (folder: string) =>
    getOrCompute(users, folder, () => {
      const testing = setOf(places.get(folder)?.keys() ?? []);
      return testing | (testing << count);
    });
  const scopeOf = ({ folder, isStableOnly }: Switch) => using(folder) & (isStableOnly ? stable : all);

  /** As a set of testing targets. */
  function lastIsOn(switches: readonly Switch[]): TargetSet {
    const lastPlaces = new Uint16Array(profiles.length);
    const outcome = new Uint8Array(profiles.length);
    for (const { folder, isOn } of switches) {
      places.get(folder)?.forEach((place, index) => {
        if (place < (lastPlaces[index] ?? 0)) return;
        lastPlaces[index] = place;
        outcome[index] = Number(isOn);
      });
    }
    return setOf(Array.from(outcome.keys()).filter((index) => outcome[index]));
  }

  function acceptingOne(keyword: string): TargetSet {
    if (keyword === "*" || keyword === "~*") return keyword === "*" ? all : all & ~stable;
    return keyword.startsWith("~") ? ofKeyword(keyword) : ofArch(keyword);
  }

  const members = new LRUCache<string, readonly Target[]>({ max: MAX_KEPT_SETS });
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
      // Not by the number itself, which V8 hashes by its lowest bits alone.
      const key = set.toString(32);
      let found = members.get(key);
      if (!found) {
        const bits = set.toString(2);
        members.set(key, (found = list.filter((_, index) => bits[bits.length - 1 - index] === "1")));
      }
      return found;
    },
    accepting: (keywords) => getOrCompute(accepted, keywords, () => unionOf(keywords.split(/\s+/).map(acceptingOne))),
    outcomeOf(switches) {
      const reached = unionOf(switches.map(scopeOf));
      const on = switches.every(({ isOn }) => isOn)
        ? reached
        : lastIsOn(switches.filter(({ isStableOnly }) => !isStableOnly)) | (lastIsOn(switches) << count);
      return { on, off: reached & ~on };
    },
  };
}

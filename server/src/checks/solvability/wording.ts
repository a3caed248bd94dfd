import { memoize } from "../../base/lazy";
import { countOf } from "../../base/text";
import { compareKeywords } from "../../pms/keywords";
import type { Target, Targets, TargetSet } from "../../query/solvability/targets";
import type { Status } from "./subject";

export const STATUS_NAMES: Readonly<Record<Status, string>> = {
  stable: "a stable profile",
  dev: "a development profile",
  exp: "an experimental profile",
};

const keywordsOf = memoize((members: readonly Target[]): readonly string[] =>
  [...new Set(members.map(({ keyword }) => keyword))].reverse().sort(compareKeywords),
);

const profilesOf = memoize((members: readonly Target[]): string => {
  const first = members.find(({ status }) => status === "stable") ?? members[0];
  const others = new Set(members.map(({ profile }) => profile)).size - 1;
  return others > 0 ? `${first?.profile} and ${countOf(others, "more profile")}` : `the profile ${first?.profile}`;
});

export function keywordsIn(targets: Targets, set: TargetSet): readonly string[] {
  return keywordsOf(targets.membersOf(set));
}

/** Such as "default/linux/arm64/23.0 and 11 more profiles". The one named is a stable one if there is any. */
export function profilesIn(targets: Targets, set: TargetSet): string {
  return profilesOf(targets.membersOf(set));
}

/** Such as "amd64 ~amd64 (default/linux/amd64/23.0 and 11 more profiles)". */
export function targetsIn(targets: Targets, set: TargetSet): string {
  return `${keywordsIn(targets, set).join(" ")} (${profilesIn(targets, set)})`;
}

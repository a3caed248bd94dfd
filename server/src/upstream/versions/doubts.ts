import { countLeading } from "../../base/lists";
import { compareVersions, type Version } from "../../pms/version";

/** A number that gains a digit and grows by more than this, and manyfold, has leapt: 3 to 40, but not 9 to 12. */
const LONGEST_STEP = 10;
const LEAP_FACTOR = 3;

/**
 * Tags and files carry no dates, so a stray `v20150101` or a development series `1.2.90` sorts above the real
 * releases. Returns why a version does not follow from `current` by way of the `others`.
 */
export function orderDoubts(current: Version, others: readonly Version[]): (version: Version) => string | undefined {
  const steps = [current];
  for (const version of others.filter((other) => compareVersions(other, current) > 0).sort(compareVersions)) {
    if (!isLeap(steps.at(-1) ?? current, version)) steps.push(version);
  }
  return (version) => {
    // A repository may have a hundred thousand tags.
    const before = steps[countLeading(steps, (step) => compareVersions(step, version) < 0) - 1];
    if (!before) return undefined;
    if (isLeap(before, version)) return `Nothing leads up to it from ${before.base}, so it may not be a later release.`;
    const isLoneB = version.letter === "b" && before.base !== `${version.numbers.join(".")}a` && current.letter === "";
    return isLoneB ? "Its letter may stand for a beta." : undefined;
  };
}

export function isLeap(from: Version, to: Version): boolean {
  const index = to.numbers.findIndex((digits, at) => Number(digits) !== Number(from.numbers[at] ?? 0));
  const [before, after] = [from.numbers[index] ?? "0", to.numbers[index] ?? "0"];
  const isFar = Number(after) > Math.max(Number(before) + LONGEST_STEP, Number(before) * LEAP_FACTOR);
  // By a common convention, 2.4.99 is the work towards 2.5.
  const isDevelopment = /^9{2,}$/.test(after) && Number(after) > Number(before) + LONGEST_STEP;
  return (after.length > before.length && isFar) || isDevelopment;
}

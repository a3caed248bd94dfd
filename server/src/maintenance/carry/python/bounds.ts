import type { Atom } from "../../../pms/atom";
import type { Bound } from "../../../upstream/pypi/dependencies/atoms";
import { compareUpstreamVersions, upstreamVersionOf } from "../../../upstream/pypi/python/versions";

export type BoundKind = "floor" | "pin" | "cap" | "exclusion";

export interface BoundsChange {
  /** Upstream's, in the old and the new release. */
  readonly before: readonly Bound[];
  readonly after: readonly Bound[];
  /** The maintainer's. */
  readonly written: readonly Bound[];
  /** Whether the maintainer writes upstream's bounds of this kind. */
  follows(kind: BoundKind): boolean;
  /** Whether some packaged version is too old for a floor. */
  matters(floor: Bound): boolean;
}

export function boundOfAtom({ blocker, operator, version, isVersionPrefix }: Atom): Bound {
  return {
    operator: `${blocker ? "!" : ""}${operator ?? ""}`,
    version: `${version?.text ?? ""}${isVersionPrefix ? "*" : ""}`,
  };
}

export function kindOf({ operator }: Bound): BoundKind | undefined {
  if (operator === "") return undefined;
  if (operator.startsWith("!")) return "exclusion";
  return operator.startsWith(">") ? "floor" : operator.startsWith("<") ? "cap" : "pin";
}

function compare(left: Bound, right: Bound): number {
  const plain = ({ version }: Bound) => upstreamVersionOf(version.replace(/(?:-r\d+)?\*?$/, ""));
  return compareUpstreamVersions(plain(left), plain(right));
}

export function isSameBound(left: Bound | undefined, right: Bound | undefined): boolean {
  return left && right ? left.operator === right.operator && compare(left, right) === 0 : left === right;
}

/** A bound that the maintainer took from upstream follows it. One that they chose, or left out, stays so. */
export function mergeBounds(change: BoundsChange): Bound[] {
  const { before, after, written, follows } = change;
  const has = (bounds: readonly Bound[], bound: Bound) => bounds.some((each) => isSameBound(each, bound));
  const exclusions = (bounds: readonly Bound[]) => bounds.filter((bound) => kindOf(bound) === "exclusion");
  const range = [mergeFloor(change), mergeCap(change)].filter((bound) => bound !== undefined);
  return [
    ...(range.length > 0 ? range : [{ operator: "", version: "" }]),
    ...exclusions(written).filter((bound) => has(after, bound) || !has(before, bound)),
    ...exclusions(after).filter((bound) => follows("exclusion") && !has(before, bound) && !has(written, bound)),
  ];
}

function sidesOf({ before, after, written }: BoundsChange, ...kinds: BoundKind[]): (Bound | undefined)[] {
  return [before, after, written].map((bounds) => bounds.find((bound) => kinds.some((kind) => kind === kindOf(bound))));
}

function mergeFloor(change: BoundsChange): Bound | undefined {
  const [old, fresh, own] = sidesOf(change, "floor", "pin");
  if (isSameBound(old, fresh) || (own && isSameBound(own, fresh))) return own;
  if (!fresh) return own && old && compare(own, old) === 0 ? undefined : own;
  const isPinned = own && old && kindOf(old) === "pin" ? kindOf(own) === "pin" : change.follows("pin");
  const wanted =
    kindOf(fresh) === "pin" && !isPinned ? { operator: ">=", version: fresh.version.replace("*", "") } : fresh;
  if (!own) return (!old && change.follows("floor")) || change.matters(wanted) ? wanted : undefined;
  return (old && compare(own, old) === 0) || compare(wanted, own) > 0 ? wanted : own;
}

function mergeCap(change: BoundsChange): Bound | undefined {
  const [old, fresh, own] = sidesOf(change, "cap");
  if (own) return isSameBound(own, old) && !isSameBound(old, fresh) ? fresh : own;
  return !old && change.follows("cap") ? fresh : undefined;
}

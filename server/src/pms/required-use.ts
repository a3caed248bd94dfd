import { isGroup, ownFlagsOf, type SpecNode } from "./dependency-tree";

/** Far more than any real REQUIRED_USE takes. Past it, the constraints count as satisfiable. */
const MAX_SEARCH_STEPS = 200_000;

/** Undefined while it depends on a flag that has no value yet. */
type Truth = boolean | undefined;

interface Search {
  readonly flags: Map<string, boolean>;
  stepsLeft: number;
  /** The value to try first. */
  readonly preferred?: (flag: string) => boolean;
  /** The first flag without a value in the constraint that was read last. */
  openFlag: string | undefined;
}

/** Top-level constraints that no choice of flags meets together, with none to spare. Empty if there are none. */
export function findContradiction(constraints: readonly SpecNode[]): SpecNode[] {
  for (const linked of linkedByFlags(constraints)) {
    const search: Search = { flags: new Map(), stepsLeft: MAX_SEARCH_STEPS, openFlag: undefined };
    if (isSatisfiable(linked, search)) continue;
    return linked.reduce((needed, constraint) => {
      const others = needed.filter((other) => other !== constraint);
      search.flags.clear();
      return isSatisfiable(others, search) ? needed : others;
    }, linked);
  }
  return [];
}

/** Whether some choice of the flags that `fixed` leaves open meets the constraints. True where the search gives up. */
export function canBeMet(constraints: readonly SpecNode[], fixed: (flag: string) => Truth): boolean {
  return linkedByFlags(constraints).every((linked) => isSatisfiable(linked, searchFrom(linked, fixed)));
}

/** The top-level constraints that certainly do not hold. `isOn` gives undefined for a flag whose value is unknown. */
export function unmetConstraintsOf(constraints: readonly SpecNode[], isOn: (flag: string) => Truth): SpecNode[] {
  const search = searchFrom(constraints, isOn);
  return constraints.filter((constraint) => truthOf(constraint, search) === false);
}

/** Changes to the free flags that make the constraints hold, none to spare. Undefined if none were found. */
export function nearestSatisfying(
  constraints: readonly SpecNode[],
  stateOf: (flag: string) => { readonly isOn: boolean; readonly isFree: boolean },
): { name: string; isOn: boolean }[] | undefined {
  const changed = new Set<string>();
  const valueOf = (flag: string): boolean => stateOf(flag).isOn !== changed.has(flag);
  for (const linked of linkedByFlags(constraints)) {
    const holds = (): boolean => unmetConstraintsOf(linked, valueOf).length === 0;
    if (holds()) continue;
    const fixed = searchFrom(linked, (flag) => (stateOf(flag).isFree ? undefined : stateOf(flag).isOn));
    const search = { ...fixed, preferred: valueOf };
    if (!isSatisfiable(linked, search)) return undefined;
    const differing = [...search.flags].flatMap(([flag, isOn]) => (isOn === stateOf(flag).isOn ? [] : [flag]));
    for (const flag of differing) changed.add(flag);
    // The search counts as met when it runs out of steps.
    if (!holds()) return undefined;
    for (const flag of differing) if (changed.delete(flag) && !holds()) changed.add(flag);
  }
  return Array.from(changed, (name) => ({ name, isOn: valueOf(name) }));
}

function searchFrom(constraints: readonly SpecNode[], isOn: (flag: string) => Truth): Search {
  const flags = new Map<string, boolean>();
  for (const { flag } of ownFlagsOf(constraints)) {
    const value = isOn(flag);
    if (value !== undefined) flags.set(flag, value);
  }
  return { flags, stepsLeft: MAX_SEARCH_STEPS, openFlag: undefined };
}

// Searching unrelated constraints together would try every mix of their flags.
function linkedByFlags(constraints: readonly SpecNode[]): SpecNode[][] {
  const groupOfFlag = new Map<string, SpecNode[]>();
  for (const constraint of constraints) {
    const joined = new Set(ownFlagsOf([constraint]).map(({ flag }) => groupOfFlag.get(flag) ?? []));
    const [group = [], ...smaller] = [...joined].sort((left, right) => right.length - left.length);
    const newcomers = [...smaller.flat(), constraint];
    group.push(...newcomers);
    for (const { flag } of ownFlagsOf(newcomers)) groupOfFlag.set(flag, group);
  }
  return [...new Set(groupOfFlag.values())].map((group) => group.sort((left, right) => left.pos - right.pos));
}

function isSatisfiable(constraints: readonly SpecNode[], search: Search): boolean {
  if (search.stepsLeft <= 0) return true;
  let nextFlag: string | undefined;
  for (const constraint of constraints) {
    search.openFlag = undefined;
    const truth = truthOf(constraint, search);
    if (truth === false) return false;
    if (truth === undefined) nextFlag ??= search.openFlag;
  }
  if (nextFlag === undefined) return true;
  const flag = nextFlag;
  const first = search.preferred?.(flag) ?? false;
  const isMet = [first, !first].some((isOn) => {
    search.flags.set(flag, isOn);
    return isSatisfiable(constraints, search);
  });
  // The values that meet the constraints are left for the caller.
  if (!isMet) search.flags.delete(flag);
  return isMet;
}

function flagTruth({ flag, isNegated }: { flag: string; isNegated: boolean }, search: Search): Truth {
  const isOn = search.flags.get(flag);
  if (isOn === undefined) search.openFlag ??= flag;
  return isOn === undefined ? undefined : isOn !== isNegated;
}

function truthOf(node: SpecNode, search: Search): Truth {
  search.stepsLeft--;
  if (!isGroup(node)) return node.type === "flag" ? flagTruth(node, search) : true;
  const applies = node.condition ? flagTruth(node.condition, search) : true;
  if (applies === false) return true;
  if (node.type === "all-of" || node.type === "conditional") {
    const truths = node.children.map((child) => truthOf(child, search));
    if (truths.includes(false)) return applies && false;
    return truths.includes(undefined) ? undefined : true;
  }
  const truths = node.children.flatMap((child) => {
    // A condition that is off takes its group out of the count altogether.
    const isMember = isGroup(child) && child.condition ? flagTruth(child.condition, search) : true;
    return isMember === false ? [] : [isMember && truthOf(child, search)];
  });
  const met = truths.filter((truth) => truth === true).length;
  if (node.type === "any-of" ? met > 0 : met > 1) return node.type === "any-of";
  if (truths.includes(undefined)) return undefined;
  // Whether an emptied group is met depends on the EAPI; taking it as met never raises a false alarm.
  return met === 1 || node.type === "at-most-one-of" || truths.length === 0;
}

import { ownFlagsOf, type SpecNode } from "../../pms/dependency-tree";
import { canBeMet, unmetConstraintsOf } from "../../pms/required-use";
import type { PackageVersion, Restrictions } from "./restrictions";
import { NONE, type TargetSet } from "./targets";

/** Targets that give the flags the same values. A flag that is free on them has none. */
interface Alike {
  readonly where: TargetSet;
  readonly values: ReadonlyMap<string, boolean>;
}

type Values = { readonly on: TargetSet; readonly off: TargetSet };

function splitByValues(constraints: readonly SpecNode[], all: TargetSet, valuesOf: (flag: string) => Values): Alike[] {
  let groups: Alike[] = all === NONE ? [] : [{ where: all, values: new Map() }];
  for (const flag of new Set(ownFlagsOf(constraints).map((mention) => mention.flag))) {
    const { on, off } = valuesOf(flag);
    groups = groups.flatMap(({ where, values }) => {
      const valued = (set: TargetSet, isOn: boolean) =>
        set === NONE ? [] : [{ where: set, values: new Map(values).set(flag, isOn) }];
      const free = where & ~on & ~off;
      return [
        ...valued(where & on, true),
        ...valued(where & off, false),
        ...(free === NONE ? [] : [{ where: free, values }]),
      ];
    });
  }
  return groups;
}

/** Constraints that fail on some targets. */
export interface UnmetConstraints extends Alike {
  readonly constraints: readonly SpecNode[];
}

/** Where masked and forced flags leave no way to meet REQUIRED_USE. `values` holds those flags. */
export function blockedConstraintsOf(
  restrictions: Restrictions,
  version: PackageVersion,
  constraints: readonly SpecNode[],
  visible: TargetSet,
): UnmetConstraints[] {
  const groups = splitByValues(constraints, visible, (flag) => {
    const { forced, masked } = restrictions.limitsOf(version, flag);
    return { on: forced, off: masked };
  });
  return groups.flatMap((group) => {
    const fails = (some: readonly SpecNode[]) => !canBeMet(some, (flag) => group.values.get(flag));
    if (group.values.size === 0 || !fails(constraints)) return [];
    const needed = constraints.reduce((kept, constraint) => {
      const others = kept.filter((other) => other !== constraint);
      return fails(others) ? others : kept;
    }, constraints);
    return { ...group, constraints: needed };
  });
}

/** Where the flags that a user starts with break REQUIRED_USE. `defaultOf` is undefined for a flag that IUSE lacks. */
export function constraintsBrokenByDefaults(
  restrictions: Restrictions,
  version: PackageVersion,
  constraints: readonly SpecNode[],
  visible: TargetSet,
  defaultOf: (flag: string) => boolean | undefined,
): UnmetConstraints[] {
  const implicit = restrictions.repository.implicitUse().flags;
  const groups = splitByValues(constraints, visible, (flag) => {
    if (defaultOf(flag) === undefined && !implicit.has(flag)) return { on: NONE, off: NONE };
    const on = restrictions.enabling(version, flag, defaultOf(flag) ?? false);
    return { on, off: ~on };
  });
  return groups.flatMap((group) => {
    const unmet = unmetConstraintsOf(constraints, (flag) => group.values.get(flag));
    return unmet.length > 0 ? { ...group, constraints: unmet } : [];
  });
}

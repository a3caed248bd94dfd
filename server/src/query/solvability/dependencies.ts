import type { Atom } from "../../pms/atom";
import { isGroup, type Condition, type SpecNode } from "../../pms/dependency-tree";
import { obstaclesTo, type Demand, type Obstacle, type Solver } from "./atoms";
import type { PackageVersion } from "./restrictions";
import { NONE, unionOf, type TargetSet } from "./targets";

/** A dependency that no choice of visible packages meets on some targets, under flags that a user may set there. */
export interface UnmetDependency {
  readonly atom: Atom;
  /** Those of the groups around it, outermost first. */
  readonly conditions: readonly Condition[];
  /** It stands in a `||` group, whose other choices fail as well. */
  readonly isChoice: boolean;
  readonly demands: readonly Demand[];
  readonly obstacles: readonly Obstacle[];
}

interface Place {
  readonly conditions: readonly Condition[];
  readonly where: TargetSet;
}

export function whereUnmet({ obstacles }: Pick<UnmetDependency, "obstacles">): TargetSet {
  return unionOf(obstacles.map(({ where }) => where));
}

export function narrowed(unmet: readonly UnmetDependency[], set: TargetSet): UnmetDependency[] {
  return unmet.flatMap((dependency) => {
    const obstacles = dependency.obstacles
      .map((obstacle) => ({ ...obstacle, where: obstacle.where & set }))
      .filter(({ where }) => where !== NONE);
    return obstacles.length > 0 ? { ...dependency, obstacles } : [];
  });
}

/** The targets on which a version with these keywords can be installed. */
export function whereVisible(solver: Solver, version: PackageVersion, keywords: string): TargetSet {
  return solver.targets.accepting(keywords) & ~solver.masking(version);
}

/** Only the dependencies themselves are looked at, not theirs in turn. Blockers and unknown words count as met. */
export function unmetDependenciesOf(
  solver: Solver,
  owner: PackageVersion,
  nodes: readonly SpecNode[],
  visible: TargetSet,
): UnmetDependency[] {
  /** Where one of the owner's flags can be on, or off. */
  function allowing({ conditions, where }: Place, flag: string, isOn: boolean): TargetSet {
    if (conditions.some((condition) => condition.flag === flag && condition.isNegated === isOn)) return NONE;
    const { masked, forced } = solver.limitsOf(owner, flag);
    return where & ~(isOn ? masked : forced);
  }

  function inside(node: SpecNode, place: Place): Place {
    const condition = isGroup(node) ? node.condition : undefined;
    if (!condition) return place;
    return {
      conditions: [...place.conditions, condition],
      where: allowing(place, condition.flag, !condition.isNegated),
    };
  }

  /** `[flag=]` asks for either value, and another version may serve for each. So each is a case of its own. */
  function casesOf(atom: Atom, place: Place): Demand[][] {
    const always = atom.useDependencies.flatMap((use): Demand[] => {
      const isOn = use.prefix === "";
      if (use.suffix === "=") return [];
      return [{ use, isOn, where: use.suffix === "?" ? allowing(place, use.flag, isOn) : place.where }];
    });
    const mirrored = atom.useDependencies.filter(({ suffix }) => suffix === "=");
    const cases = mirrored.flatMap((use) =>
      [true, false].map((own) => [
        ...always,
        { use, isOn: own === (use.prefix === ""), where: allowing(place, use.flag, own) },
      ]),
    );
    return cases.length > 0 ? cases : [always];
  }

  function visitChoices(choices: readonly SpecNode[], place: Place): UnmetDependency[] {
    let left = place.where;
    const unmet: UnmetDependency[] = [];
    for (const choice of choices) {
      const failures = visit(choice, { ...place, where: left });
      left &= ~inside(choice, place).where | unionOf(failures.map(whereUnmet));
      unmet.push(...failures);
    }
    return narrowed(unmet, left).map((dependency) => ({ ...dependency, isChoice: choices.length > 1 }));
  }

  function visit(node: SpecNode, outer: Place): UnmetDependency[] {
    const place = inside(node, outer);
    if (place.where === NONE || node.type === "opaque-group") return [];
    if (node.type === "any-of") return visitChoices(node.children, place);
    if (isGroup(node)) return node.children.flatMap((child) => visit(child, place));
    if (node.type !== "atom" || node.atom.blocker) return [];
    const { atom } = node;
    return casesOf(atom, place).flatMap((demands) => {
      const obstacles = obstaclesTo(solver, atom, demands, place.where);
      return obstacles.length > 0 ? { atom, conditions: place.conditions, isChoice: false, demands, obstacles } : [];
    });
  }

  return nodes.flatMap((node) => visit(node, { conditions: [], where: visible }));
}

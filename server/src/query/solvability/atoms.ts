import type { Atom, UseDependency } from "../../pms/atom";
import { matchesAtom } from "../../pms/atom-matching";
import { qualifiedNameOf } from "../../pms/identity";
import type { EbuildFile } from "../../repository/catalog";
import { mayBeInAnotherKit } from "../../repository/kits";
import type { Workspace } from "../../repository/workspace";
import { evaluatedTermsOf, versionsFor } from "../providers";
import type { PackageVersion, Restrictions } from "./restrictions";
import { NONE, unionOf, type TargetSet } from "./targets";

export interface Solver extends Restrictions {
  readonly workspace: Workspace;
  /** Values of KEYWORDS to assume, by the ebuild's path. */
  readonly assumedKeywords?: ReadonlyMap<string, string>;
}

/** On some targets, a flag of the package that is depended on must be on, or off. */
export interface Demand {
  readonly use: UseDependency;
  readonly isOn: boolean;
  readonly where: TargetSet;
}

/** Why an atom cannot be met on some targets. */
export type Obstacle = { readonly where: TargetSet } & (
  | { readonly kind: "no version" | "no keyword" | "masked" | "flags together" }
  | { readonly kind: "flag masked" | "flag forced" | "flag absent"; readonly use: UseDependency }
);

/** A version that matches an atom, whatever its flags. */
export interface Provider extends EbuildFile, PackageVersion {
  readonly flags: string;
  readonly keyworded: TargetSet;
  readonly unmasked: TargetSet;
}

/** Newest first, and each evaluated only when it is reached. Undefined stands for a version of which too little is known. */
export function* providersOf(solver: Solver, atom: Atom): Generator<Provider | undefined> {
  const { workspace, repository, targets } = solver;
  for (const ebuild of versionsFor(repository, atom).reverse()) {
    const { slot, flags, keywords } = evaluatedTermsOf(workspace, ebuild.path);
    const version = { ...ebuild, slot, repository: ebuild.repositoryName };
    if (!matchesAtom(atom, version)) continue;
    if (slot === undefined || flags === undefined || keywords === undefined) {
      yield undefined;
      continue;
    }
    const keyworded = targets.accepting(solver.assumedKeywords?.get(ebuild.path) ?? keywords);
    yield { ...version, flags, keyworded, unmasked: targets.all & ~solver.masking(version) };
  }
}

/** Empty if on each target of `where` some visible version meets all the demands, or if that cannot be known. */
export function obstaclesTo(solver: Solver, atom: Atom, demands: readonly Demand[], where: TargetSet): Obstacle[] {
  let unmet = where & ~solver.providing(atom);
  const providers: Provider[] = [];
  for (const provider of providersOf(solver, atom)) {
    if (!provider) return [];
    providers.push(provider);
    unmet &= ~(provider.keyworded & provider.unmasked & meeting(solver, provider, demands));
    if (unmet === NONE) return [];
  }
  const { workspace, repository } = solver;
  // A package that has moved has its own finding.
  if (repository.packageMoves().has(qualifiedNameOf(atom))) return [];
  if (providers.length === 0 && mayBeInAnotherKit(workspace, repository, atom)) return [];
  return explained(solver, providers, demands, unmet).filter((obstacle) => obstacle.where !== NONE);
}

/** The targets on which the version's flags can be set as demanded. */
export function meeting(solver: Solver, provider: Provider, demands: readonly Demand[]): TargetSet {
  return solver.targets.all & ~unionOf(demands.map((demand) => refusing(solver, provider, demand)));
}

function hasFlag({ repository }: Solver, { flags }: Provider, flag: string): boolean {
  return flags.includes(` ${flag} `) || repository.implicitUse().flags.has(flag);
}

function refusing(solver: Solver, provider: Provider, { use, isOn, where }: Demand): TargetSet {
  if (where === NONE) return NONE;
  if (!hasFlag(solver, provider, use.flag)) return use.default === (isOn ? "+" : "-") ? NONE : where;
  const { masked, forced } = solver.limitsOf(provider, use.flag);
  return where & (isOn ? masked : forced);
}

function explained(solver: Solver, providers: Provider[], demands: readonly Demand[], unmet: TargetSet): Obstacle[] {
  if (providers.length === 0) return [{ kind: "no version", where: unmet }];
  const visibleWhere = (narrow: (provider: Provider) => TargetSet) =>
    unmet & unionOf(providers.map((provider) => provider.keyworded & provider.unmasked & narrow(provider)));
  const keyworded = unmet & unionOf(providers.map((provider) => provider.keyworded));
  const visible = visibleWhere(() => unmet);
  const ofFlags = demands.flatMap((demand): Obstacle[] => {
    const { use, isOn } = demand;
    const refused = visible & ~visibleWhere((provider) => ~refusing(solver, provider, demand));
    const present = visibleWhere((provider) => (hasFlag(solver, provider, use.flag) ? unmet : NONE));
    return [
      { kind: isOn ? "flag masked" : "flag forced", use, where: refused & present },
      { kind: "flag absent", use, where: refused & ~present },
    ];
  });
  return [
    { kind: "no keyword", where: unmet & ~keyworded },
    { kind: "masked", where: keyworded & ~visible },
    ...ofFlags,
    { kind: "flags together", where: visible & ~unionOf(ofFlags.map(({ where }) => where)) },
  ];
}

import { metadataOf } from "../../analysis/metadata";
import { changedKeywords } from "../../changes/keywords";
import { DEPENDENCY_VARIABLES, parseDependencySpec } from "../../pms/dependency-spec";
import { findEapi } from "../../pms/eapi";
import { cpvOf, qualifiedNameOf } from "../../pms/identity";
import { isLive } from "../../pms/version";
import { evaluatedTermsOf } from "../../query/providers";
import { meeting, providersOf, type Solver } from "../../query/solvability/atoms";
import { unmetDependenciesOf, whereUnmet, whereVisible } from "../../query/solvability/dependencies";
import type { UnmetDependency } from "../../query/solvability/dependencies";
import { restrictionsOf } from "../../query/solvability/restrictions";
import { NONE, unionOf, type TargetSet } from "../../query/solvability/targets";
import type { EbuildFile } from "../../repository/catalog";
import { wordsOf } from "../../repository/line-files";
import type { Repository } from "../../repository/repository";
import { dependentsIn, type Scope } from "../dependents";

/** The changes of keywords so far, which each further one builds on. */
export interface Keywording {
  readonly scope: Scope;
  /** Only its ebuilds are changed. */
  readonly repository: Repository;
  /** New values of KEYWORDS, by the ebuild's path. */
  readonly keywords: Map<string, string>;
  /** Why an ebuild follows, by its path. */
  readonly reasons: Map<string, string>;
  readonly warnings: Set<string>;
}

/** Sets one keyword, or drops it, and does the same to the ebuilds that would otherwise break. */
export async function setKeyword(
  work: Keywording,
  ebuild: EbuildFile,
  arch: string,
  keyword: string | undefined,
): Promise<void> {
  work.scope.job.signal?.throwIfAborted();
  const solver = solverFor(work, arch);
  const earlier = { ...solver, assumedKeywords: new Map(work.keywords) };
  const before = keywordsOf(solver, ebuild);
  const after = changedKeywords(wordsOf(before), new Map([[arch, keyword]])).join(" ");
  work.keywords.set(ebuild.path, after);
  const [had, has] = [solver.targets.accepting(before), solver.targets.accepting(after)];
  if ((has & ~had) !== NONE) await raiseDependencies(work, ebuild, arch, has & ~had);
  if ((had & ~has) !== NONE) await lowerDependents(work, earlier, ebuild, arch, had & ~has);
}

/** Experimental profiles count only for an architecture that has no others. */
function solverFor({ scope: { workspace }, repository, keywords }: Keywording, arch: string): Solver {
  const supported = restrictionsOf(workspace, repository, "supported");
  const isSupported = supported.targets.ofArch(arch) !== NONE;
  const restrictions = isSupported ? supported : restrictionsOf(workspace, repository, "experimental");
  return { ...restrictions, workspace, assumedKeywords: keywords };
}

function keywordsOf({ workspace, assumedKeywords }: Solver, { path }: EbuildFile): string {
  return assumedKeywords?.get(path) ?? evaluatedTermsOf(workspace, path).keywords ?? "";
}

function unmetOn(work: Keywording, solver: Solver, ebuild: EbuildFile, where: TargetSet): UnmetDependency[] {
  const metadata = metadataOf(solver.workspace, ebuild.path);
  const eapi = findEapi(metadata?.values.EAPI ?? "");
  if (!metadata || !eapi || DEPENDENCY_VARIABLES.some((key) => metadata.unknown.includes(key))) {
    work.warnings.add(`The dependencies of ${cpvOf(ebuild)} are not known in full, and were not looked at.`);
    return [];
  }
  const nodes = DEPENDENCY_VARIABLES.flatMap((key) => parseDependencySpec(metadata.values[key], key, eapi).nodes);
  const version = { ...ebuild, slot: metadata.values.SLOT, repository: ebuild.repositoryName };
  const visible = whereVisible(solver, version, keywordsOf(solver, ebuild));
  return unmetDependenciesOf(solver, version, nodes, where & visible);
}

function weakestKeywordFor(solver: Solver, arch: string, where: TargetSet): string {
  return (where & solver.targets.stable) === NONE ? `~${arch}` : arch;
}

/** The newest release of the repository that lacks only the keyword, and of those one that has it in testing. */
function providerToRaise(
  { repository }: Keywording,
  solver: Solver,
  arch: string,
  unmet: UnmetDependency,
): EbuildFile | undefined {
  const where = whereUnmet(unmet);
  const fitting = [...providersOf(solver, unmet.atom)].flatMap((provider) => {
    if (provider?.root !== repository.root || isLive(provider.version)) return [];
    const keywords = wordsOf(keywordsOf(solver, provider));
    // `-arch` and `-*` record that it does not work there.
    const isRuledOut = keywords.includes("-*") || keywords.includes(`-${arch}`);
    const gained = where & ~provider.keyworded & provider.unmasked & meeting(solver, provider, unmet.demands);
    const isInTesting = (provider.keyworded & solver.targets.ofArch(arch)) !== NONE;
    return gained !== NONE && keywords.length > 0 && (isInTesting || !isRuledOut) ? { provider, isInTesting } : [];
  });
  return (fitting.find(({ isInTesting }) => isInTesting) ?? fitting[0])?.provider;
}

async function raiseDependencies(work: Keywording, ebuild: EbuildFile, arch: string, gained: TargetSet): Promise<void> {
  const solver = solverFor(work, arch);
  // One at a time, since one choice of a `||` group is enough.
  for (;;) {
    const steps = unmetOn(work, solver, ebuild, gained).map((unmet) => ({
      unmet,
      keyword: weakestKeywordFor(solver, arch, whereUnmet(unmet)),
      provider: providerToRaise(work, solver, arch, unmet),
    }));
    const next = steps.find(({ provider }) => provider);
    if (!next?.provider) {
      for (const { unmet, keyword } of steps) {
        const need = `${cpvOf(ebuild)} needs ${unmet.atom.text}${underFlags(unmet)}`;
        work.warnings.add(
          `${need}, which cannot be installed on ${keyword}. No keyword in this repository mends that.`,
        );
      }
      return;
    }
    work.reasons.set(next.provider.path, `${cpvOf(ebuild)} needs it`);
    await setKeyword(work, next.provider, arch, next.keyword);
  }
}

function underFlags({ conditions }: UnmetDependency): string {
  const flags = conditions.map(({ flag, isNegated }) => (isNegated ? `-${flag}` : flag));
  return flags.length > 0 ? ` with USE="${flags.join(" ")}"` : "";
}

async function lowerDependents(work: Keywording, earlier: Solver, ebuild: EbuildFile, arch: string, lost: TargetSet) {
  const { repository, scope } = work;
  const solver = solverFor(work, arch);
  const needed = qualifiedNameOf(ebuild);
  const { dependents, unknownCount } = await dependentsIn(scope, repository, needed);
  if (unknownCount > 0) work.warnings.add(`The dependencies of ${unknownCount} ebuilds are not known in full.`);
  for (const { path, cpv } of dependents) {
    const [category = "", name = ""] = path.split("/").slice(-3);
    const dependent = repository.own.ebuildsOf(category, name).find((each) => each.path === path);
    if (!dependent) continue;
    const needing = (each: Solver, where: TargetSet) =>
      unmetOn(work, each, dependent, where).filter(({ atom }) => qualifiedNameOf(atom) === needed);
    const broken = needing(solver, lost & ~unionOf(needing(earlier, lost).map(whereUnmet)));
    const always = unionOf(broken.filter((each) => !underFlags(each)).map(whereUnmet));
    if (always !== NONE) {
      work.reasons.set(path, `it needs ${cpvOf(ebuild)}`);
      await setKeyword(work, dependent, arch, (always & ~solver.targets.stable) === NONE ? `~${arch}` : undefined);
    } else if (broken[0]) {
      const need = `${cpv} needs ${needed}${underFlags(broken[0])}`;
      work.warnings.add(`${need}. Mask that flag on ${arch}, or change its keyword too.`);
    }
  }
}

import type { Analysis } from "../../analysis/model";
import { getOrCompute, memoize } from "../../base/lazy";
import { archOf } from "../../pms/keywords";
import type { Solver } from "../../query/solvability/atoms";
import { whereVisible } from "../../query/solvability/dependencies";
import { restrictionsOf, type PackageVersion } from "../../query/solvability/restrictions";
import { NONE, type TargetSet } from "../../query/solvability/targets";
import { completeRepository, wholeValue } from "../evaluated/values";

export type Status = "stable" | "dev" | "exp";

/** The checked ebuild, as the profiles see it. */
export interface Subject {
  readonly analysis: Analysis;
  readonly solver: Solver;
  readonly version: PackageVersion;
  readonly visible: TargetSet;
}

const knownSubjects = memoize<Analysis, Map<string, { subject: Subject | undefined }>>(() => new Map());

/** Most ebuilds of an overlay have so few, and their profiles are read in a fraction of the time that all would take. */
const FEW_ARCHES = 3;

function fewArchesIn(keywords: readonly string[]): string[] | undefined {
  const arches = new Set(keywords.filter((keyword) => !keyword.startsWith("-")).map(archOf));
  return arches.size <= FEW_ARCHES && !arches.has("*") ? [...arches] : undefined;
}

/** The same for "stable" and "dev". Undefined if no such profile can install the ebuild, or if that cannot be known. */
export function subjectOf(analysis: Analysis, status: Status): Subject | undefined {
  const tier = status === "exp" ? "experimental" : "supported";
  const find = (): Subject | undefined => {
    const { workspace, identity } = analysis;
    const repository = completeRepository(analysis);
    const [keywords, slot] = [wholeValue(analysis, "KEYWORDS"), wholeValue(analysis, "SLOT")];
    if (!repository || !identity || !slot || !keywords?.words.length) return undefined;
    const written = keywords.words.map(({ text }) => text);
    const solver = { ...restrictionsOf(workspace, repository, tier, fewArchesIn(written)), workspace };
    const version = { ...identity, slot: slot.text.trim(), repository: repository.name, root: repository.root };
    const visible = whereVisible(solver, version, written.join(" "));
    return visible === NONE ? undefined : { analysis, solver, version, visible };
  };
  return getOrCompute(knownSubjects(analysis), tier, () => ({ subject: find() })).subject;
}

/** A fault is reported once, under the gravest status that has it, so each rule leaves alone what a graver one reports. */
export function isReportedUnder({ solver }: Subject, status: Status, where: TargetSet): boolean {
  const has = (wanted: Status) => (where & solver.targets.ofStatus(wanted)) !== NONE;
  return has(status) && !(status === "dev" && has("stable"));
}

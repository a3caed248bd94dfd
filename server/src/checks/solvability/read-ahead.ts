import type { Analysis } from "../../analysis/model";
import { evaluatedTermsOf, versionsFor } from "../../query/providers";
import { forEachInTurns } from "../../repository/indexing";
import { dependenciesOf } from "../evaluated/values";
import { subjectOf } from "./subject";

/** Evaluates the newest version of each dependency in short turns, so that the first check keeps no request waiting. */
export async function readDependenciesAhead(analysis: Analysis, isWanted: () => boolean): Promise<void> {
  const { workspace, repository } = analysis;
  if (!repository || !subjectOf(analysis, "stable")) return;
  await forEachInTurns(dependenciesOf(analysis), "", { progress: () => undefined }, ({ atom }) => {
    const newest = isWanted() && !atom.blocker && versionsFor(repository, atom).at(-1);
    if (newest) evaluatedTermsOf(workspace, newest.path);
  });
}

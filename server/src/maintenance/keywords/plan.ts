import { analyse, analyseFile } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { UserError } from "../../base/errors";
import { applyEdits } from "../../base/source-file";
import { keywordEdits } from "../../changes/keywords";
import { requireEbuild, requireText } from "../../changes/package-folder";
import { withNotes, type FileChange, type Plan } from "../../changes/plan";
import { cpvOf } from "../../pms/identity";
import { archOf, compareKeywords } from "../../pms/keywords";
import { wordsOf } from "../../repository/line-files";
import type { Workspace } from "../../repository/workspace";
import type { Scope } from "../dependents";
import { setKeyword, type Keywording } from "./followers";
import { requestedChanges } from "./requested";

export interface KeywordChoices {
  readonly cpv: string;
  readonly keywords: readonly string[];
  /** Those of profiles/arch.list. */
  readonly arches: readonly string[];
}

function ebuildAt(workspace: Workspace, path: string) {
  const { repository, ebuild } = requireEbuild(workspace, path);
  const { isComplete, metadata } = analyse(workspace, requireText(workspace, path)).evaluation;
  if (!isComplete || !metadata.KEYWORDS.isKnown) {
    throw new UserError(`The keywords of ${cpvOf(ebuild)} are not known, as it cannot be evaluated in full.`);
  }
  return { repository, ebuild, keywords: wordsOf(metadata.KEYWORDS.text) };
}

export function keywordChoices(workspace: Workspace, path: string): KeywordChoices {
  const { repository, ebuild, keywords } = ebuildAt(workspace, path);
  return { cpv: cpvOf(ebuild), keywords, arches: [...repository.arches()].sort(compareKeywords) };
}

/** Changes an ebuild's keywords, and those of its dependencies or dependents in the same repository that must follow. */
export async function planKeywords(scope: Scope, path: string, words: readonly string[]): Promise<Plan> {
  const { workspace } = scope;
  const { repository, ebuild, keywords } = ebuildAt(workspace, path);
  const work: Keywording = { scope, repository, keywords: new Map(), reasons: new Map(), warnings: new Set() };
  for (const [arch, keyword] of requestedChanges(repository, keywords, words)) {
    await setKeyword(work, ebuild, arch, keyword);
  }
  const changes: FileChange[] = [];
  const notes: string[] = [];
  for (const [changedPath, wanted] of work.keywords) {
    const analysis = analyseFile(workspace, changedPath);
    if (!analysis?.identity) continue;
    const after = withKeywords(analysis, wordsOf(wanted));
    const [cpv, before] = [cpvOf(analysis.identity), analysis.source.text];
    if (after === undefined) {
      const problem = `KEYWORDS of ${cpv} is computed or set by an eclass. It has to become "${wanted}" by hand.`;
      if (changedPath === path) throw new UserError(problem);
      work.warnings.add(problem);
    } else if (after !== before) {
      changes.push({ path: changedPath, before, after });
      if (changedPath !== path) notes.push(`${cpv} follows, as ${work.reasons.get(changedPath)}.`);
    }
  }
  return withNotes(
    { title: `Keyword ${cpvOf(ebuild)}: ${words.join(" ")}`, changes, warnings: [...work.warnings] },
    notes,
  );
}

function withKeywords(analysis: Analysis, wanted: readonly string[]): string | undefined {
  const old = wordsOf(analysis.evaluation.metadata.KEYWORDS.text);
  const dropped = old.map((keyword) => [archOf(keyword), undefined] as const);
  const edits = keywordEdits(analysis, new Map([...dropped, ...wanted.map((each) => [archOf(each), each] as const)]));
  return edits && applyEdits(analysis.source.text, edits);
}

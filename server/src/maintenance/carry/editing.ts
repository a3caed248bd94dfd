import { createAnalysis } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { applyEdits, type SpanEdit } from "../../base/source-file";
import type { FollowUp } from "../../changes/plan";
import { parseDependencySpec, SPEC_VARIABLES } from "../../pms/dependency-spec";
import { LATEST_EAPI } from "../../pms/eapi";

/** An ebuild while it is edited, with what the review is to say about it. */
export interface Editing {
  /** With every edit so far. */
  ebuild(): Analysis;
  /**
   * Edits the ebuild, and tells the review what upstream did (`cause`) and what is done about it (`effect`). Without
   * edits, or if they would break the ebuild, the cause is left to the maintainer and the result is false.
   */
  edit(edits: SpanEdit | readonly SpanEdit[] | undefined, report: EditReport): boolean;
  /** Leaves the maintainer an edit to make. `at` is text of the ebuild at which to start. */
  ask(message: string, at?: string): void;
  /** Tells of what needs no edit. */
  note(message: string): void;
  followUps(): FollowUp[];
  notes(): string[];
}

interface EditReport {
  /** Sentences. */
  readonly cause: string;
  readonly effect: string;
  readonly at: string;
}

export function startEditing(original: Analysis): Editing {
  let current = original;
  const { path } = original.source;
  const followUps = new Map<string, FollowUp>();
  const notes = new Set<string>();
  const ask = (message: string, at?: string): void => void followUps.set(message, { message, path, at });
  return {
    ask,
    note: (message) => void notes.add(message),
    followUps: () => [...followUps.values()],
    notes: () => [...notes],
    ebuild: () => current,
    edit(given = [], { cause, effect, at }) {
      const edits = [given].flat();
      const { workspace, source } = current;
      const edited = createAnalysis(workspace, { ...source, text: applyEdits(source.text, edits) });
      const isMade = edits.length > 0 && faultsOf(edited) <= faultsOf(current);
      if (isMade) {
        current = edited;
        notes.add(`${cause} ${effect}`);
      } else {
        ask(`${cause} Edit ${at} to match.`, at);
      }
      return isMade;
    },
  };
}

function faultsOf({ syntax, evaluation, eapi = LATEST_EAPI }: Analysis): number {
  const inValues = SPEC_VARIABLES.flatMap(
    (name) => parseDependencySpec(evaluation.metadata[name].text, name, eapi).problems,
  );
  return syntax.problems.length + evaluation.problems.length + inValues.length;
}

import { createAnalysis } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { applyEdits } from "../../base/source-file";
import { parseDependencySpec, SPEC_VARIABLES } from "../../pms/dependency-spec";
import { LATEST_EAPI } from "../../pms/eapi";
import type { Carrying } from "./carrier";

/** An ebuild while it is edited. */
export interface Editing extends Pick<Carrying, "edit" | "ask"> {
  /** With every edit so far. */
  ebuild(): Analysis;
}

export function startEditing(original: Analysis, { ask, note }: Pick<Carrying, "ask" | "note">): Editing {
  let current = original;
  return {
    ask,
    ebuild: () => current,
    edit(edits = [], { cause, effect, at }) {
      const { workspace, source } = current;
      const edited = createAnalysis(workspace, { ...source, text: applyEdits(source.text, edits) });
      const isMade = edits.length > 0 && faultsOf(edited) <= faultsOf(current);
      if (isMade) {
        current = edited;
        note(`${cause} ${effect}`);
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

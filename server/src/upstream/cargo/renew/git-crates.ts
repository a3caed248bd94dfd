import type { Analysis } from "../../../analysis/model";
import { indentationAt, removeLines, replace } from "../../../changes/edits";
import { gitCrateLinesOf, gitCratesAssignment, gitEntriesOf } from "../crate-lines";
import { addAfter, beforeInherit, crateListOf, globalAssignments } from "./assignments";
import type { Renewal, Target } from "./model";

export function renewGitCrates(ebuild: Analysis, { set, eclass, supply }: Target): Renewal | undefined {
  const { syntax, evaluation } = ebuild;
  const [assignment, ...others] = globalAssignments(syntax, "GIT_CRATES");
  if (!eclass.hasGitCrates || (supply === "vendored" && !assignment)) return undefined;
  const lines = gitCrateLinesOf(set);
  const written = assignment ? syntax.text.slice(assignment.value.pos, assignment.value.end) : "";
  const values = new Set(evaluation.variable("GIT_CRATES")?.items?.map(({ text }) => text));
  const entries = gitEntriesOf(set);
  const keys = [...written.matchAll(/\[["']?([\w-]+)["']?\]=.*/g)];
  // An entry that the maintainer wrote for a host that is not known here stays.
  const byHand = keys.filter(
    ([, name = ""]) =>
      !entries.has(name) && set.notes.some((note) => note.place === "CRATES" && note.crates.includes(name)),
  );
  const isCurrent =
    keys.length === entries.size + byHand.length &&
    [...entries].every(([name, entry]) => values.has(entry) && keys.some(([, key]) => key === name));
  if (isCurrent) return undefined;
  const all = [...lines, ...byHand.map(([line]) => line)].sort();
  const report = {
    cause: "Cargo.lock has other crates from git than GIT_CRATES.",
    effect: "GIT_CRATES follows it.",
    at: "GIT_CRATES",
  };
  if (!assignment)
    return {
      ...report,
      edits:
        addAfter(syntax, crateListOf(syntax), ["", ...gitCratesAssignment(all)]) ??
        beforeInherit(ebuild, gitCratesAssignment(all)),
    };
  if (others.length > 0) return { ...report, edits: undefined };
  const outer = indentationAt(syntax.text, assignment.pos);
  const value = `(${all.map((line) => `\n${outer}\t${line}`).join("")}\n${outer})`;
  const isNeeded = all.length > 0 || outer !== "" || syntax.references.some(({ name }) => name === "GIT_CRATES");
  return { ...report, edits: [isNeeded ? replace(assignment.value, value) : removeLines(syntax.text, assignment)] };
}

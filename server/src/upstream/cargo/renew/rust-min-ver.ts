import type { Analysis } from "../../../analysis/model";
import { replace } from "../../../changes/edits";
import { compareVersions, parseVersion } from "../../../pms/version";
import { rustMinVerOf } from "../crate-lines";
import { beforeInherit, globalAssignments } from "./assignments";
import type { Renewal, Target } from "./model";

/** It is only ever raised, as the maintainer may know of a need that Cargo.toml does not state. */
export function renewRustMinVer(ebuild: Analysis, { set, eclass }: Target): Renewal | undefined {
  const { syntax, evaluation } = ebuild;
  const wanted = rustMinVerOf(set, eclass);
  const [assignment, ...others] = globalAssignments(syntax, "RUST_MIN_VER");
  const literal =
    assignment && /^["']?([\d.]+)["']?$/.exec(syntax.text.slice(assignment.value.pos, assignment.value.end))?.[1];
  const present = parseVersion(literal ?? evaluation.variable("RUST_MIN_VER")?.text ?? "");
  if (!wanted || (assignment && present && compareVersions(present, wanted) >= 0)) return undefined;
  const report = {
    cause: `${set.rust?.cause} needs Rust ${wanted.text}.`,
    effect: "RUST_MIN_VER says so.",
    at: "RUST_MIN_VER",
  };
  if (!assignment) return { ...report, edits: beforeInherit(ebuild, [`RUST_MIN_VER="${wanted.text}"`]) };
  const pos = syntax.text.indexOf(literal ?? "", assignment.value.pos);
  return {
    ...report,
    edits: literal && others.length === 0 ? [replace({ pos, end: pos + literal.length }, wanted.text)] : undefined,
  };
}

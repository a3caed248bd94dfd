import type { Analysis } from "../../analysis/model";

/** Whether the package installs binaries that upstream built, which are often left unstripped. */
export function isPrebuilt({ identity, syntax, evaluation }: Analysis): boolean {
  if (identity?.name.endsWith("-bin") || syntax.assignmentsOf("QA_PREBUILT").length > 0) return true;
  return evaluation.metadata.RESTRICT.words.some(({ text }) => text === "strip");
}

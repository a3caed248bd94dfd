import type { Analysis } from "../../analysis/model";

/** Whether the package installs binaries that upstream built. */
export function isPrebuilt({ identity, syntax }: Analysis): boolean {
  return identity?.name.endsWith("-bin") === true || syntax.assignmentsOf("QA_PREBUILT").length > 0;
}

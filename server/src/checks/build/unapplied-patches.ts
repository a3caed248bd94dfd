import { posix } from "node:path";
import { explorationOf } from "../../analysis/dry-run/explore";
import { isKnownText } from "../../analysis/dry-run/build";
import type { DryRun, Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { uniqueBy } from "../../base/lists";
import { devmanualLink } from "../../pms/reference-links";
import type { VariableAssignment } from "../../shell/syntax-model";
import { insertAt } from "../../changes/edits";
import type { Finding, Rule } from "../rule";
import { offer } from "../source/fixes";
import { isRead } from "../source/queries";
import { findingAt, isWrittenInEbuild } from "./findings";
import { callInPhase, callsIn, ownFunction } from "./phase-edits";
import { commandKeyOf, succeeds } from "./runs";

const appliesPatches = ({ command: [name = ""] }: Step) => /^e?(apply|patch)$/.test(name);

/** The patches that no step names, in a run that gets to the end. */
function unappliedIn(run: DryRun): string[] {
  const { patches, steps } = run;
  if (patches.length === 0 || !succeeds(run)) return [];
  if (steps.filter(appliesPatches).some(({ command }) => !command.every(isKnownText))) return [];
  const isNamed = (name: string) => steps.some(({ command }) => command.some((word) => word.includes(name)));
  return patches
    .flatMap((patch) => patch.split(/\s+/))
    .filter((patch) => isKnownText(patch) && !/^-|^$|[*?[]/.test(patch))
    .map((patch) => posix.basename(patch))
    .filter((name) => !isNamed(name));
}

/** A local PATCHES is gone when the phase ends, so only a phase that patches nothing at all gives it away. */
function isLocalAndUnread(analysis: Analysis, { kind, inFunction, isConditional, node }: VariableAssignment): boolean {
  if (kind !== "local" || inFunction?.name !== "src_prepare" || isConditional) return false;
  if (node?.value.type !== "ArrayValue" || node.value.elements.length === 0) return false;
  const { runs } = explorationOf(analysis);
  return runs.length > 0 && runs.every((run) => succeeds(run) && !run.steps.some(appliesPatches));
}

/** The assignment to blame, and the first patch that is lost, if that is known. */
export function lostPatchesOf(
  analysis: Analysis,
): { assignment: VariableAssignment; name?: string; isEvery: boolean } | undefined {
  const { syntax } = analysis;
  const assignments = syntax.assignmentsOf("PATCHES");
  const last = assignments.at(-1);
  if (!last || isRead(syntax, "PATCHES")) return undefined;
  const local = assignments.find((each) => isLocalAndUnread(analysis, each));
  if (local) return { assignment: local, isEvery: true };
  const { runs } = explorationOf(analysis);
  const lost = runs.map(unappliedIn);
  // A patch that some flags apply is left out under the others on purpose.
  const isNeverApplied = (name: string) =>
    runs.every(({ patches }, index) => lost[index]?.includes(name) || !patches.some((patch) => patch.includes(name)));
  const name = lost.flat().find(isNeverApplied);
  if (name === undefined) return undefined;
  const isEvery = runs.every(({ patches }, index) => patches.length <= (lost[index]?.length ?? 0));
  return { assignment: (isEvery && assignments[0]) || last, name, isEvery };
}

/** As in `use a && "${FILESDIR}"/a.patch`. */
function patchesRunAsCommands(analysis: Analysis): Finding[] {
  const steps = explorationOf(analysis)
    .runs.flatMap((run) => (run.isComplete ? run.steps : []))
    .filter((step) => /\.(patch|diff)$/.test(step.command[0] ?? "") && isWrittenInEbuild(analysis, step));
  return uniqueBy(steps, commandKeyOf).map((step) => ({
    ...findingAt(analysis, step, "This runs the patch as a command, which does not apply it. Pass it to `eapply`."),
    fixes: () =>
      offer("Call `eapply`", step.origin && analysis.eapi?.userPatches ? [insertAt(step.origin.pos, "eapply ")] : []),
  }));
}

export const unappliedPatches: Rule = {
  code: "UnappliedPatches",
  severity: "error",
  needs: "dry-run",
  help:
    "A patch is listed in `PATCHES`, but nothing applies it, so the package is built without it. `default` and the " +
    "`src_prepare` of most eclasses apply the patches that are in the array when they are called, but `eapply_user` " +
    "does not. The rule also reports a patch's path that is written as if it were a command.",
  fixHelp:
    "Calls `default`, or the eclass's `src_prepare`, in place of `eapply_user`, or passes the patch to `eapply`.",
  example: {
    wrong: 'PATCHES=( "${WORKDIR}"/musl.patch )\n\nsrc_prepare() {\n\teapply_user\n\trm -r vendor || die\n}',
    right: 'PATCHES=( "${WORKDIR}"/musl.patch )\n\nsrc_prepare() {\n\tdefault\n\trm -r vendor || die\n}',
  },
  reference: devmanualLink("ebuild-writing/functions/src_prepare"),
  *ebuild(analysis) {
    const { syntax, evaluation, eapi } = analysis;
    yield* patchesRunAsCommands(analysis);
    const lost = lostPatchesOf(analysis);
    if (!lost) return;
    const own = ownFunction(analysis, "src_prepare");
    const inherited = evaluation.exportedPhases.get("src_prepare");
    const called = own ? callsIn(syntax, own).map(({ name }) => name) : [];
    const call = inherited && !called.includes(inherited) ? inherited : "default";
    const canCall = own && eapi?.userPatches && called.includes("eapply_user") && !called.includes("default");
    const advice = canCall
      ? `Call \`${call}\` in place of \`eapply_user\`.`
      : lost.assignment.inFunction
        ? "Set `PATCHES` before the call that applies it."
        : "Apply it in `src_prepare`.";
    yield {
      span: lost.assignment.nameSpan,
      message: `Nothing applies ${lost.isEvery ? "`PATCHES`" : `\`${lost.name}\``}. ${advice}`,
      related: own && [{ span: own.nameSpan, message: "The patches would be applied here." }],
      fixes: () => (canCall ? offer(`Call \`${call}\``, callInPhase(analysis, own, call)) : []),
    };
  },
};

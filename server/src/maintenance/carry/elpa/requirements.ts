import { addWordToVariable, replace } from "../../../changes/edits";
import { qualifiedNameOf } from "../../../pms/identity";
import { compareVersions } from "../../../pms/version";
import { multiline } from "../../../upstream/drafting/layout";
import type { Context } from "../../../upstream/elpa/context";
import { atomOf, requirementText, type Dependency, type Needs } from "../../../upstream/elpa/dependencies";
import { neededEmacsOf } from "../../../upstream/elpa/ebuild/statements";
import { compareVersionLists, versionListOf } from "../../../upstream/elpa/emacs/versions";
import type { Carrying } from "../carrier";
import { dependencyListsOf, insertSorted, removeItem, writtenAtomsFor } from "../dependency-list";
import { setStatement } from "./statements";

/** Without the old release's needs, nothing is dropped. */
export function carryRequirements(bump: Carrying, context: Context, before: Needs | undefined, after: Needs): void {
  const nameOf = ({ home }: Dependency) => qualifiedNameOf(home);
  carryEmacs(bump, neededEmacsOf(context, after.emacs));
  for (const dependency of after.dependencies) {
    const old = before?.dependencies.find((each) => nameOf(each) === nameOf(dependency));
    if (old && compareVersionLists(old.requirement.least, dependency.requirement.least) === 0) continue;
    if (writtenAtomsFor(bump.fresh.ebuild, dependency.home).length > 0) raiseBound(bump, dependency);
    else if (!old) add(bump, dependency);
    const isPending = bump.pending.some(({ path }) => path.includes(`/${nameOf(dependency)}/`));
    if (dependency.lack && bump.repository.isComplete && !isPending) {
      const advice = dependency.lack.cause ?? `Generate it with "ebuildkit elpa ${dependency.requirement.name}".`;
      bump.ask(`${atomOf(dependency)} is not packaged. ${advice}`, "RDEPEND");
    }
  }
  for (const old of before?.dependencies ?? []) {
    if (after.dependencies.some((each) => nameOf(each) === nameOf(old))) continue;
    const report = {
      cause: `The new release does without the package ${old.requirement.name}.`,
      effect: `${nameOf(old)} is dropped.`,
      at: "RDEPEND",
    };
    for (
      let [atom] = writtenAtomsFor(bump.fresh.ebuild, old.home);
      atom;
      [atom] = writtenAtomsFor(bump.fresh.ebuild, old.home)
    ) {
      if (!bump.edit(removeItem(bump.fresh.ebuild, atom), report)) break;
    }
  }
}

function carryEmacs(bump: Carrying, needed: string | undefined): void {
  const { ebuild } = bump.fresh;
  const present = versionListOf(ebuild.evaluation.variable("NEED_EMACS")?.text ?? "") ?? [];
  if (needed === undefined || compareVersionLists(versionListOf(needed) ?? [], present) <= 0) return;
  const edit = setStatement(ebuild, "NEED_EMACS", [`NEED_EMACS="${needed}"`]);
  bump.edit(edit, {
    cause: `Upstream now needs Emacs ${needed}.`,
    effect: "NEED_EMACS follows it.",
    at: "NEED_EMACS",
  });
}

function raiseBound(bump: Carrying, dependency: Dependency): void {
  const { bound, requirement } = dependency;
  const tooLow = writtenAtomsFor(bump.fresh.ebuild, dependency.home).filter(
    ({ atom }) => bound && (!atom.version || compareVersions(atom.version, bound) < 0),
  );
  if (tooLow.length === 0) return;
  const isPlain = tooLow.every(
    ({ atom, text, isComputed }) => !isComputed && !text.startsWith("!") && (atom.operator ?? ">=") === ">=",
  );
  const edits = tooLow.map((written) => replace(written, atomOf(dependency) + written.suffix));
  const cause = `Upstream now requires ${requirementText(requirement)}.`;
  bump.edit(isPlain ? edits : undefined, { cause, effect: "The bound follows it.", at: "RDEPEND" });
}

function add(bump: Carrying, dependency: Dependency): void {
  const atom = atomOf(dependency);
  const cause = `Upstream now requires ${requirementText(dependency.requirement)}.`;
  for (const variable of ["RDEPEND", "BDEPEND"] as const) {
    const { ebuild } = bump.fresh;
    if (ebuild.evaluation.metadata[variable].words.some(({ text }) => text === atom)) continue;
    const list = dependencyListsOf(ebuild).find((each) => each.variable === variable);
    const hasNone = ["RDEPEND", "BDEPEND"].every((name) => ebuild.syntax.assignmentsOf(name).length === 0);
    const both = hasNone
      ? setStatement(ebuild, "RDEPEND", [...multiline("RDEPEND", [atom]), 'BDEPEND="${RDEPEND}"'])
      : undefined;
    const edit = list
      ? insertSorted(ebuild.source.text, list, atom, [atom])
      : (both ?? addWordToVariable(ebuild.syntax, variable, atom));
    bump.edit(edit, { cause, effect: `${atom} is added.`, at: variable });
  }
}

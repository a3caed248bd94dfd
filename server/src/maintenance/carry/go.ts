import type { Analysis } from "../../analysis/model";
import type { SpanEdit } from "../../base/source-file";
import { replace } from "../../changes/edits";
import { compareVersions, type Version } from "../../pms/version";
import {
  dependencyTarballOf,
  ensuresGo,
  floorOf,
  GO,
  howToMakeTarball,
  isBuiltWithGo,
  isGoAtom,
  releaseOf,
} from "../go/go-ebuild";
import { readGoModule, type GoModule } from "../go/go-mod";
import type { Carrying } from "./carrier";
import { addToVariable, dependencyListsOf, insertSorted, writtenAtomsOf, type WrittenAtom } from "./dependency-list";

export async function carryGoModule(bump: Carrying): Promise<void> {
  if (!isBuiltWithGo(bump.fresh.ebuild)) return;
  const sources = await bump.fresh.sources();
  if (!sources) return bump.miss("go.mod");
  const after = readGoModule(sources);
  if (!after) return;
  const oldSources = await bump.old.sources();
  const before = oldSources && readGoModule(oldSources);
  if (after.go) carryGoVersion(bump, before?.go, after.go);
  checkModules(bump, before, after);
}

/** A bound that came from go.mod follows it. Any other moves only when it would let in a Go that refuses the build. */
function carryGoVersion(bump: Carrying, before: Version | undefined, after: Version): void {
  const { ebuild } = bump.fresh;
  const order = (left: Version, right: Version) => compareVersions(releaseOf(left), releaseOf(right));
  const written = writtenAtomsOf(ebuild).filter(
    ({ atom, parent }) => isGoAtom(atom) && !/^[RP]DEPEND$/.test(parent.variable),
  );
  const isEnough = ensuresGo(ebuild, after);
  const stale = written.filter(({ atom }) => {
    const floor = floorOf(atom);
    if (!floor) return !isEnough && !atom.operator;
    const isUpstreams = before !== undefined && order(floor, before) === 0;
    return isUpstreams ? order(floor, after) !== 0 : !isEnough;
  });
  if (isEnough && stale.length === 0) return;
  const atom = `>=${GO}-${after.text}`;
  const isPlain = ({ isComputed, atom: { operator } }: WrittenAtom) => !isComputed && (!operator || operator === ">=");
  const edits = stale.length > 0 ? stale.map((each) => replace(each, atom + each.suffix)) : additionOf(ebuild, atom);
  if (isEnough && !stale.every(isPlain)) return;
  // The maintainer may have patched go.mod, or chosen not to follow it.
  const wasIgnored =
    before &&
    !ensuresGo(bump.old.ebuild, before) &&
    (order(before, after) === 0 || stale.some(({ atom }) => floorOf(atom)));
  bump.edit(stale.every(isPlain) && !wasIgnored ? edits : undefined, {
    cause: `go.mod asks for Go ${after.text}.`,
    effect: `The ebuild now depends on ${atom}.`,
    at: stale[0]?.parent.variable ?? "BDEPEND",
  });
}

/** With GO_OPTIONAL, only the maintainer knows the flag that it belongs under. */
function additionOf(ebuild: Analysis, atom: string): SpanEdit | undefined {
  if (ebuild.evaluation.variable("GO_OPTIONAL")?.text) return undefined;
  const list = dependencyListsOf(ebuild).findLast(({ variable }) => variable === "BDEPEND");
  return list ? insertSorted(ebuild.source.text, list, GO, [atom]) : addToVariable(ebuild, "BDEPEND", atom);
}

function checkModules({ old, fresh, ask, note }: Carrying, before: GoModule | undefined, after: GoModule): void {
  const [oldTarball, tarball] = [old, fresh].map(({ ebuild }) => dependencyTarballOf(ebuild));
  const isChanged = before !== undefined && before.requirements.join() !== after.requirements.join();
  const advice = howToMakeTarball(fresh.ebuild);
  if (!after.needsTarball) {
    if (tarball && before?.needsTarball) note(`The sources no longer need the modules in ${tarball.name}.`);
  } else if (fresh.ebuild.evaluation.variable("EGO_SUM")?.text) {
    if (isChanged) ask("Upstream changed the modules in go.mod. Renew EGO_SUM from go.sum.", "EGO_SUM");
  } else if (!tarball) {
    if (before?.needsTarball === false) ask(`The sources now need a dependency tarball. ${advice}`, "SRC_URI");
  } else if (tarball.name === oldTarball?.name && isChanged) {
    ask(`Upstream changed the modules in go.mod, but the tarball is still ${tarball.name}. ${advice}`, "SRC_URI");
  }
}

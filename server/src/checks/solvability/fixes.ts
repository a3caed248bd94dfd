import { groupBy } from "../../base/lists";
import { isInside, joinPath, relativePath } from "../../base/paths";
import { insertAt } from "../../changes/edits";
import { keywordEdits } from "../../changes/keywords";
import { cpvOf } from "../../pms/identity";
import { NONE, unionOf, type TargetSet } from "../../query/solvability/targets";
import { filesAt } from "../../repository/line-files";
import { listInCode } from "../evaluated/values";
import type { Fix } from "../rule";
import type { Subject } from "./subject";

/** Takes the ebuild away from the failing targets: a keyword is dropped, or made testing where that is enough. */
export function keywordFix({ analysis, solver }: Subject, failing: TargetSet): Fix[] {
  const byArch = groupBy(solver.targets.membersOf(failing), ({ arch }) => arch);
  const wanted = new Map(
    Array.from(byArch, ([arch, members]) => {
      const failsInTesting = members.some(({ keyword }) => keyword !== arch);
      return [arch, failsInTesting ? undefined : `~${arch}`];
    }),
  );
  const edits = keywordEdits(analysis, wanted);
  const [dropped, testing] = [true, false].map((isDropped) =>
    [...wanted].flatMap(([arch, keyword]) => ((keyword === undefined) === isDropped ? arch : [])).join(" "),
  );
  const parts = [dropped && `drop ${dropped}`, testing && `make ${testing} testing`].filter(Boolean);
  return edits ? [{ title: `In KEYWORDS, ${parts.join(" and ")}`, isSafe: false, edits }] : [];
}

/**
 * Masks each flag on its targets, in as few of the repository's own profiles as cover those and no others. An overlay
 * that has none can only mask it for all, in `profiles/`.
 */
export function flagMaskFix(subject: Subject, failing: ReadonlyMap<string, TargetSet>, reason: string): Fix[] {
  const { workspace } = subject.analysis;
  const top = joinPath(subject.version.root, "profiles");
  const places = [...failing].flatMap(([flag, where]) => {
    const file = (where & ~subject.solver.targets.stable) === NONE ? "package.use.stable.mask" : "package.use.mask";
    return foldersCovering(subject, flag, where, top).map((folder) => ({ flag, path: `${folder}/${file}` }));
  });
  const changes = Array.from(
    groupBy(places, ({ path }) => path),
    ([file, same]) => {
      const path = filesAt(workspace, file).at(-1) ?? file;
      const entry = `# ${reason}\n=${cpvOf(subject.version)} ${same.map(({ flag }) => flag).join(" ")}\n`;
      return { path, entry, old: workspace.readSource(path)?.text };
    },
  );
  const where = changes.length === 1 ? relativePath(subject.version.root, changes[0]?.path ?? "") : "those profiles";
  const gapAfter = (text: string) => (text === "" ? "" : text.endsWith("\n") ? "\n" : "\n\n");
  return [
    {
      title: `Mask ${listInCode(failing.keys())} in ${where}`,
      isSafe: false,
      // At the end, since a later line would take the mask back.
      edits: changes.flatMap(({ path, entry, old }) =>
        old === undefined ? [] : { ...insertAt(old.length, gapAfter(old) + entry), path },
      ),
      operations: changes.flatMap(({ path, entry, old }) =>
        old === undefined ? { kind: "create" as const, path, text: entry } : [],
      ),
    },
  ];
}

function foldersCovering({ solver, version, visible }: Subject, flag: string, failing: TargetSet, top: string) {
  const { targets } = solver;
  const isStableOnly = (failing & ~targets.stable) === NONE;
  const usable = visible & ~solver.limitsOf(version, flag).masked & (isStableOnly ? targets.stable : targets.all);
  const sound = usable & ~failing;
  const sizeOf = (folder: string) => targets.membersOf(targets.using(folder) & failing).length;
  const candidates = targets.folders
    .filter((folder) => isInside(top, folder) && (targets.using(folder) & sound) === NONE)
    .map((folder) => ({ folder, size: sizeOf(folder) }))
    .sort((left, right) => right.size - left.size);
  const chosen: string[] = [];
  const uncovered = () => failing & ~unionOf(chosen.map(targets.using));
  for (const { folder } of candidates) if ((targets.using(folder) & uncovered()) !== NONE) chosen.push(folder);
  return uncovered() === NONE ? chosen : [top];
}

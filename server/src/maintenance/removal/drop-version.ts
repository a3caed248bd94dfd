import { createAnalysis } from "../../analysis/analyse";
import { reasonOf } from "../../base/errors";
import { parentOf, relativePath } from "../../base/paths";
import { ebuildsIn, filesBelow, requireEbuild, requireText, type PackageFolder } from "../../changes/package-folder";
import type { FileChange, Plan } from "../../changes/plan";
import { buildManifest } from "../../distfiles/build-manifest";
import { distfilesOf } from "../../distfiles/distfiles";
import { cpvOf } from "../../pms/identity";
import type { Scope } from "../dependents";
import { strandedDependents } from "./stranded-dependents";
import { certainlyUses, mayUse } from "./used-files";

/** Removes an ebuild with what only it needs. The last one takes the whole package with it. */
export async function planDropVersion(scope: Scope, path: string): Promise<Plan> {
  const { workspace } = scope;
  const { repository, ebuild } = requireEbuild(workspace, path);
  const directory = parentOf(path);
  const removal = (file: string): FileChange => ({
    path: file,
    before: requireText(workspace, file).text,
    after: undefined,
  });
  const folder = { workspace, directory, pending: [removal(path)] };
  const title = `Drop ${cpvOf(ebuild)}`;
  const warnings = await strandedDependents(scope, repository, [ebuild]);
  const others = ebuildsIn(folder).map((source) => createAnalysis(workspace, source));
  if (others.length === 0) {
    const changes = [...folder.pending, ...filesBelow(folder, directory, true).map(removal)];
    return { title, changes, warnings: ["It is the last version, so the whole package is removed.", ...warnings] };
  }
  const dropped = createAnalysis(workspace, requireText(workspace, path));
  const orphans = filesBelow(folder, `${directory}/files`, true).filter((file) => {
    const name = relativePath(`${directory}/files`, file);
    return certainlyUses(dropped, name) && !others.some((other) => mayUse(other, name));
  });
  const pending = [...folder.pending, ...orphans.map(removal)];
  const manifest = await prunedManifest({ ...folder, pending });
  return { title, changes: [...pending, ...manifest.changes], warnings: [...warnings, ...manifest.warnings] };
}

async function prunedManifest(folder: PackageFolder): Promise<Pick<Plan, "changes" | "warnings">> {
  try {
    const needed = distfilesOf(folder.workspace, ebuildsIn(folder));
    const built = await buildManifest(folder, (recorded) => needed.flatMap(({ name }) => recorded.get(name) ?? []));
    return { changes: built && !built.isUpToDate ? [built.change] : [], warnings: built?.warnings ?? [] };
  } catch (error) {
    return { changes: [], warnings: [`The Manifest is not updated. ${reasonOf(error)}`] };
  }
}

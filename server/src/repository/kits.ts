import { joinPath, parentOf } from "../base/paths";
import { isInMetaRepo } from "./dialect";
import type { Repository } from "./repository";
import type { Workspace } from "./workspace";

/** Whether a package may be in a kit that is no master of `repository`. Only a meta-repo shows all the kits. */
export function mayBeInAnotherKit(
  workspace: Workspace,
  repository: Repository,
  { category, name }: { readonly category: string; readonly name: string },
): boolean {
  // A package belongs to one kit.
  if (!repository.dialect.hasKits || repository.ebuildsOf(category, name).length > 0) return false;
  const { files } = workspace.host;
  const kit = repository.lineage.find(({ root }) => isInMetaRepo(files, root));
  if (!kit) return true;
  const kits = parentOf(kit.root);
  return workspace.list(kits).some((other) => files.stat(joinPath(kits, other.name, category, name)) !== undefined);
}

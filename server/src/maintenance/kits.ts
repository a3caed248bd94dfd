import { sortedBy } from "../base/lists";
import { isInside, joinPath, relativePath } from "../base/paths";
import type { Workspace } from "../repository/workspace";

/** A `<kit>/<branch>` folder of kit-fixups. Packages go there, since those at the checkout's root are never merged. */
export interface Kit {
  /** Such as "dev-kit/curated". */
  readonly name: string;
  readonly root: string;
  /** The place that was asked about is in it, or is the folder of its kit. */
  readonly isNear: boolean;
  /** What it already has of the package that was asked about. */
  readonly has?: "package" | "category" | undefined;
}

/** The kits of the kit-fixups checkout around `path`, the likeliest home of `category/name` first. None elsewhere. */
export function kitsAround(workspace: Workspace, path: string, qualifiedName = ""): Kit[] {
  const checkout = workspace.repositoryOf(path)?.kitFixups;
  if (checkout === undefined) return [];
  const { files } = workspace.host;
  const foldersIn = (folder: string) => workspace.list(folder).map(({ name }) => joinPath(folder, name));
  const [category = ""] = qualifiedName.split("/");
  const kits = foldersIn(checkout).flatMap((kit) =>
    foldersIn(kit)
      .filter((root) => files.stat(joinPath(root, "metadata/layout.conf")))
      .map((root): Kit => {
        const holds = (folder: string) => folder !== "" && files.stat(joinPath(root, folder)) !== undefined;
        const has = holds(qualifiedName) ? "package" : holds(category) ? "category" : undefined;
        return { name: relativePath(checkout, root), root, isNear: path === kit || isInside(root, path), has };
      }),
  );
  return sortedBy(kits, ({ has, isNear }) => [has === "package", isNear, has === "category", true].indexOf(true));
}

import { UserError } from "../base/errors";
import { baseName, joinPath } from "../base/paths";
import { DIALECTS, type Dialect } from "../repository/dialect";
import { isRepositoryRoot } from "../repository/layout";
import type { Workspace } from "../repository/workspace";
import type { Plan } from "../changes/plan";
import { requireValid } from "./input";
import { newFile } from "./scaffold";

export interface NewOverlay {
  readonly directory: string;
  /** Default: the folder's. */
  readonly name?: string | undefined;
  readonly dialect: Dialect["name"];
}

export function planNewOverlay(workspace: Workspace, overlay: NewOverlay): Plan {
  const { directory, name = baseName(directory) } = overlay;
  const dialect = DIALECTS.find((each) => each.name === overlay.dialect);
  if (!dialect) throw new UserError(`There is no dialect ${overlay.dialect}.`);
  requireValid("repository", name);
  if (name === dialect.baseRepository) throw new UserError(`An overlay cannot have the name of its master, ${name}.`);
  if (isRepositoryRoot(workspace.host.files, directory)) throw new UserError(`${directory} is a repository already.`);
  const layout = joinPath(directory, "metadata/layout.conf");
  return {
    title: `Create the overlay ${name}`,
    changes: [
      newFile(workspace, layout, [
        `masters = ${dialect.baseRepository}`,
        "thin-manifests = true",
        "sign-manifests = false",
        "manifest-hashes = BLAKE2B SHA512",
        "manifest-required-hashes = BLAKE2B",
      ]),
      newFile(workspace, joinPath(directory, "profiles/repo_name"), [name]),
      newFile(workspace, joinPath(directory, "profiles/eapi"), [dialect.newEapi]),
    ],
    warnings: [],
    open: layout,
  };
}

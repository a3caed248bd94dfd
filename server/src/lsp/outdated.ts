import { UserError } from "../base/errors";
import { pathOf } from "../base/positions";
import { OUTDATED } from "../protocol/outdated";
import { packageNamesOf, type Catalog } from "../repository/catalog";
import { openedRepositories } from "../repository/opened";
import type { ServerContext } from "./server-context";

export function registerOutdated({ workspace, onRequest }: ServerContext): void {
  onRequest(OUTDATED, async ({ uri, asking = "never" }, job) => {
    const { findOutdated } = await import("../maintenance/outdated/outdated");
    if (uri !== undefined) return findOutdated(workspace, [pathOf(uri)], asking, job);
    const roots = openedRepositories(workspace).flatMap(({ own, root }) => (hasEbuilds(own) ? root : []));
    if (roots.length === 0 && asking !== "never") throw new UserError("No repository of this workspace has a package.");
    return findOutdated(workspace, roots, asking, job);
  });
}

function hasEbuilds(catalog: Catalog): boolean {
  return packageNamesOf(catalog).some(({ category, name }) => catalog.ebuildsOf(category, name).length > 0);
}

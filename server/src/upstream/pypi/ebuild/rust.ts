import { posix } from "node:path";
import { reasonOf } from "../../../base/errors";
import { openContext } from "../../cargo/context";
import { crateLinesOf, type CrateLines } from "../../cargo/crate-lines";
import { resolveCrates, unfetchedCrates } from "../../cargo/crates/crate-set";
import { findCargoProject, type CargoProject } from "../../cargo/crates/project";
import { tableAt, textOf } from "../../loose-data";
import type { Context } from "../context";
import type { Project } from "../python/project";

/** Crates that cannot be had are left as a TODO, as a mirror of PyPI may be all that can be reached. */
export async function extensionCratesOf(
  { workspace, repository, job }: Context,
  { tree, pyproject }: Project,
): Promise<CrateLines> {
  const manifestPath = textOf(tableAt(pyproject, "tool", "maturin")["manifest-path"]);
  const projects: CargoProject[] = [];
  async function resolve() {
    const project = findCargoProject(tree, posix.dirname(posix.normalize(manifestPath ?? "")).replace(/^\.$/, ""));
    if (project) projects.push(project);
    return resolveCrates(openContext(workspace, repository.root, {}, job), projects);
  }
  return resolve().then(
    (set) => crateLinesOf(set, repository, projects[0]?.lock !== undefined),
    (error: unknown) => crateLinesOf(unfetchedCrates(projects, reasonOf(error)), repository, true),
  );
}

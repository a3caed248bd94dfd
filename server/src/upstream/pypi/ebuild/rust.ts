import { posix } from "node:path";
import { UserError } from "../../../base/errors";
import type { ManifestEntry } from "../../../repository/manifest";
import { openContext } from "../../cargo/context";
import { cargoEclassOf, crateListLines, crateNotesOf, licenseLinesOf } from "../../cargo/crate-lines";
import { manifestEntriesOf, rustMinVerLines } from "../../cargo/crate-lines";
import { resolveCrates, unfetchedCrates } from "../../cargo/crates/crate-set";
import { findCargoProject, type CargoProject } from "../../cargo/crates/project";
import type { Note } from "../../drafting/notes";
import { tableAt, textOf } from "../../loose-data";
import type { Context } from "../context";
import type { Project } from "../python/project";

/** What a Rust extension adds to a package. */
export interface RustPart {
  /** CRATES and GIT_CRATES. */
  readonly lists: readonly string[];
  readonly rustMinVer: readonly string[];
  /** The word of SRC_URI. */
  readonly urls: string;
  readonly licenses: readonly string[];
  readonly distfiles: readonly ManifestEntry[];
  readonly notes: readonly Note[];
}

/** Crates that cannot be had are left as a TODO, as a mirror of PyPI may be all that can be reached. */
export async function rustPartOf(
  { workspace, repository, job }: Context,
  { tree, pyproject }: Project,
): Promise<RustPart> {
  const manifestPath = textOf(tableAt(pyproject, "tool", "maturin")["manifest-path"]);
  const projects: CargoProject[] = [];
  async function resolve() {
    const project = findCargoProject(tree, posix.dirname(posix.normalize(manifestPath ?? "")).replace(/^\.$/, ""));
    if (project) projects.push(project);
    return resolveCrates(openContext(workspace, repository.root, {}, job), projects);
  }
  let hasFailed = false;
  const set = await resolve().catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    hasFailed = true;
    return unfetchedCrates(projects, error.message);
  });
  const eclass = cargoEclassOf(repository);
  return {
    lists: crateListLines(set, eclass),
    rustMinVer: rustMinVerLines(set, eclass),
    urls: eclass.urls,
    licenses: licenseLinesOf(set),
    distfiles: manifestEntriesOf(set, eclass),
    notes: crateNotesOf(set, repository, hasFailed || projects.some(({ lock }) => lock)),
  };
}

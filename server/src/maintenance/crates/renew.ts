import { unlessRefusedSync, UserError } from "../../base/errors";
import type { SourceTree } from "../../distfiles/source-tree";
import type { Context } from "../../upstream/cargo/context";
import { cargoEclassOf } from "../../upstream/cargo/crate-lines";
import { foldersWith } from "../../upstream/cargo/crates/cargo-toml";
import { lockedCratesOf, resolveCrates, type CrateSet } from "../../upstream/cargo/crates/crate-set";
import { labelOf } from "../../upstream/cargo/crates/lockfile";
import { findCargoProject, readCargoProject, type CargoProject } from "../../upstream/cargo/crates/project";
import { crateUseOf, type CrateUse } from "../../upstream/cargo/renew/crate-use";
import type { Target } from "../../upstream/cargo/renew/model";
import { RENEWALS } from "../../upstream/cargo/renew/renewals";
import type { Editing } from "../carry/editing";
import { askWhatIsLeft } from "./left-to-do";

/** A source tree, and the folder in it where the ebuild builds. */
export interface CrateSources {
  readonly tree: SourceTree;
  readonly folder: string;
}

interface Options {
  /** Those that the ebuild's list was made from, if they are others. */
  readonly earlier?: CrateSources | undefined;
  /** The crate tarball is being made, so nothing that CRATES has stays beside it. */
  readonly fillsTarball?: boolean;
  /** The sources are a tree of the user's, not the ebuild's archive. */
  readonly isOwnTree?: boolean;
}

/** Renews CRATES, GIT_CRATES, the crates' licences and RUST_MIN_VER. Undefined when the sources have no Cargo.lock. */
export async function renewCrates(
  context: Context,
  editing: Editing,
  sources: CrateSources,
  { earlier, fillsTarball = false, isOwnTree = false }: Options = {},
): Promise<CrateSet | undefined> {
  const use = crateUseOf(editing.ebuild());
  if (!use) throw new UserError("The ebuild does not inherit cargo.eclass.");
  const before = unlessRefusedSync(() => projectsBehind(use, earlier ?? sources)) ?? [];
  const projects = successorsOf(before, sources);
  if (projects.length === 0) return undefined;

  const set = await resolveCrates(context, projects);
  const supply = supplyOf(use, sources.tree);
  const own = projects.flatMap(({ packages }) => packages);
  const target: Target = {
    set,
    supply,
    eclass: cargoEclassOf(context.repository),
    keeps: ({ name, version }) =>
      own.some((each) => each.name === name && each.version === version) || (supply !== "listed" && !fillsTarball),
  };
  let dropsLicense = false;
  for (const renew of RENEWALS) {
    const renewal = renew(editing.ebuild(), target);
    if (renewal && editing.edit(renewal.edits, renewal)) dropsLicense ||= renewal.dropsLicense ?? false;
  }
  askWhatIsLeft(editing, target, {
    listed: use.listed,
    locked: earlier ? lockedCratesOf(before) : [],
    dropsLicense,
    isOwnTree,
  });
  return set;
}

/** The locked projects in the same folders as `before`, or else the one at S. */
function successorsOf(before: readonly CargoProject[], { tree, folder }: CrateSources): CargoProject[] {
  const locked = (project: CargoProject | undefined) => (project?.lock ? [project] : []);
  const same = before.flatMap((project) => locked(readCargoProject(tree, project.folder)));
  return same.length > 0 && same.length === before.length ? same : locked(findCargoProject(tree, folder));
}

function supplyOf({ listed, tarball, hasBundle }: CrateUse, { paths }: SourceTree): Target["supply"] {
  if (tarball !== undefined) return "packed";
  const isVendored = hasBundle || paths.some((path) => path.endsWith("/.cargo-checksum.json"));
  return isVendored && listed.length === 0 ? "vendored" : "listed";
}

/** The project at S, and any other whose crates CRATES has too, as when a plugin has a lock of its own. */
function projectsBehind({ listed }: CrateUse, { tree, folder }: CrateSources): CargoProject[] {
  const labelsOf = (project: CargoProject) =>
    lockedCratesOf([project])
      .filter(({ kind }) => kind === "registry")
      .map(labelOf);
  const main = findCargoProject(tree, folder);
  if (!main?.lock) return [];
  const all = new Set(listed.map(labelOf));
  const unexplained = new Set(all);
  const projects = [main];
  for (const label of labelsOf(main)) unexplained.delete(label);
  for (const other of foldersWith(tree, "Cargo.lock")) {
    if (unexplained.size === 0) break;
    const project = other === main.lockFolder ? undefined : unlessRefusedSync(() => readCargoProject(tree, other));
    const labels = project ? labelsOf(project) : [];
    if (!project || !labels.every((label) => all.has(label)) || !labels.some((label) => unexplained.has(label)))
      continue;
    projects.push(project);
    for (const label of labels) unexplained.delete(label);
  }
  const isMainUsed = projects.length === 1 || labelsOf(main).every((label) => all.has(label));
  return isMainUsed ? projects : projects.slice(1);
}

import { unlessRefused, UserError } from "../../base/errors";
import type { SourceTree } from "../../distfiles/source-tree";
import type { Context } from "../../upstream/cargo/context";
import { cargoEclassOf, eclassNotes } from "../../upstream/cargo/crate-lines";
import { foldersWith } from "../../upstream/cargo/crates/cargo-toml";
import { lockedCratesOf, resolveCrates, type CrateSet } from "../../upstream/cargo/crates/crate-set";
import { labelOf } from "../../upstream/cargo/crates/lockfile";
import { findCargoProject, readCargoProject, type CargoProject } from "../../upstream/cargo/crates/project";
import { crateUseOf, RENEWALS, type CrateUse, type Target } from "../../upstream/cargo/renewals";
import type { Editing } from "../carry/editing";
import { knownDistfilesOf } from "../carry/release";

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
}

/** Renews CRATES, GIT_CRATES, the crates' licences and RUST_MIN_VER. Undefined when the sources have no Cargo.lock. */
export async function renewCrates(
  context: Context,
  editing: Editing,
  sources: CrateSources,
  { earlier, fillsTarball = false }: Options = {},
): Promise<CrateSet | undefined> {
  const use = crateUseOf(editing.ebuild());
  if (!use) throw new UserError("The ebuild does not inherit cargo.eclass.");
  const before = await unlessRefused(projectsBehind(use, earlier ?? sources));
  const moved = (before ?? [])
    .flatMap(({ folder }) => readCargoProject(sources.tree, folder) ?? [])
    .filter(({ lock }) => lock);
  const projects =
    moved.length > 0 && moved.length === before?.length ? moved : [findCargoProject(sources.tree, sources.folder)];
  const locked = projects.flatMap((project) => (project?.lock ? project : []));
  if (locked.length === 0) return undefined;

  const set = await resolveCrates(context, locked);
  const eclass = cargoEclassOf(context.repository);
  const supply = supplyOf(use, sources.tree);
  const own = new Set(
    locked.flatMap(({ packages }) => packages.map(({ name, version = "" }) => labelOf({ name, version }))),
  );
  const keeps: Target["keeps"] = (crate) => own.has(labelOf(crate)) || (supply !== "listed" && !fillsTarball);
  let dropsLicense = false;
  for (const renew of RENEWALS) {
    const renewal = renew(editing.ebuild(), { set, eclass, supply, keeps });
    if (renewal && editing.edit(renewal.edits, renewal)) dropsLicense ||= renewal.dropsLicense ?? false;
  }

  const oldCrates = earlier && before ? lockedCratesOf(before) : [];
  const known = new Set([...use.listed, ...oldCrates].map(({ name }) => name));
  // The maintainer has dealt with the licences of the crates that were there, unless that is just what was taken away.
  const notes = set.notes.filter(
    ({ place, crates }) => place === "CRATES" || dropsLicense || crates.some((name) => !known.has(name)),
  );
  for (const { message, place } of [...notes, ...eclassNotes(set, eclass)]) editing.ask(`Crates: ${message}.`, place);
  if (supply !== "listed") return set;
  const accounted = new Set([...oldCrates, ...set.crates.map(({ crate }) => crate)].map(labelOf));
  const [extra, ...more] =
    oldCrates.length > 0 ? use.listed.filter((crate) => !accounted.has(labelOf(crate)) && !keeps(crate)) : [];
  if (extra) {
    const others = more.length > 0 ? ` and ${more.length} more` : "";
    editing.ask(
      `CRATES had ${labelOf(extra)}${others}, which the old Cargo.lock did not list. Add again what a patch still needs.`,
      "CRATES",
    );
  }
  const fetched = knownDistfilesOf(editing.ebuild());
  if (
    fetched.length > 0 &&
    set.crates.length > 0 &&
    !set.crates.some(({ file }) => fetched.some(({ name }) => name === file.name))
  ) {
    editing.ask(`SRC_URI does not fetch the crates. Add ${eclass.urls} to it.`, "SRC_URI");
  }
  return set;
}

function supplyOf({ listed, tarball, hasBundle }: CrateUse, { paths }: SourceTree): Target["supply"] {
  if (tarball !== undefined) return "packed";
  const isVendored = hasBundle || paths.some((path) => path.endsWith("/.cargo-checksum.json"));
  return isVendored && listed.length === 0 ? "vendored" : "listed";
}

/** The project at S, and any other whose crates CRATES has too, as when a plugin has a lock of its own. */
async function projectsBehind({ listed }: CrateUse, { tree, folder }: CrateSources): Promise<CargoProject[]> {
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
    const project =
      other === main.lockFolder ? undefined : await unlessRefused((async () => readCargoProject(tree, other))());
    const labels = project ? labelsOf(project) : [];
    if (!project || !labels.every((label) => all.has(label)) || !labels.some((label) => unexplained.has(label)))
      continue;
    projects.push(project);
    for (const label of labels) unexplained.delete(label);
  }
  const isMainUsed = projects.length === 1 || labelsOf(main).every((label) => all.has(label));
  return isMainUsed ? projects : projects.slice(1);
}

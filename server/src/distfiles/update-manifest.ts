import { isDeepStrictEqual } from "node:util";
import { UserError } from "../base/errors";
import { isInside, joinPath, relativePath } from "../base/paths";
import { PLAIN_UTF8 } from "../base/source-file";
import { digestOf } from "../repository/digests";
import { formatManifest, parseManifest, soundEntriesOf, type Digest } from "../repository/manifest";
import type { Workspace } from "../repository/workspace";
import type { FileChange, Job, Plan } from "../changes/plan";
import { distfileEntries, type DistfileOptions } from "./distfile-entries";
import { distfilesOf } from "./distfiles";
import {
  bytesOf,
  ebuildsIn,
  isUnsaved,
  listedFiles,
  requireRepository,
  type PackageFolder,
} from "../changes/package-folder";

export interface ManifestOptions extends DistfileOptions {
  /** Changes that are planned but not yet made, which the Manifest must describe. */
  readonly pending?: readonly FileChange[];
  /** A distfile that differs from its entry is a warning, instead of a refusal. */
  readonly acceptsChanged?: boolean | undefined;
}

/** The Manifest of the package in `directory`, as Portage would write it. Downloads the distfiles that it lacks. */
export async function planManifest(
  workspace: Workspace,
  directory: string,
  options: ManifestOptions,
  job: Job,
): Promise<Plan> {
  const repository = requireRepository(workspace, directory);
  const { layout } = repository;
  const title = `Update the Manifest of ${relativePath(repository.root, directory)}`;
  if (!layout.usesManifests) return { title, changes: [], warnings: ["layout.conf says use-manifests = false."] };
  const folder: PackageFolder = { workspace, directory, pending: options.pending ?? [] };
  const path = joinPath(directory, "Manifest");
  const source = workspace.readSource(path);
  if (!source && workspace.host.files.stat(path)) throw new UserError(`Cannot read ${path}.`);
  const before = source?.text;
  const oldEntries = options.recomputes ? parseManifest(before ?? "").entries : soundEntriesOf(before);
  const recorded = new Map(oldEntries.filter(({ kind }) => kind === "DIST").map((entry) => [entry.name, entry]));

  const distfiles = distfilesOf(workspace, ebuildsIn(folder));
  const entries = await distfileEntries(workspace, repository, distfiles, recorded, options, job);
  const changed = entries.filter((entry) => !agrees(entry, recorded.get(entry.name))).map(({ name }) => name);
  const warnings = changed.map((name) => `${name} is not the file that the Manifest recorded under that name.`);
  if (changed.length > 0 && !options.acceptsChanged) {
    throw new UserError(`${warnings.join(" ")} If upstream has replaced it, use --force.`);
  }
  for (const { kind, name, path: file } of layout.thinManifests ? [] : listedFiles(folder)) {
    entries.push({ kind, name, ...(await digestOf([bytesOf(folder, file)], layout.manifestHashes)) });
  }
  for (const open of workspace.openDocuments()) {
    if (!isInside(directory, open.path) || open.path === path || !isUnsaved(workspace, open)) continue;
    warnings.push(`The Manifest takes in the unsaved changes of ${relativePath(directory, open.path)}.`);
  }
  const after = entries.length > 0 ? formatManifest(entries) : undefined;
  const isClean = !source || isDeepStrictEqual(source.encoding, PLAIN_UTF8);
  return { title, changes: before === after && isClean ? [] : [{ path, before, after, savesClean: true }], warnings };
}

/** `plan`, with the Manifest that the package in `directory` needs after it. */
export async function withManifest(
  workspace: Workspace,
  plan: Plan,
  directory: string,
  options: ManifestOptions,
  job: Job,
): Promise<Plan> {
  const { changes, warnings } = await planManifest(workspace, directory, { ...options, pending: plan.changes }, job);
  return { ...plan, changes: [...plan.changes, ...changes], warnings: [...plan.warnings, ...warnings] };
}

function agrees({ size, hashes }: Digest, recorded: Digest | undefined): boolean {
  const isSame = ([name, value]: [string, string]) => (recorded?.hashes[name] ?? value) === value;
  return !recorded || (size === recorded.size && Object.entries(hashes).every(isSame));
}

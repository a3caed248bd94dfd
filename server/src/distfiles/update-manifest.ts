import { UserError } from "../base/errors";
import { groupBy } from "../base/lists";
import { parentOf, relativePath } from "../base/paths";
import { firstFew } from "../base/text";
import type { Workspace } from "../repository/workspace";
import { ebuildsIn, requireRepository, type PackageFolder } from "../changes/package-folder";
import { joinPlans, mergeChanges, type FileChange, type Job, type Plan } from "../changes/plan";
import { buildManifest, type DistEntries } from "./build-manifest";
import { distfileEntries, type DistfileEntry, type DistfileOptions } from "./distfile-entries";
import { distfilesOf } from "./distfiles";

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
  const title = `Update the Manifest of ${relativePath(repository.root, directory)}`;
  const folder: PackageFolder = { workspace, directory, pending: options.pending ?? [] };
  const notes: string[] = [];
  const distEntries: DistEntries = async (recorded) => {
    const distfiles = distfilesOf(workspace, ebuildsIn(folder));
    const entries = await distfileEntries(workspace, repository, distfiles, recorded, options, job);
    // A new version is no reason to doubt the files of the old ones.
    notes.push(...notesOnLocalFiles(entries.filter(({ name }) => folder.pending.length === 0 || !recorded.has(name))));
    return entries;
  };
  const built = await buildManifest(folder, distEntries, { dropsMalformedLines: options.recomputes });
  if (!built) return { title, changes: [], warnings: ["layout.conf says use-manifests = false."] };
  const changed = built.changedDistfiles.map(
    (name) => `${name} is not the file that the Manifest recorded under that name.`,
  );
  if (changed.length > 0 && !options.acceptsChanged) {
    throw new UserError(`${changed.join(" ")} If upstream has replaced it, use --force.`);
  }
  return {
    title,
    changes: built.isUpToDate ? [] : [built.change],
    warnings: [...changed, ...notes, ...built.warnings],
  };
}

/** `plan`, with the Manifest that the package in `directory` needs after it. */
export async function withManifest(
  workspace: Workspace,
  plan: Plan,
  directory: string,
  options: ManifestOptions,
  job: Job,
): Promise<Plan> {
  const pending = mergeChanges([...(options.pending ?? []), ...plan.changes]);
  return joinPlans(plan, await planManifest(workspace, directory, { ...options, pending }, job));
}

function notesOnLocalFiles(entries: readonly DistfileEntry[]): string[] {
  const local = entries.flatMap(({ name, localPath, failure }) => (localPath ? { name, localPath, failure } : []));
  const unasked = local.filter(({ failure }) => failure === undefined);
  return [
    ...local.flatMap(({ localPath, failure }) => (failure ? `${failure} The local file ${localPath} was used.` : [])),
    ...[...groupBy(unasked, ({ localPath }) => parentOf(localPath))].map(([folder, files]) => {
      const names = firstFew(files.map(({ name }) => name).sort(), 1);
      const [subject, verb] = files.length > 1 ? [`files ${names}`, "were"] : [`file ${names}`, "was"];
      return `The local ${subject} in ${folder} ${verb} used. \`ebuildkit manifest --force\` downloads again.`;
    }),
  ];
}

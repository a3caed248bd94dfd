import { bumpOriginAt, nextRevisionOf, planBump } from "../../maintenance/bump";
import { planNewEclass } from "../../maintenance/new-eclass";
import { planNewOverlay, type NewOverlay } from "../../maintenance/new-overlay";
import { planNewPackage, type NewPackage } from "../../maintenance/new-package";
import { packageFoldersAt } from "../../changes/package-folder";
import { TO_FILL } from "../../maintenance/scaffold";
import { planManifest, withManifest } from "../../distfiles/update-manifest";
import { newerPypiVersions, pypiProjectOf, withRequirementChanges } from "../../upstream/pypi/updates";
import { UserError } from "../../base/errors";
import { parentOf, relativePath } from "../../base/paths";
import type { CommandContext } from "../command-context";
import { carryOut } from "../plans";

interface Options {
  readonly pretend?: boolean;
  readonly distdir?: string;
}

interface BumpFlags extends Options {
  readonly revision?: boolean;
  readonly newest?: boolean;
  readonly rename?: boolean;
  readonly keepKeywords?: boolean;
  readonly manifest: boolean;
}

export async function newOverlay(context: CommandContext, dir: string, options: Options & NewOverlay): Promise<void> {
  const directory = context.resolve(dir);
  // It is no repository yet, and its links must not lead out of it either.
  context.workspace.configure({ folders: [directory] });
  carryOut(context, planNewOverlay(context.workspace, { ...options, directory }), options.pretend);
}

export async function newPackage(
  context: CommandContext,
  text: string,
  version: string,
  options: Options & NewPackage,
): Promise<void> {
  const [, category, name = ""] = /^([^/]*)\/(.*)$/.exec(text) ?? [];
  if (category === undefined) throw new UserError(`${text} has no category: write category/name.`);
  const overlay = context.resolve(options.overlay);
  carryOut(
    context,
    planNewPackage(context.workspace, { ...options, overlay, category, name, version }),
    options.pretend,
  );
  if (!options.pretend) context.tell(`Fill in any ${TO_FILL}, then run: ebuildkit manifest ${text}`);
}

export async function newEclass(
  context: CommandContext,
  name: string,
  options: Options & { overlay: string; description?: string },
): Promise<void> {
  const overlay = context.resolve(options.overlay);
  carryOut(context, planNewEclass(context.workspace, { ...options, overlay, name }), options.pretend);
}

export async function bump(
  context: CommandContext,
  path: string,
  version: string | undefined,
  flags: BumpFlags,
): Promise<void> {
  const { workspace, job } = context;
  const origin = bumpOriginAt(workspace, existing(context, path));
  const options = { renames: flags.rename, keepsKeywords: flags.keepKeywords };
  const target = version ?? (flags.newest ? await newestRelease(context, origin.source.path) : nextRevisionOf(origin));
  const bumped = planBump(workspace, origin, target, options);
  if (!flags.manifest) return carryOut(context, bumped, flags.pretend);
  const plan = await withRequirementChanges(workspace, bumped, origin.source.path, target, job);
  const distdir = flags.distdir && context.resolve(flags.distdir);
  const whole = await withManifest(workspace, plan, parentOf(origin.source.path), { distdir }, job).catch((error) => {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`${error.message}\nNothing was changed. --no-manifest bumps without the Manifest.`);
  });
  carryOut(context, whole, flags.pretend);
}

async function newestRelease({ workspace, job }: CommandContext, path: string): Promise<string> {
  const project = pypiProjectOf(workspace, path);
  if (!project) throw new UserError(`${path} inherits no pypi.eclass and has no pypi remote-id. Name the version.`);
  const newest = (await newerPypiVersions(workspace, path, job)).find(({ isPreRelease }) => !isPreRelease);
  if (!newest) throw new UserError(`${project} has no newer final release.`);
  return newest.pv;
}

/** A package that fails costs only itself. */
export async function updateManifests(
  context: CommandContext,
  paths: string[],
  flags: Options & { force?: boolean },
): Promise<void> {
  const { workspace, job } = context;
  const distdir = flags.distdir && context.resolve(flags.distdir);
  const options = { distdir, recomputes: flags.force, acceptsChanged: flags.force };
  for (const directory of new Set(paths.flatMap((path) => packageFoldersAt(workspace, existing(context, path))))) {
    try {
      carryOut(context, await planManifest(workspace, directory, options, job), flags.pretend);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      context.tell(`${relativePath(parentOf(parentOf(directory)), directory)}: ${error.message}`);
      context.markFailed();
    }
  }
}

function existing(context: CommandContext, path: string): string {
  if (!context.workspace.host.files.stat(context.resolve(path)))
    throw new UserError(`${path}: no such file or folder.`);
  return context.resolve(path);
}

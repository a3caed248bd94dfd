import type { BumpRequest } from "../../maintenance/bump";
import { planBumps } from "../../maintenance/bump-many";
import { makeDependencyTarball, type TarballRequest } from "../../maintenance/go/dependency-tarball";
import { planNewGoPackage } from "../../maintenance/go/new-go-package";
import { requireVersion } from "../../maintenance/input";
import { planKeywords } from "../../maintenance/keywords/plan";
import { planMove } from "../../maintenance/move/move-package";
import { planDropVersion } from "../../maintenance/removal/drop-version";
import { planMask } from "../../maintenance/removal/mask-package";
import { planNewEclass } from "../../maintenance/new-eclass";
import { planNewOverlay, type NewOverlay } from "../../maintenance/new-overlay";
import { planNewPackage, type NewPackage } from "../../maintenance/new-package";
import { packageFoldersAt } from "../../changes/package-folder";
import { TO_FILL } from "../../maintenance/scaffold";
import { planManifest } from "../../distfiles/update-manifest";
import { reasonOf, UserError } from "../../base/errors";
import { parentOf, relativePath } from "../../base/paths";
import { parseVersion } from "../../pms/version";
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
  options: Options & NewPackage & { download: boolean },
): Promise<void> {
  const [, category, name = ""] = /^([^/]*)\/(.*)$/.exec(text) ?? [];
  if (category === undefined) throw new UserError(`${text} has no category: write category/name.`);
  const overlay = context.resolve(options.overlay);
  const { workspace, job } = context;
  const wanted = { ...options, overlay, category, name, version };
  const distdir = options.distdir && context.resolve(options.distdir);
  const plan = await (wanted.buildSystem === "go" && options.download
    ? planNewGoPackage(workspace, wanted, { distdir }, job)
    : planNewPackage(workspace, wanted));
  carryOut(context, plan, options.pretend);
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
  second: string | undefined,
  more: string[],
  flags: BumpFlags,
): Promise<void> {
  const requests = bumpTargets(path, second === undefined ? [] : [second, ...more], flags).map((each): BumpRequest => ({
    path: context.existing(each.path),
    target: each.target,
    renames: flags.rename,
    keepsKeywords: flags.keepKeywords,
    manifest: flags.manifest ? { distdir: flags.distdir && context.resolve(flags.distdir) } : undefined,
  }));
  const { plan, failures } = await planBumps(context.workspace, requests, context.job, {
    withoutManifest: "Nothing was changed in the package. --no-manifest bumps without the Manifest.",
  });
  carryOut(context, { ...plan, failures }, flags.pretend);
}

/** A version is that of the paths before it. */
function bumpTargets(first: string, others: string[], flags: BumpFlags): Pick<BumpRequest, "path" | "target">[] {
  if (flags.newest || flags.revision) {
    return [first, ...others].map((path) => ({ path, target: flags.newest ? "newest" : "revision" }));
  }
  const targets: Pick<BumpRequest, "path" | "target">[] = [];
  const paths = [first];
  for (const [index, word] of others.entries()) {
    if (!parseVersion(word) && index < others.length - 1) paths.push(word);
    else if (paths.length === 0) throw new UserError(`${word} is left over: give each path with a version after it.`);
    else targets.push(...paths.splice(0).map((path) => ({ path, target: { version: requireVersion(word).text } })));
  }
  return targets;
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
  for (const directory of new Set(paths.flatMap((path) => packageFoldersAt(workspace, context.existing(path))))) {
    const name = relativePath(parentOf(parentOf(directory)), directory);
    try {
      const plan = await planManifest(workspace, directory, options, job);
      carryOut(context, plan, flags.pretend);
      if (plan.changes.length === 0) context.tell(`${name}: The Manifest needs no change.`);
    } catch (error) {
      context.tell(`${name}: ${reasonOf(error)}`);
      context.markFailed();
    }
  }
}

export async function goDependencies(
  context: CommandContext,
  path: string,
  version: string | undefined,
  flags: Pick<TarballRequest, "distdir" | "output" | "force">,
): Promise<void> {
  const [distdir, output] = [flags.distdir, flags.output].map((each) => each && context.resolve(each));
  const request = { path: context.existing(path), version, distdir, output, force: flags.force };
  const made = await makeDependencyTarball(context.workspace, request, context.job);
  context.print(`created ${made.path}\n`);
  for (const note of made.notes) context.tell(`note: ${note}`);
}

export async function changeKeywords(
  context: CommandContext,
  path: string,
  keywords: string[],
  flags: Options,
): Promise<void> {
  const plan = await planKeywords(context, context.existing(path), keywords);
  carryOut(context, plan, flags.pretend);
  if (plan.changes.length === 0) context.tell("The keywords need no change.");
}

export async function move(context: CommandContext, path: string, to: string, flags: Options): Promise<void> {
  carryOut(context, await planMove(context, context.existing(path), to), flags.pretend);
}

export async function mask(
  context: CommandContext,
  path: string,
  flags: Options & { reason: string; lastRites?: boolean; bug?: string[] },
): Promise<void> {
  const options = { reason: flags.reason, isLastRites: flags.lastRites, bugs: flags.bug };
  carryOut(context, await planMask(context, context.existing(path), options), flags.pretend);
}

export async function drop(context: CommandContext, path: string, flags: Options): Promise<void> {
  carryOut(context, await planDropVersion(context, context.existing(path)), flags.pretend);
}

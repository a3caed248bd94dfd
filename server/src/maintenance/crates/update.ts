import { createAnalysis } from "../../analysis/analyse";
import { reasonOf, UserError } from "../../base/errors";
import { baseName, joinPath, parentOf } from "../../base/paths";
import { withFollowUps, withNotes, type Job, type Plan } from "../../changes/plan";
import { digestOfFile } from "../../distfiles/distfile-entries";
import { isDistfileName } from "../../distfiles/distfiles";
import { openDistfileStore } from "../../distfiles/store";
import { compressorFor, writeTarball } from "../../distfiles/tarball";
import { withManifest } from "../../distfiles/update-manifest";
import { cpvOf } from "../../pms/identity";
import { isLive } from "../../pms/version";
import type { Digest } from "../../repository/manifest";
import type { Workspace } from "../../repository/workspace";
import { openContext, type Context, type CrateOptions } from "../../upstream/cargo/context";
import type { CrateSet } from "../../upstream/cargo/crates/crate-set";
import { crateUseOf } from "../../upstream/cargo/renew/crate-use";
import { openLocalTree } from "../../upstream/cargo/sources";
import { crateTarballEntries } from "../../upstream/cargo/tarball";
import { bumpOriginAt } from "../bumped-ebuild";
import { crateSourcesOf } from "../carry/crates";
import { openDownloads } from "../carry/downloads";
import { startEditing } from "../carry/editing";
import { openRelease } from "../carry/release";
import { renewCrates } from "./renew";

export interface CratesRequest extends CrateOptions {
  /** An ebuild, or a package for its newest release. */
  readonly path: string;
  /** A source tree to read Cargo.lock in, instead of the ebuild's archive. */
  readonly source?: string | undefined;
  /** Also make the crate tarball that SRC_URI names, among the distfiles. */
  readonly makesTarball?: boolean | undefined;
  /** Replace a tarball that is there. */
  readonly force?: boolean | undefined;
}

export interface CratesPlan extends Plan {
  /** Why the plan lacks the Manifest. A warning says so too. */
  readonly manifestFailure?: string;
}

/** The ebuild with the crates of its Cargo.lock, and the Manifest for it. */
export async function planCrateUpdate(workspace: Workspace, request: CratesRequest, job: Job): Promise<CratesPlan> {
  const origin = bumpOriginAt(workspace, request.path);
  const { path, text } = origin.source;
  const context = openContext(workspace, path, request, job);
  const editing = startEditing(createAnalysis(workspace, origin.source));
  const use = crateUseOf(editing.ebuild());
  if (!use) throw new UserError(`${baseName(path)} does not inherit cargo.eclass.`);
  if (isLive(origin.version))
    throw new UserError(`${baseName(path)} is a live ebuild, for which Cargo fetches the crates.`);
  const tarball = request.makesTarball ? tarballPathOf(context, use.tarball, request) : undefined;

  const downloads = openDownloads(workspace, path, request, job);
  let unread = "SRC_URI has no archive that can be read.";
  const onUnread = (_: string, reason: string): void => void (unread = reason);
  const release = openRelease(editing.ebuild, "old", { index: undefined, downloads, job, onUnread });
  const sources =
    request.source === undefined
      ? crateSourcesOf(await release.sources())
      : openLocalTree(workspace.host.files, request.source);
  if (!sources) throw new UserError(`${unread} With --source, a source tree is read instead.`);
  for (const name of downloads.replaced)
    editing.ask(`The crates are from another ${name} than the Manifest recorded.`, "SRC_URI");
  const set = await renewCrates(context, editing, sources, {
    fillsTarball: tarball !== undefined,
    isOwnTree: request.source !== undefined,
  });
  if (!set)
    throw new UserError("The sources have no Cargo.lock. Make one in a source tree, and name that with --source.");
  for (const { file } of set.crates) downloads.record(file.name, file.digest);
  if (tarball !== undefined) {
    downloads.record(baseName(tarball), await makeTarball(context, set, tarball));
    editing.note(`Made ${tarball}. Upload it to where SRC_URI expects it.`);
  }

  const after = editing.ebuild().source.text;
  const changes = after === text ? [] : [{ path, before: text, after }];
  const edited = { title: `Update the crates of ${cpvOf(origin)}`, changes, warnings: [] };
  const plan = withFollowUps(withNotes(edited, editing.notes()), editing.followUps());
  const options = { distdir: request.distdir, outcomes: downloads.outcomes, acceptsChanged: tarball !== undefined };
  try {
    const whole = await withManifest(workspace, plan, parentOf(path), options, job);
    return whole.changes.length > 0 ? whole : plan;
  } catch (error) {
    const manifestFailure = reasonOf(error);
    const message = `The Manifest is not updated. ${manifestFailure}`;
    return { ...withFollowUps(plan, [{ message, path, at: "SRC_URI" }]), manifestFailure };
  }
}

function tarballPathOf({ workspace, distdir }: Context, name: string | undefined, { force }: CratesRequest): string {
  if (name === undefined || !isDistfileName(name)) {
    throw new UserError("SRC_URI names no crate tarball. Add the URL at which you will host ${P}-crates.tar.xz.");
  }
  compressorFor(name);
  const path = joinPath(openDistfileStore(workspace, distdir).writableFolder(), name);
  if (!force && workspace.host.files.stat(path))
    throw new UserError(`${path} exists. Remove it first, or use --force.`);
  return path;
}

async function makeTarball(context: Context, { crates }: CrateSet, path: string): Promise<Digest> {
  await writeTarball(context.workspace.host, path, crateTarballEntries(context, crates), context.job);
  return digestOfFile(context.workspace.host.files, path, context.repository.layout.manifestHashes, context.job);
}

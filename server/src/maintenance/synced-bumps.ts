import { reasonOf, UserError } from "../base/errors";
import { baseName, joinPath, parentOf } from "../base/paths";
import { requireRepository } from "../changes/package-folder";
import { joinPlans, mergeChanges, type FileChange, type Job } from "../changes/plan";
import { cpvOf, identityFromPath } from "../pms/identity";
import { compareVersions, isLive } from "../pms/version";
import { parseManifest } from "../repository/manifest";
import type { Workspace } from "../repository/workspace";
import type { DraftPlan, UpstreamProject } from "../upstream/upstream";
import { planBump, type Bump } from "./bump";
import { withNamedWarnings } from "./bump-many";

/** A package that the repository has is bumped instead of drafted, so that it keeps what its maintainer wrote. */
export async function withBumps(
  workspace: Workspace,
  draft: DraftPlan,
  projectOf: (ebuildPath: string) => UpstreamProject,
  job: Job,
): Promise<DraftPlan> {
  const wanted = draft.changes.flatMap((change) => bumpFor(workspace, change) ?? []);
  const folders = wanted.map(({ path }) => parentOf(path));
  const isOfBump = (path: string) => wanted.some((bump) => bump.path === path);
  const isMaintainers = ({ path, before }: FileChange) =>
    folders.includes(parentOf(path)) &&
    (baseName(path) === "Manifest" || (baseName(path) === "metadata.xml" && before !== undefined));
  const kept = draft.changes.filter((change) => !isOfBump(change.path) && !isMaintainers(change));
  const outdated = (draft.followUps ?? []).filter(({ path }) => isOfBump(path));
  let plan: DraftPlan = {
    ...draft,
    changes: kept,
    warnings: draft.warnings.filter((warning) => !outdated.some(({ message }) => message === warning)),
    followUps: draft.followUps?.filter((followUp) => !outdated.includes(followUp)),
  };
  for (const { path, origin, version, cpv } of wanted) {
    // Each bump sees the versions that the others will add.
    const others = draft.changes.filter((change) => isOfBump(change.path) && parentOf(change.path) !== parentOf(path));
    const manifest = { pending: mergeChanges([...others, ...plan.changes]) };
    try {
      const request = { path: origin, target: { version }, manifest, project: projectOf(origin) };
      const bump = await planBump(workspace, request, job);
      const drafted = () => draftedManifest(workspace, draft, origin, path);
      const joined = joinPlans(plan, withNamedWarnings(completed(bump, drafted)));
      plan = { ...joined, changes: mergeChanges(joined.changes) };
    } catch (error) {
      const open = plan.open === path ? undefined : plan.open;
      plan = { ...plan, open, failures: [...plan.failures, `${cpv} is left out. ${reasonOf(error)}`] };
    }
  }
  return plan;
}

/** A bump whose Manifest could not be made takes the `drafted` one, or else fails. */
function completed(bump: Bump, drafted: () => FileChange | undefined): Bump {
  const { plan, cpv, manifestFailure } = bump;
  if (manifestFailure === undefined) return bump;
  const manifest = drafted();
  if (!manifest) throw new UserError(manifestFailure);
  const [warnings, followUps] = [plan.warnings.slice(1), plan.followUps?.slice(1)];
  return { cpv, plan: { ...plan, changes: [...plan.changes, manifest], warnings, followUps } };
}

/** Without the master's eclasses SRC_URI is unknown. The draft's Manifest will do if it follows the old version's. */
function draftedManifest(workspace: Workspace, draft: DraftPlan, origin: string, path: string): FileChange | undefined {
  const manifest = draft.changes.find((change) => change.path === joinPath(parentOf(path), "Manifest"));
  const { missingMasters, layout } = requireRepository(workspace, path);
  // A thick one records the drafted ebuild.
  if (!manifest || missingMasters.length === 0 || !layout.thinManifests) return undefined;
  const [from = "", to = ""] = [origin, path].map((each) => identityFromPath(each)?.version.base);
  const [before = [], after = []] = [manifest.before, manifest.after].map((text = "") =>
    parseManifest(text).entries.flatMap(({ kind, name }) => (kind === "DIST" ? name : [])),
  );
  const version = new RegExp(`(?<=[-_v])${from.replaceAll(".", "\\.")}(?!\\.?\\d)`);
  const wanted = before.filter((name) => version.test(name)).map((name) => name.replace(version, to));
  return wanted.length > 0 && wanted.every((name) => after.includes(name)) ? manifest : undefined;
}

/** From the nearest older release, or else the oldest. */
function bumpFor(workspace: Workspace, { path, before }: FileChange) {
  const identity = before === undefined && path.endsWith(".ebuild") ? identityFromPath(path) : undefined;
  if (!identity || isLive(identity.version)) return undefined;
  const releases = requireRepository(workspace, path)
    .own.ebuildsOf(identity.category, identity.name)
    .filter(({ version }) => !isLive(version));
  const origin = releases.findLast(({ version }) => compareVersions(version, identity.version) < 0) ?? releases[0];
  return origin && { path, origin: origin.path, version: identity.version.text, cpv: cpvOf(identity) };
}

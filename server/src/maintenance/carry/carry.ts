import { createAnalysis } from "../../analysis/analyse";
import { reasonOf, unlessRefused } from "../../base/errors";
import { baseName } from "../../base/paths";
import type { SourceFile } from "../../base/source-file";
import { requireRepository } from "../../changes/package-folder";
import type { FileChange, FollowUp, Job } from "../../changes/plan";
import type { DownloadOutcome } from "../../distfiles/distfile-entries";
import { isLive } from "../../pms/version";
import type { Workspace } from "../../repository/workspace";
import { projectsOf } from "../../upstream/lookup";
import type { BumpRequest } from "../bump";
import type { Carrying } from "./carrier";
import { CARRIERS } from "./carriers";
import { openDownloads } from "./downloads";
import { startEditing } from "./editing";
import { fileCopiesOf } from "./file-names";
import { openRelease } from "./release";

export interface Carried {
  readonly ebuild: SourceFile;
  /** Of files in FILESDIR, under the new version's names. */
  readonly copies: readonly FileChange[];
  readonly notes: readonly string[];
  readonly followUps: readonly FollowUp[];
  /** Of the downloads that were made on the way. */
  readonly outcomes: ReadonlyMap<string, DownloadOutcome>;
}

/** `copy`, with what upstream has changed since the release of `origin`. Without a Manifest to make, no server is asked. */
export async function carryChanges(
  workspace: Workspace,
  origin: SourceFile,
  copy: SourceFile,
  { manifest: options, project: given }: Pick<BumpRequest, "manifest" | "project">,
  job: Job,
): Promise<Carried> {
  const before = createAnalysis(workspace, origin);
  const copied = createAnalysis(workspace, copy);
  const [from, to] = [before.identity?.version, copied.identity?.version];
  const isAnotherRelease = from && to && !isLive(from) && !isLive(to) && from.base !== to.base;
  const isOnline = options && isAnotherRelease;
  const repository = requireRepository(workspace, origin.path);
  const recognised = () => (given ? [given] : projectsOf(workspace, origin.path, job).map(({ project }) => project));
  const projects = isOnline ? recognised() : [];
  const index = projects.find(({ archiveOf }) => archiveOf);
  const downloads = isOnline ? openDownloads(workspace, repository, origin.path, options, job) : undefined;
  const notes = new Set<string>();
  const followUps = new Map<string, FollowUp>();
  const ask = (message: string, at?: string): void => void followUps.set(message, { message, path: copy.path, at });
  const note = (message: string): void => void notes.add(message);
  const { ebuild: current, edit } = startEditing(copied, { ask, note });
  const unread = new Map<string, string>();
  const missed = new Set<string>();
  const access = { index, downloads, job, onUnread: (pv: string, reason: string) => void unread.set(pv, reason) };
  const bump: Carrying = {
    workspace,
    repository,
    job,
    projects,
    index,
    downloads,
    pending: options?.pending ?? [],
    old: openRelease(() => before, "old", access),
    fresh: openRelease(current, "fresh", access),
    ask,
    note,
    miss: (subject) => void missed.add(subject),
    edit,
  };
  for (const carry of [tellNotices, ...CARRIERS]) {
    job.signal?.throwIfAborted();
    try {
      await carry(bump);
    } catch (error) {
      ask(`Not all of upstream's changes were compared. ${reasonOf(error)}`);
    }
  }
  for (const name of downloads?.replaced ?? []) {
    notes.add(`${name} was downloaded to compare, and differs from its Manifest entry. The entry is kept.`);
  }
  const subjects = missed.size > 0 ? `Not compared: ${[...missed].join(", ")}.` : "Upstream's changes may be missed.";
  if (unread.size > 0) {
    const reasons = [...unread.values()].filter(Boolean);
    ask([`The sources of ${[...unread.keys()].join(" and ")} were not read.`, subjects, ...reasons].join(" "));
  } else if (isAnotherRelease && missed.size > 0 && current().evaluation.metadata.SRC_URI.words.length > 0) {
    const reason = options
      ? "No archive that can be read was found in SRC_URI"
      : "Without the Manifest, no sources are read";
    notes.add(`${reason}. ${subjects}`);
  }
  const outcomes = downloads?.outcomes ?? new Map<string, DownloadOutcome>();
  const copies = fileCopiesOf(bump);
  if (copies.length > 0) {
    const names = copies.map(({ path }) => baseName(path)).join(", ");
    note(`Each version has its own files in FILESDIR, so the new one gets copies: ${names}.`);
  }
  return { ebuild: current().source, copies, notes: [...notes], followUps: [...followUps.values()], outcomes };
}

async function tellNotices({ projects, ask }: Carrying): Promise<void> {
  for (const project of projects) {
    for (const notice of (await unlessRefused(project.notices?.())) ?? []) ask(notice);
  }
}

import type { Analysis } from "../../analysis/model";
import { reasonOf, unlessRefused } from "../../base/errors";
import { baseName } from "../../base/paths";
import { requireRepository } from "../../changes/package-folder";
import type { FileChange, Job } from "../../changes/plan";
import type { DownloadOutcome } from "../../distfiles/distfile-entries";
import { isLive } from "../../pms/version";
import { projectsOf } from "../../upstream/lookup";
import type { BumpRequest } from "../bump";
import type { Carrying } from "./carrier";
import { CARRIERS } from "./carriers";
import { openDownloads } from "./downloads";
import { startEditing, type Editing } from "./editing";
import { fileCopiesOf } from "./file-names";
import { openRelease } from "./release";

export interface Carried {
  /** With what was edited in the ebuild, and what is left to edit. */
  readonly editing: Editing;
  /** Of files in FILESDIR, under the new version's names. */
  readonly copies: readonly FileChange[];
  /** Of the downloads that were made on the way. */
  readonly outcomes: ReadonlyMap<string, DownloadOutcome> | undefined;
}

/** `copied`, with what upstream has changed since the release `before`. Without a Manifest to make, no server is asked. */
export async function carryChanges(
  before: Analysis,
  copied: Analysis,
  { manifest: options, project: given }: Pick<BumpRequest, "manifest" | "project">,
  job: Job,
): Promise<Carried> {
  const { workspace, source: origin } = before;
  const [from, to] = [before.identity?.version, copied.identity?.version];
  const isAnotherRelease = from && to && !isLive(from) && !isLive(to) && from.base !== to.base;
  const isOnline = options && isAnotherRelease;
  const repository = requireRepository(workspace, origin.path);
  const recognised = () => (given ? [given] : projectsOf(workspace, origin.path, job).map(({ project }) => project));
  const projects = isOnline ? recognised() : [];
  const index = projects.find(({ archiveOf }) => archiveOf);
  const downloads = isOnline ? openDownloads(workspace, origin.path, options, job) : undefined;
  const editing = startEditing(copied);
  const { ebuild: current, ask, note } = editing;
  const unread = new Map<string, string>();
  const missed = new Set<string>();
  const access = { index, downloads, job, onUnread: (pv: string, reason: string) => void unread.set(pv, reason) };
  const bump: Carrying = {
    ...editing,
    workspace,
    repository,
    job,
    projects,
    index,
    downloads,
    pending: options?.pending ?? [],
    old: openRelease(() => before, "old", access),
    fresh: openRelease(current, "fresh", access),
    miss: (subject) => void missed.add(subject),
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
    note(`${name} was downloaded to compare, and differs from its Manifest entry. The entry is kept.`);
  }
  const subjects = missed.size > 0 ? `Not compared: ${[...missed].join(", ")}.` : "Upstream's changes may be missed.";
  if (unread.size > 0) {
    const reasons = [...unread.values()].filter(Boolean);
    ask([`The sources of ${[...unread.keys()].join(" and ")} were not read.`, subjects, ...reasons].join(" "));
  } else if (isAnotherRelease && missed.size > 0 && current().evaluation.metadata.SRC_URI.words.length > 0) {
    const reason = options
      ? "No archive that can be read was found in SRC_URI"
      : "Without the Manifest, no sources are read";
    note(`${reason}. ${subjects}`);
  }
  const copies = fileCopiesOf(bump);
  if (copies.length > 0) {
    const names = copies.map(({ path }) => baseName(path)).join(", ");
    note(`Each version has its own files in FILESDIR, so the new one gets copies: ${names}.`);
  }
  return { editing, copies, outcomes: downloads?.outcomes };
}

async function tellNotices({ projects, ask }: Carrying): Promise<void> {
  for (const project of projects) {
    for (const notice of (await unlessRefused(project.notices?.())) ?? []) ask(notice);
  }
}

import { randomUUID } from "node:crypto";
import { UserError } from "../base/errors";
import type { Host } from "../host/host";
import { baseName, joinPath, parentOf } from "../base/paths";
import { withoutCredentials } from "../base/urls";
import { GENTOO } from "./dialect";
import { GIT_ENVIRONMENT } from "./git/checkout";
import type { IndexJob } from "./indexing";
import { isRepositoryRoot } from "./layout";

const UNFINISHED_PREFIX = ".unfinished-";
/** A younger unfinished clone may be that of another window. */
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;
const MAX_ERROR_LINES = 4;

/** Git's stages, each with the share of the whole that is done at its start and at its end. */
const STAGES: Readonly<Record<string, readonly [number, number]>> = {
  "Receiving objects": [0, 0.7],
  "Resolving deltas": [0.7, 0.8],
  "Updating files": [0.8, 1],
};

export interface MasterClone {
  readonly root: string;
  readonly outcome: "cloned" | "updated" | "current";
}

function cloneRootOf({ cacheDirectory }: Host): string {
  return joinPath(cacheDirectory, "repos", GENTOO.baseRepository);
}

/** Makes a shallow clone of ::gentoo in the cache, or refreshes the one that is there. It appears whole or not at all. */
export async function cloneGentoo(host: Host, url: string, job: IndexJob): Promise<MasterClone> {
  const { files } = host;
  const root = cloneRootOf(host);
  if (files.stat(root)) return refreshGentoo(host, url, job);
  files.makeDirectory(parentOf(root));
  removeAbandonedClones(host, parentOf(root));
  const unfinished = joinPath(parentOf(root), UNFINISHED_PREFIX + randomUUID());
  const options = ["--depth=1", "--no-local", "--no-tags", "--progress", "--config=core.autocrlf=false"];
  try {
    await git(host, `Cannot clone ${withoutCredentials(url)}.`, ["clone", ...options, "--", url, unfinished], job);
    if (!isRepositoryRoot(files, unfinished)) {
      throw new UserError(`${withoutCredentials(url)} is not an ebuild repository, so its clone was removed.`);
    }
    // Another window may have finished first.
    if (!files.stat(root)) files.rename(unfinished, root);
  } finally {
    files.remove(unfinished);
  }
  return { root, outcome: "cloned" };
}

/** Moves the clone to the newest commit at `url`. Refuses rather than lose an edit or a commit that was made in it. */
export async function refreshGentoo(host: Host, url: string, job: IndexJob): Promise<MasterClone> {
  const root = cloneRootOf(host);
  if (!host.files.stat(joinPath(root, ".git"))) {
    throw new UserError(
      host.files.stat(root)
        ? `${root} is not a git clone. Move it away, and clone ::gentoo again.`
        : "There is no clone of ::gentoo to refresh. A master that you located is yours to sync.",
    );
  }
  const failure = `Cannot refresh ${root}.`;
  const inClone = (args: readonly string[], step: Partial<IndexJob> = {}) =>
    git(host, failure, ["-C", root, "--git-dir=.git", ...args], step);
  if ((await inClone(["rev-list", "--count", "HEAD"])) !== "1") {
    throw new UserError(`${failure} It has commits of its own or more history, so update it with git.`);
  }
  try {
    await inClone(["fetch", "--depth=1", "--no-tags", "--progress", "--", url, "HEAD"], job);
  } catch (error) {
    if (job.signal?.aborted) removeUnfinishedFetch(host, joinPath(root, ".git"));
    throw error;
  }
  const [old, newest] = (await inClone(["rev-parse", "HEAD", "FETCH_HEAD"])).split("\n");
  if (old === newest) return { root, outcome: "current" };
  // Not to be cancelled: that would leave some files old and others new.
  await inClone(["reset", "--keep", "FETCH_HEAD"], { progress: job.progress });
  return { root, outcome: "updated" };
}

async function git(host: Host, failure: string, args: readonly string[], job: Partial<IndexJob>): Promise<string> {
  const output: string[] = [];
  const complaints: string[] = [];
  const { status } = await host.processes.run({
    program: "git",
    args,
    directory: parentOf(cloneRootOf(host)),
    environment: GIT_ENVIRONMENT,
    signal: job.signal,
    // Reading by line also gives git a process group, so that a cancellation stops its helpers.
    onLine: (line) => output.push(line),
    onErrorLine(line) {
      const [message, stage = "", percentage] = /^(?:remote: )?([\w ]+): +(\d+)%.*/.exec(line) ?? [];
      const [start, end] = STAGES[stage] ?? [];
      const fraction = start === undefined || !end ? undefined : start + ((end - start) * Number(percentage)) / 100;
      if (message) job.progress?.(message.trim(), fraction);
      else if (!/^(Cloning into|remote: (Enumerating|Total)|$)/.test(line)) complaints.push(line.trim());
    },
  });
  if (status !== 0) throw new UserError(`${failure} Git says: ${complaints.slice(-MAX_ERROR_LINES).join(" ")}`);
  return output.join("\n");
}

function removeAbandonedClones(host: Host, folder: string): void {
  for (const path of pathsStartingWith(host, joinPath(folder, UNFINISHED_PREFIX))) {
    const age = host.now().getTime() - (host.files.stat(path)?.modifiedMs ?? 0);
    if (age > ABANDONED_AFTER_MS) host.files.remove(path);
  }
}

/** A killed git leaves its lock, which would refuse every later fetch. */
function removeUnfinishedFetch(host: Host, gitFolder: string): void {
  for (const prefix of ["shallow.lock", "objects/pack/tmp_"]) {
    for (const path of pathsStartingWith(host, joinPath(gitFolder, prefix))) host.files.remove(path);
  }
}

function pathsStartingWith({ files }: Host, prefix: string): string[] {
  const entries = files.list(parentOf(prefix)).filter(({ name }) => name.startsWith(baseName(prefix)));
  return entries.map(({ name }) => joinPath(parentOf(prefix), name));
}

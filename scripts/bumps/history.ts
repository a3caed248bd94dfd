import { execFileSync } from "node:child_process";
import { posix } from "node:path";
import { identityFromPath } from "../../server/src/pms/identity";
import { compareVersions, isLive } from "../../server/src/pms/version";
import { shuffled } from "../peers/draw";

/** A commit that added one ebuild, for a release newer than all that its package had. */
export interface RealBump {
  readonly commit: string;
  readonly date: Date;
  /** `category/name`. */
  readonly folder: string;
  /** Paths in the repository. `from` is the newest release before the commit. */
  readonly from: string;
  readonly to: string;
  readonly version: string;
}

export function git(repository: string, ...args: string[]): Buffer {
  return execFileSync("git", ["-C", repository, "-c", "protocol.allow=never", ...args], {
    maxBuffer: 2 ** 30,
    stdio: ["ignore", "pipe", "pipe"],
  });
}

export function linesOf(output: Buffer): string[] {
  return output.toString().split("\n").filter(Boolean);
}

/** The first `count` bumps of `range`, in the order of a hash of the seed and the commit. */
export function sampleBumps(repository: string, range: readonly string[], seed: string, count: number): RealBump[] {
  const format = ["--format=%x00%H %aI", "--name-only", "--no-renames", "--diff-filter=A"];
  const commits = git(repository, "log", "--no-merges", ...format, ...range)
    .toString()
    .split("\0")
    .map((record) => record.split("\n"))
    .map(([line = "", ...added]) => ({ line, added }));
  const bumps: RealBump[] = [];
  for (const { line, added } of shuffled(commits, seed, ({ line }) => line)) {
    const [commit = "", date = ""] = line.split(" ");
    const bump = bumpIn(repository, commit, new Date(date), added);
    if (bump && bumps.push(bump) === count) break;
  }
  return bumps;
}

function bumpIn(repository: string, commit: string, date: Date, added: readonly string[]): RealBump | undefined {
  const [fresh, ...others] = releasesAmong(added);
  if (!fresh || others.length > 0) return undefined;
  const folder = posix.dirname(fresh.path);
  const old = releasesAmong(linesOf(git(repository, "ls-tree", "--name-only", `${commit}^`, `${folder}/`))).at(-1);
  if (!old || old.version.base === fresh.version.base || compareVersions(old.version, fresh.version) > 0)
    return undefined;
  return { commit, date, folder, from: old.path, to: fresh.path, version: fresh.version.text };
}

function releasesAmong(paths: readonly string[]) {
  return paths
    .flatMap((path) => {
      const version = path.endsWith(".ebuild") ? identityFromPath(`/${path}`)?.version : undefined;
      return version && !isLive(version) ? { path, version } : [];
    })
    .sort((left, right) => compareVersions(left.version, right.version));
}

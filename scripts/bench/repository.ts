import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { copyForPkgcore, copyRepository, type PkgcoreCopies } from "../peers/pkgcore";
import { describeUsage, duration, inTemporaryFolder, measureProgram, percentile, report, type Usage } from "./measure";
import { afterKeystroke, evenlySpaced, typical, type BenchOptions, type Subject, type TextFile } from "./subject";

const PEER_JOBS = "2";
const SAMPLED_PACKAGES = 15;

/** Every default rule from scratch, against pkgcheck's default scan with all its caches warm. */
export function benchRepository(subject: Subject, options: BenchOptions): Promise<void> {
  return withCopy(subject, async (cwd, folder) => {
    const check = (cache: number) =>
      measureProgram(subject.command("check", "--format", "json", "."), {
        cwd,
        env: { XDG_CACHE_HOME: join(folder, `cache${cache}`) },
      });
    const fresh = reportMedian("Check from scratch", options.runs, check);
    reportMedian("The same again, with nothing changed", options.runs, () => check(0));
    const ebuild = typical(subject.ebuilds, /^DESCRIPTION="/m);
    if (ebuild) {
      reportMedian("The same again, after one ebuild changed", options.runs, (round) => {
        editInCopy(subject, cwd, ebuild, round);
        return check(0);
      });
    }

    const pkgcheck = subject.findPeer("pkgcheck");
    if (!pkgcheck) return;
    const copies = await copyForPkgcore({ ...subject, ...options }, options.peerFolder ?? join(folder, "peer"));
    runPeer(pkgcheck, copies, "cache", "--update", "--repo", copies.root);
    const scan = runPeer(pkgcheck, copies, "scan", "--jobs", PEER_JOBS, "--reporter", "JsonStream");
    if (scan.output === "") throw new Error("pkgcheck reported nothing, so it may have scanned nothing.");
    reportPeer("pkgcheck scan, with warm caches", scan, fresh);
    report("  Ebuilds that only ebuildkit checked", `${copies.leftOut.length} of ${subject.ebuilds.length}`);
  });
}

/** Each is a whole process, on a package that the cache has not seen in this state. */
export function benchOnePackage(subject: Subject): Promise<void> {
  return withCopy(subject, (cwd, folder) => {
    const sample = evenlySpaced(subject.ebuilds, SAMPLED_PACKAGES);
    const git = (...args: string[]) =>
      execFileSync("git", ["-c", "user.name=Benchmark", "-c", "user.email=benchmark@example.org", ...args], { cwd });
    git("init", "--quiet");
    git("add", "--all");
    git("-c", "gc.auto=0", "commit", "--quiet", "--no-verify", "--no-gpg-sign", "--message", "Start");
    const check = (target: string, cache: string, ...flags: string[]) =>
      measureProgram(subject.command("check", "--format", "json", "--fail-on", "never", ...flags, target), {
        cwd,
        env: { XDG_CACHE_HOME: join(folder, cache) },
        maySayNothing: true,
      });
    const rounds = sample.map((ebuild, index) => {
      const name = relative(subject.root, dirname(ebuild.path));
      const fresh = check(name, `cache${index}`);
      check(name, "used");
      editInCopy(subject, cwd, ebuild, 0);
      const uncached = check(name, "used", "--no-cache");
      const edited = check(name, "used");
      editInCopy(subject, cwd, ebuild, 1);
      git("add", "--", name);
      const staged = check("--staged", "used");
      git("reset", "--quiet", "--hard");
      return { fresh, uncached, edited, staged };
    });
    const titles = {
      fresh: "Check of one package, with an empty cache",
      uncached: "With --no-cache, which leaves only V8's code cache",
      edited: "After an edit, with the cache",
      staged: "Check of what is staged, after another edit",
    };
    for (const kind of ["fresh", "uncached", "edited", "staged"] as const) {
      const usages = rounds.map((round) => round[kind]);
      const slowest = Math.max(...usages.map(({ milliseconds }) => milliseconds));
      report(
        titles[kind],
        `${describeUsage(medianOf(usages))}, median of ${usages.length}; at most ${duration(slowest)}`,
      );
    }
  });
}

export function benchMetadata(subject: Subject, options: BenchOptions): Promise<void> {
  return withCopy(subject, async (cwd, folder) => {
    const own = reportMedian("Metadata from scratch", options.runs, (round) =>
      measureProgram(subject.command("metadata", "--json", "."), {
        cwd,
        env: { XDG_CACHE_HOME: join(folder, `cache${round}`) },
      }),
    );
    const pmaint = subject.findPeer("pmaint");
    if (!pmaint) return;
    const copies = await copyForPkgcore(subject, join(folder, "peer"));
    const regen = runPeer(pmaint, copies, "regen", "--force", "--threads", PEER_JOBS, copies.root);
    reportPeer("pmaint regen", regen, own);
  });
}

/** The copy has no md5-cache. */
function withCopy(subject: Subject, use: (copy: string, folder: string) => Promise<void> | void): Promise<void> {
  return inTemporaryFolder((folder) => {
    copyRepository(subject.root, join(folder, "repository"));
    return use(join(folder, "repository"), folder);
  });
}

function editInCopy({ root }: Subject, copy: string, ebuild: TextFile, round: number): void {
  writeFileSync(join(copy, relative(root, ebuild.path)), afterKeystroke(ebuild, round).text);
}

function runPeer(program: string, { root, options, env }: PkgcoreCopies, ...args: string[]): Usage {
  return measureProgram([program, ...options, ...args], { cwd: root, env, maySayNothing: true });
}

function medianOf(usages: readonly Usage[]): Usage {
  const middle = (key: "milliseconds" | "cpuMilliseconds") =>
    percentile(
      usages.map((usage) => usage[key]),
      50,
    );
  return {
    milliseconds: middle("milliseconds"),
    cpuMilliseconds: middle("cpuMilliseconds"),
    output: "",
    peakMegabytes: undefined,
  };
}

function reportMedian(work: string, runs: number, run: (round: number) => Usage): Usage {
  const median = medianOf(Array.from({ length: runs }, (_, round) => run(round)));
  report(work, `${describeUsage(median)}, median of ${runs}`);
  return median;
}

function reportPeer(work: string, peer: Usage, own: Usage): void {
  const times = (key: "milliseconds" | "cpuMilliseconds") => (peer[key] / own[key]).toFixed(1);
  report(
    work,
    `${describeUsage(peer)}: ${times("milliseconds")} times as long, ${times("cpuMilliseconds")} times the CPU`,
  );
}

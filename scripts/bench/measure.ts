import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export async function millisecondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function repeat(count: number, measure: (round: number) => Promise<number>): Promise<number[]> {
  const times: number[] = [];
  for (let round = 0; round < count; round++) times.push(await measure(round));
  return times;
}

export function percentile(values: readonly number[], percent: number): number {
  return values.toSorted((left, right) => left - right)[Math.ceil((values.length * percent) / 100) - 1] ?? NaN;
}

export function duration(milliseconds: number): string {
  return milliseconds >= 1000 ? `${(milliseconds / 1000).toFixed(2)} s` : `${milliseconds.toPrecision(3)} ms`;
}

export function spread(times: readonly number[]): string {
  return `p50 ${duration(percentile(times, 50))}, p95 ${duration(percentile(times, 95))} (${times.length} runs)`;
}

export function report(work: string, result: string): void {
  console.log(`  ${work.padEnd(58)} ${result}`);
}

/** Resident memory, with all threads. */
export function megabytesOf(pid: number | undefined): string {
  return `${Math.round(Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)]).toString()) / 1024)} MB`;
}

export interface Usage {
  readonly milliseconds: number;
  /** User and system time of all its threads and processes. */
  readonly cpuMilliseconds: number;
  readonly output: string;
  /** Only with `REPORTS_MEMORY`. */
  readonly peakMegabytes: number | undefined;
}

export interface RunOptions {
  readonly cwd: string;
  readonly env?: NodeJS.ProcessEnv;
  /** Otherwise a run that prints nothing has done nothing. */
  readonly maySayNothing?: boolean;
}

/** For the environment of a Node program. */
export const REPORTS_MEMORY = { NODE_OPTIONS: `--import=${new URL("report-memory.js", import.meta.url).href}` };

/** Status 1 only means findings. */
export function measureProgram(command: readonly string[], { cwd, env, maySayNothing }: RunOptions): Usage {
  const start = performance.now();
  // Node cannot tell a child's CPU time. The second line of the shell's `times` does.
  const run = spawnSync("bash", ["-c", '"$@"; status=$?; times >&3; exit $status', "bash", ...command], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 29,
  });
  const milliseconds = performance.now() - start;
  const hasFailed = run.status === null || run.status > 1 || /^Traceback /m.test(run.stderr);
  if (hasFailed || (run.stdout === "" && (!maySayNothing || run.status !== 0))) {
    throw new Error(`${command.join(" ")} failed:\n${run.error?.message ?? run.stderr.slice(-2000)}`);
  }
  const usage = run.output[3] ?? "";
  const times = [...usage.matchAll(/(\d+)m(\d+)[.,](\d{3})s/g)].slice(-2);
  const kilobytes = /^peak (\d+)/m.exec(usage)?.[1];
  return {
    milliseconds,
    cpuMilliseconds: times.reduce((sum, [, m, s, ms]) => sum + (Number(m) * 60 + Number(s)) * 1000 + Number(ms), 0),
    output: run.stdout,
    peakMegabytes: kilobytes === undefined ? undefined : Math.round(Number(kilobytes) / 1024),
  };
}

export function describeUsage({ milliseconds, cpuMilliseconds, peakMegabytes }: Usage): string {
  const memory = peakMegabytes === undefined ? "" : `, at most ${peakMegabytes} MB`;
  return `${duration(milliseconds)} (CPU ${duration(cpuMilliseconds)}${memory})`;
}

export async function inTemporaryFolder<Result>(use: (folder: string) => Promise<Result> | Result): Promise<Result> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "ebuildkit-bench-")));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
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

/** A run that prints nothing has done nothing, unless it is known to be silent. Status 1 only means findings. */
export function timeProgram(
  [program, ...args]: readonly [string, ...string[]],
  cwd: string,
  isSilent = false,
): Promise<number> {
  return millisecondsOf(() => {
    const { status, stdout, stderr } = spawnSync(program, args, { cwd, maxBuffer: 1 << 30 });
    if (status === null || status > 1 || (!isSilent && stdout.length === 0)) {
      throw new Error(`${program} ${args.join(" ")} failed:\n${stderr.toString().slice(-2000)}`);
    }
  });
}

export async function inTemporaryFolder(use: (folder: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "ebuildkit-bench-"));
  try {
    await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

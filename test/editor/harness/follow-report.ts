import { existsSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

const MAX_SILENCE_MS = 300_000;

/** Prints the suite's report as it grows. Returns how many tests passed and failed. */
export async function followReport(path: string, onFailure?: () => Promise<void>) {
  let printed = 0;
  let lastNews = Date.now();
  while (Date.now() - lastNews < MAX_SILENCE_MS) {
    const report = existsSync(path) ? readFileSync(path, "utf8") : "";
    if (report.length > printed) lastNews = Date.now();
    const news = report.slice(printed);
    process.stdout.write(news);
    if (/^failed /m.test(news)) await onFailure?.();
    printed = report.length;
    const closing = /^(\d+) passed, (\d+) failed.*\n$/m.exec(report);
    if (closing) return { passed: Number(closing[1]), failed: Number(closing[2]) };
    await setTimeout(200);
  }
  throw new Error("The editor suite stopped reporting.");
}

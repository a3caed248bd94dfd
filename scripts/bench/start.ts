import { setTimeout as sleep } from "node:timers/promises";
import { LEARNING_RUNS } from "../../server/src/host/code-cache";
import type { LspClient } from "../lsp-client";
import { inTemporaryFolder, repeat, report, spread } from "./measure";
import { timeDiagnostics, type TextFile } from "./subject";

/** Long enough for a session to finish its first check and to save its caches. */
const SESSION_MS = 7000;

/** The programs that `work` starts get an empty cache folder. */
export async function withEmptyCache<Result>(work: () => Promise<Result>): Promise<Result> {
  const before = process.env.XDG_CACHE_HOME;
  try {
    return await inTemporaryFolder((folder) => {
      process.env.XDG_CACHE_HOME = folder;
      return work();
    });
  } finally {
    if (before === undefined) delete process.env.XDG_CACHE_HOME;
    else process.env.XDG_CACHE_HOME = before;
  }
}

async function session(start: () => Promise<LspClient>, ebuild: TextFile, lastsMs = 0): Promise<number> {
  const client = await start();
  await timeDiagnostics(client, ebuild);
  const elapsed = performance.now() - client.startedAt;
  await sleep(lastsMs);
  client.stop();
  return elapsed;
}

/** The same with the cache of a user who has started the server a few times. */
export function withUsedCache<Result>(
  start: () => Promise<LspClient>,
  ebuild: TextFile,
  work: () => Promise<Result>,
): Promise<Result> {
  return withEmptyCache(async () => {
    await repeat(LEARNING_RUNS, () => session(start, ebuild, SESSION_MS));
    return work();
  });
}

export async function benchStart(prefix: string, start: () => Promise<LspClient>, ebuild: TextFile): Promise<void> {
  const timeStart = (): Promise<number> => session(start, ebuild);
  if (process.env.NODE_EXTRA_CA_CERTS) report("NODE_EXTRA_CA_CERTS is set", "Node reads that file at every start");
  const firstStarts = await repeat(5, () => withEmptyCache(timeStart));
  report(`${prefix}Start to first diagnostics, the very first time`, spread(firstStarts));
  const starts = await withUsedCache(start, ebuild, () => repeat(15, timeStart));
  report(`${prefix}Start to first diagnostics`, spread(starts));
}

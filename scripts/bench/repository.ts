import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CORE_RULES } from "../../server/src/checks/registry";
import { duration, inTemporaryFolder, percentile, repeat, report, timeProgram } from "./measure";
import type { Subject } from "./subject";

/** Most of its time goes to solving dependencies for every profile, which the product does not do. */
const UNMATCHED_CHECK = "VisibilityCheck";

export function benchRepository(subject: Subject): Promise<void> {
  return inTemporaryFolder(async (folder) => {
    // The peers write caches into what they read.
    const copy = join(folder, "repository");
    cpSync(subject.root, copy, { recursive: true, verbatimSymlinks: true });
    rmSync(join(copy, "metadata/md5-cache"), { recursive: true, force: true });

    async function compare(work: string, own: string[], peerName: string, peerArgs: string[]): Promise<void> {
      const ownTime = percentile(await repeat(5, () => timeProgram(subject.command(...own, "."), copy)), 50);
      report(work, `${duration(ownTime)} (median of 5)`);
      const peer = subject.findPeer(peerName);
      if (!peer) return;
      const peerTime = await timeProgram([peer, ...peerArgs], copy, peerName === "pmaint");
      report(`${peerName} ${peerArgs[0]}`, `${duration(peerTime)}, ${(peerTime / ownTime).toFixed(1)} times as long`);
    }

    await compare("Metadata from scratch", ["metadata", "--json"], "pmaint", ["regen", "-t", "2", copy]);
    const checks = [...new Set(CORE_RULES.flatMap((rule) => rule.checks ?? []))].filter(
      (name) => name !== UNMATCHED_CHECK,
    );
    const scan = ["scan", "-j2", "--checks", checks.join(","), "--reporter", "JsonStream"];
    await compare("Check, with every rule", ["check", "--format", "json", "--all-rules"], "pkgcheck", scan);
  });
}

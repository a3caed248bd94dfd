import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ebuildsOf, writeFiles } from "../peers/checkouts";
import { complaintOf, runProduct } from "./programs";
import type { Session } from "./session";

/** Runs a generator in an empty overlay, and reads the one ebuild that it writes. */
export async function generateEbuild(
  session: Session,
  args: readonly string[],
  env: NodeJS.ProcessEnv,
): Promise<{ text?: string; complaint: string }> {
  const overlay = join(session.folder, "overlay");
  rmSync(overlay, { recursive: true, force: true });
  writeFiles(overlay, {
    "profiles/repo_name": "compared\n",
    "metadata/layout.conf": "masters = gentoo\nthin-manifests = true\n",
  });
  const outcome = await runProduct([...args, "--overlay", overlay], session.need("master"), { env });
  const [ebuild] = ebuildsOf(overlay);
  return { ...(ebuild && { text: readFileSync(join(overlay, ebuild), "utf8") }), complaint: complaintOf(outcome) };
}

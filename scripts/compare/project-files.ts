import { clonesIn } from "../peers/checkouts";
import { run } from "./programs";
import type { Session } from "./session";

/** From the top of each clone's HEAD, the first of these files that it has. */
export async function drawProjectFiles(
  session: Session,
  names: readonly string[],
): Promise<{ project: string; text: string }[]> {
  const found = [];
  for (const [project, clone] of clonesIn(session.need("clones"))) {
    for (const name of names) {
      const { status, stdout } = await run("git", [
        "-C",
        clone,
        "-c",
        "protocol.allow=never",
        "cat-file",
        "blob",
        `HEAD:${name}`,
      ]);
      if (status !== 0) continue;
      found.push({ project, text: stdout });
      break;
    }
  }
  return session.draw(found, ({ project }) => project);
}

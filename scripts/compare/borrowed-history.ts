import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../peers/checkouts";
import { outputOf, type RunOptions } from "./programs";

/** Keeps the user's own settings, such as hooks and signing, out of git. */
export const PLAIN_GIT = { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };

export type Git = (args: readonly string[], options?: RunOptions) => Promise<string>;

export function gitIn(cwd: string): Git {
  return async (args, options) => (await outputOf("git", args, { cwd, env: PLAIN_GIT, ...options })).trimEnd();
}

/** Makes an empty git repository at `root` that can read every object of `history`, and writes none there. */
export async function borrowHistory(history: string, root: string): Promise<Git> {
  mkdirSync(root, { recursive: true });
  const git = gitIn(root);
  await git(["init", "--quiet"]);
  const objects = await gitIn(history)(["rev-parse", "--path-format=absolute", "--git-path", "objects"]);
  writeFiles(join(root, ".git"), { "objects/info/alternates": `${objects}\n` });
  await git(["config", "user.name", "Comparison"]);
  await git(["config", "user.email", "comparison@example.org"]);
  return git;
}

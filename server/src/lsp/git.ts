import { UserError } from "../base/errors";
import { isInside } from "../base/paths";
import { pathOf } from "../base/positions";
import { requireRepository } from "../changes/package-folder";
import { COMMIT_MESSAGE } from "../protocol/git";
import { headOf, openCheckout } from "../repository/git/checkout";
import { stagedDifferences } from "../repository/git/differences";
import { openedRepositories } from "../repository/opened";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import { followHead } from "./diagnostics/head";
import type { ServerContext } from "./server-context";

export function registerGit(server: ServerContext): void {
  const { workspace, onRequest, isTrusted } = server;
  followHead(server);
  onRequest(COMMIT_MESSAGE, async ({ uri, draft }, { signal }) => {
    if (!isTrusted()) throw new UserError("Writing a commit message runs git, so it needs a trusted workspace.");
    const { writeCommitMessage } = await import("../maintenance/commit/message");
    const repository = await repositoryToCommit(workspace, pathOf(uri));
    return writeCommitMessage(workspace, repository, openCheckout(workspace, repository.root, { signal }), { draft });
  });
}

/** One checkout may hold several ebuild repositories. The first with something staged is meant. */
async function repositoryToCommit(workspace: Workspace, path: string): Promise<Repository> {
  const held = workspace.repositoryOf(path)
    ? []
    : openedRepositories(workspace).filter(({ root }) => isInside(path, root));
  for (const repository of held) {
    const git = openCheckout(workspace, repository.root);
    if ((await stagedDifferences(git, await headOf(git))).length > 0) return repository;
  }
  return held[0] ?? requireRepository(workspace, path);
}

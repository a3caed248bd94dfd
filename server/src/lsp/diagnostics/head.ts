import { memoize } from "../../base/lazy";
import { joinPath } from "../../base/paths";
import type { SourceFile } from "../../base/source-file";
import { checkAgainstHead, comparedPathOf, readCommitted, type Committed } from "../../checks/git/against-head";
import { historyRulesAt } from "../../checks/git/run";
import type { Report } from "../../checks/report";
import { gitDirectoryOf, openCheckout } from "../../repository/git/checkout";
import type { Workspace } from "../../repository/workspace";
import { guarded } from "../requests";
import type { ServerContext } from "../server-context";

/** Editors do not watch `.git` reliably, and it may lie outside the workspace. */
const POLL_MS = 1000;

/** A commit, a checkout, a reset or `git add` writes one of these. */
const STATE_FILES = ["HEAD", "logs/HEAD", "index"];

interface Known {
  /** Of the `STATE_FILES`, when git was last asked. */
  stamp: string;
  committed?: Committed | undefined;
}

/** By `comparedPathOf` an open document. It stays empty in an untrusted workspace. */
const knownIn = memoize<Workspace, Map<string, Known>>(() => new Map());

/** None until git has answered, so that a check never waits for it. */
export function reportsAgainstHead(workspace: Workspace, source: SourceFile): Report[] {
  const known = knownIn(workspace);
  const root = known.size > 0 ? workspace.repositoryOf(source.path)?.root : undefined;
  const committed = root === undefined ? undefined : known.get(comparedPathOf(root, source.path) ?? "")?.committed;
  return committed ? checkAgainstHead(workspace, source, committed) : [];
}

/** Keeps what HEAD has of the open documents, where a rule needs it. */
export function followHead(server: ServerContext): void {
  const { connection, workspace } = server;
  const known = knownIn(workspace);

  async function read(root: string, compared: string, stamp: string): Promise<void> {
    const entry = { ...known.get(compared), stamp };
    known.set(compared, entry);
    const work = () => readCommitted(workspace, openCheckout(workspace, root), compared);
    const committed = await guarded(connection, work);
    if (known.get(compared) !== entry) return;
    entry.committed = committed;
    server.changedOnDisk([joinPath(root, ".git")]);
  }

  function refresh(): void {
    const open = new Set<string>();
    for (const { path } of server.isTrusted() ? workspace.openDocuments() : []) {
      const root = workspace.repositoryOf(path)?.root;
      const compared = root && comparedPathOf(root, path);
      const gitDirectory = compared && historyRulesAt(workspace, path).length > 0 && gitDirectoryOf(workspace, root);
      if (!gitDirectory) continue;
      open.add(compared);
      const stamp = JSON.stringify(STATE_FILES.map((name) => workspace.host.files.stat(joinPath(gitDirectory, name))));
      if (known.get(compared)?.stamp !== stamp) void read(root, compared, stamp);
    }
    for (const compared of known.keys()) if (!open.has(compared)) known.delete(compared);
  }

  // A document that was just opened need not wait for the next look.
  let openCount = 0;
  server.onChange(() => {
    const { length } = workspace.openDocuments();
    if (length !== openCount) refresh();
    openCount = length;
  });
  setInterval(() => void guarded(connection, refresh), POLL_MS).unref();
}

import type { FileChange } from "../../changes/plan";
import { fieldsOf, filesAt } from "../../repository/line-files";
import type { Workspace } from "../../repository/workspace";
import { withPackageRenamed } from "./mentions";

/**
 * Adds the move to this quarter's file. Portage may apply the files in any order, so earlier entries are led straight to
 * the new name, and one that moved away from that name is removed.
 */
export function updateEntries(workspace: Workspace, root: string, from: string, to: string): FileChange[] {
  const now = workspace.host.now();
  const folder = `${root}/profiles/updates`;
  const current = `${folder}/${Math.floor(now.getUTCMonth() / 3) + 1}Q-${now.getUTCFullYear()}`;
  const paths = new Set([...filesAt(workspace, folder).filter((path) => path !== folder), current]);
  return [...paths].flatMap((path) => {
    const before = workspace.readSource(path)?.text;
    const lines = (before ?? "").split(/(?<=\n)/).flatMap((text) => {
      const [command, source] = fieldsOf({ text });
      if (command === "move" && (source === to || source === from)) return [];
      return withPackageRenamed(text, from, to);
    });
    const kept = lines.join("");
    const after = path === current ? `${kept.replace(/[^\n]$/, "$&\n")}move ${from} ${to}\n` : kept;
    return after === before ? [] : { path, before, after: after === "" ? undefined : after };
  });
}

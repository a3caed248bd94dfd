import { joinPath } from "../base/paths";
import { portageVariables } from "../repository/portage-variables";
import { systemPath } from "../repository/system";
import type { Workspace } from "../repository/workspace";
import { quoteWord } from "../shell/quoting";
import { canWriteIn, openDistfileStore } from "./store";

const DEFAULT_TMPDIR = "/var/tmp";

/** What lets `ebuild` and `pkgdev` work for a user outside the portage group, on the distfiles that are here already. */
export function toolEnvironment(workspace: Workspace): Record<string, string> {
  const { files, cacheDirectory } = workspace.host;
  const store = openDistfileStore(workspace);
  const readOnly = store.otherFolders().map((folder) => quoteWord(folder));
  const temporary = systemPath(workspace.systemRoot, portageVariables(workspace)("PORTAGE_TMPDIR") || DEFAULT_TMPDIR);
  // Anyone can write in /var/tmp, but once root has built a package, not in the folder that Portage makes there.
  const builds = [joinPath(temporary, "portage"), temporary].find((folder) => files.stat(folder));
  const own = joinPath(cacheDirectory, "build");
  const needsOwn = builds === undefined || !canWriteIn(files, builds);
  return {
    DISTDIR: store.writableFolder(),
    ...(readOnly.length > 0 && { PORTAGE_RO_DISTDIRS: readOnly.join(" ") }),
    ...(needsOwn && canWriteIn(files, own) && { PORTAGE_TMPDIR: own }),
  };
}

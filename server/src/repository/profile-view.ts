import { getOrCompute, memoize } from "../base/lazy";
import type { SourceFile } from "../base/source-file";
import type { DirectoryEntry } from "../host/host";
import type { FileView } from "./file-cache";
import type { Repository } from "./repository";
import type { Workspace } from "./workspace";

const kindsByName = memoize(
  (entries: readonly DirectoryEntry[]) => new Map(entries.map(({ name, kind }) => [name, kind])),
);

const knownViews = memoize<Repository, { view?: FileView }>(() => ({}));

/** Reads each file only once. Most folders of profiles hold a file or two, so a look at the listing spares most reads. */
export function viewOfProfiles(workspace: Workspace, repository: Repository): FileView {
  return (knownViews(repository).view ??= createView(workspace));
}

function createView(workspace: Workspace): FileView {
  const sources = new Map<string, SourceFile | undefined>();
  const kindAt = (path: string) => {
    const slash = path.lastIndexOf("/");
    return kindsByName(workspace.list(path.slice(0, slash))).get(path.slice(slash + 1));
  };
  return {
    openDocument: workspace.openDocument,
    list: (path) => (kindAt(path) === "directory" ? workspace.list(path) : []),
    readSource: (path) =>
      kindAt(path) ? getOrCompute(sources, path, () => workspace.readSource(path)) : workspace.openDocument(path),
  };
}

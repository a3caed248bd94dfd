import { getOrCompute, lazy, memoize } from "../../base/lazy";
import type { FileView } from "../../repository/file-cache";
import { profileStacksIn, type ProfileStack } from "../../repository/profile-stack";
import { viewOfProfiles } from "../../repository/profile-view";
import type { RepositoryContext } from "../rule";
import type { Repository } from "../../repository/repository";

export interface Stacks {
  /** Reads each file only once. */
  readonly view: FileView;
  exists(folder: string): boolean;
  of(folder: string): ProfileStack;
  /** The profiles of the repository's own profiles.desc that exist. */
  listed(): readonly { arch: string; name: string; status: string; directory: string }[];
}

const known = memoize<Repository, { stacks?: Stacks }>(() => ({}));

export function stacksIn({ workspace, repository }: RepositoryContext): Stacks {
  return (known(repository).stacks ??= readStacks({ workspace, repository }));
}

function readStacks({ workspace, repository }: RepositoryContext): Stacks {
  const view = viewOfProfiles(workspace, repository);
  const stacks = new Map<string, ProfileStack>();
  const exists = (folder: string) =>
    workspace.list(folder).length > 0 || workspace.host.files.stat(folder)?.kind === "directory";
  const stackOf = profileStacksIn(view, repository.lineage, (folder) => (exists(folder) ? folder : undefined));
  return {
    view,
    exists,
    of: (folder) => getOrCompute(stacks, folder, () => stackOf(folder)),
    listed: lazy(() => repository.own.profiles().filter(({ name, directory }) => name !== "" && exists(directory))),
  };
}

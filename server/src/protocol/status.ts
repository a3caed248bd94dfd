import { NotificationType0, RequestType } from "vscode-languageserver-protocol";
import type { MasterClone } from "../repository/clone-master";
import type { MasterAdvice } from "../repository/locate-master";

export interface NamedRepository {
  readonly name: string;
  readonly root: string;
}

export interface RepositoryStatus {
  /** Absent for a file outside every repository. */
  readonly repository?: NamedRepository & {
    readonly dialect: "gentoo" | "funtoo";
    /** Portage knows this very folder, through repos.conf. */
    readonly isConfigured: boolean;
  };
  /** Where else eclasses come from, the strongest first. */
  readonly masters: readonly NamedRepository[];
  readonly missingMasters: readonly string[];
  readonly advice?: MasterAdvice | undefined;
}

export const REPOSITORY_STATUS = new RequestType<{ readonly uri: string }, RepositoryStatus, void>(
  "ebuild/repositoryStatus",
);

/** The status of each repository that the workspace folders hold or lie in. */
export const OPENED_REPOSITORIES = new RequestType<object, RepositoryStatus[], void>("ebuild/openedRepositories");

/** Makes a shallow clone of ::gentoo from `url` in the cache, or refreshes the one that is there. Needs trust. */
export const CLONE_GENTOO = new RequestType<{ readonly url: string }, MasterClone, void>("ebuild/cloneGentoo");

/** The same, but an error if there is no clone. */
export const REFRESH_GENTOO = new RequestType<{ readonly url: string }, MasterClone, void>("ebuild/refreshGentoo");

/** The folders in or around `folderUri` to add to `ebuild.masters` for the file at `uri`; an error if none would help. */
export const FIND_MASTERS = new RequestType<
  { readonly folderUri: string; readonly uri?: string | undefined },
  readonly string[],
  void
>("ebuild/findMasters");

/** An ebuild's metadata after sourcing, as text for people to read. */
export const EVALUATED_METADATA = new RequestType<{ readonly uri: string }, string, void>("ebuild/evaluatedMetadata");

/** A status or evaluated metadata may be out of date. Sent only to a client that has asked for one. */
export const DID_CHANGE_WORKSPACE = new NotificationType0("ebuild/didChangeWorkspace");

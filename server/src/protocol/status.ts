import type { MasterClone } from "../repository/clone-master";
import type { MasterAdvice } from "../repository/locate-master";
import { bareNotification, request, type At } from "./declare";

export type { MasterAdvice } from "../repository/locate-master";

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

export const REPOSITORY_STATUS = request<At, RepositoryStatus>("repositoryStatus");

/** The status of each repository that the workspace folders hold or lie in. */
export const OPENED_REPOSITORIES = request<object, RepositoryStatus[]>("openedRepositories");

/** The variables that give Portage's tools folders which this user can write in. Needs trust. */
export const TOOL_ENVIRONMENT = request<object, Record<string, string>>("toolEnvironment");

/** Makes a shallow clone of ::gentoo from `url` in the cache, or refreshes the one that is there. Needs trust. */
export const CLONE_GENTOO = request<{ readonly url: string }, MasterClone>("cloneGentoo");

/** The same, but an error if there is no clone. */
export const REFRESH_GENTOO = request<{ readonly url: string }, MasterClone>("refreshGentoo");

/** The folders in or around `folderUri` to add to `ebuild.masters` for the file at `uri`; an error if none would help. */
export const FIND_MASTERS = request<
  { readonly folderUri: string; readonly uri?: string | undefined },
  readonly string[]
>("findMasters");

/** An ebuild's metadata after sourcing, as text for people to read. */
export const EVALUATED_METADATA = request<At, string>("evaluatedMetadata");

/** A status or evaluated metadata may be out of date. Sent only to a client that has asked for one. */
export const DID_CHANGE_WORKSPACE = bareNotification("didChangeWorkspace");

import { NotificationType0, RequestType } from "vscode-languageserver-protocol";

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
}

export const REPOSITORY_STATUS = new RequestType<{ readonly uri: string }, RepositoryStatus, void>(
  "ebuild/repositoryStatus",
);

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

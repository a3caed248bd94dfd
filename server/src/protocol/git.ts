import type { CommitMessage } from "../maintenance/commit/message";
import { request, type At } from "./declare";

export interface CommitMessageParams extends At {
  /** What the user has written so far. It is kept, and gets the prefix and the sign-off. */
  readonly draft?: string | undefined;
}

/** `uri` is in an ebuild repository, or is a git checkout that holds one. */
export const COMMIT_MESSAGE = request<CommitMessageParams, CommitMessage>("commitMessage");

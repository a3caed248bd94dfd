import type { CommitMessage, MessageRequest } from "../maintenance/commit/message";
import { request, type At } from "./declare";

/** `uri` is in an ebuild repository, or is a git checkout that holds one. */
export const COMMIT_MESSAGE = request<At & Pick<MessageRequest, "draft">, CommitMessage>("commitMessage");

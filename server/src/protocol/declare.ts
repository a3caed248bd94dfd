import { NotificationType, NotificationType0, RequestType } from "vscode-languageserver-protocol";

const PREFIX = "ebuild/";

export function request<Params, Result>(name: string): RequestType<Params, Result, void> {
  return new RequestType(PREFIX + name);
}

export function notification<Params>(name: string): NotificationType<Params> {
  return new NotificationType(PREFIX + name);
}

/** A notification without parameters, which JSON-RPC sends differently. */
export function bareNotification(name: string): NotificationType0 {
  return new NotificationType0(PREFIX + name);
}

/** A file or folder. */
export interface At {
  readonly uri: string;
}

/** The file that the user is in, whose repository comes first. */
export interface Near {
  readonly uri?: string | undefined;
}

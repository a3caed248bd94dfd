import { orUndefined } from "./errors";

/** The URL as it may be shown or saved: without a user name and password. */
export function withoutCredentials(url: string): string {
  return url.replace(/^([a-z][a-z0-9+.-]*:\/\/)[^/?#]*@/i, "$1");
}

/** Text with a stray percent sign stays as it is. */
export function decodedUrlPart(text: string): string {
  return orUndefined(() => decodeURIComponent(text)) ?? text;
}

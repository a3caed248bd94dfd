import type { CookieJar } from "tough-cookie";
import { UserError } from "../base/errors";
import { withoutCredentials } from "../base/urls";
import type { Http, HttpRequest, HttpResponse } from "./host";

/** As in wget. */
export const MAX_REDIRECTS = 20;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const USUAL_HEADERS = {
  "user-agent": "ebuildkit (packaging tool for Gentoo and Funtoo)",
  accept: "*/*",
  // Without it a server is free to compress, and the file would not be the one that wget stores.
  "accept-encoding": "identity",
};

export interface Visit extends Pick<HttpRequest, "url" | "headers" | "signal"> {
  /** A redirect is the answer, instead of being followed. */
  readonly stopsAtRedirect?: boolean;
}

export interface FinalResponse extends HttpResponse {
  /** After redirects, and without credentials. */
  readonly url: string;
}

export function redirectOf(response: Pick<HttpResponse, "status" | "header">): string | undefined {
  return REDIRECT_STATUSES.includes(response.status) ? response.header("location") : undefined;
}

/** Follows redirects, and keeps the cookies that it is given for as long as the returned function is used. */
export function startSession(http: Http): (visit: Visit) => Promise<FinalResponse> {
  let jar: CookieJar | undefined;
  return async ({ url: wanted, headers: given = {}, signal, stopsAtRedirect }) => {
    const first = parseUrl(wanted);
    const lowerCased = Object.fromEntries(Object.entries(given).map(([name, value]) => [name.toLowerCase(), value]));
    const { authorization = basicAuthorization(first), cookie, ...forAnyServer } = lowerCased;
    for (let url = first, redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const plain = withoutCredentials(url.href);
      const isFirstServer = url.origin === first.origin;
      const credentials = (isFirstServer ? authorization : undefined) ?? basicAuthorization(url);
      const cookies = [isFirstServer && cookie, await jar?.getCookieString(plain)].filter(Boolean).join("; ");
      const secrets = { ...(credentials && { authorization: credentials }), ...(cookies && { cookie: cookies }) };
      const response = await http.get({
        url: plain,
        signal,
        headers: { ...USUAL_HEADERS, ...forAnyServer, ...secrets },
      });
      for (const line of response.cookies ?? []) {
        jar ??= new (await import("tough-cookie")).CookieJar();
        await jar.setCookie(line, plain, { ignoreError: true });
      }
      const location = stopsAtRedirect ? undefined : redirectOf(response);
      if (location === undefined) return { ...response, url: plain };
      await response.discard().catch(() => undefined);
      url = parseUrl(location, url);
    }
    throw new UserError(`${withoutCredentials(wanted)} redirects more than ${MAX_REDIRECTS} times.`);
  };
}

function parseUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new UserError(`${withoutCredentials(text)} is not an http or https URL.`);
}

function basicAuthorization({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  // `unescape` leaves a stray percent sign alone, and gives a byte for each escape.
  return `Basic ${Buffer.from(unescape(`${username}:${password}`), "latin1").toString("base64")}`;
}

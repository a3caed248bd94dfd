import { getProxyForUrl } from "proxy-from-env";
import { Agent, ProxyAgent, request, type Dispatcher } from "undici";
import { UserError } from "../base/errors";
import type { HttpRequest, HttpResponse } from "./host";
import { withoutCredentials } from "../base/urls";

const MAX_REDIRECTS = 10;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const SILENCE_LIMIT_MS = 30_000;
const TIMEOUTS = { headersTimeout: SILENCE_LIMIT_MS, bodyTimeout: SILENCE_LIMIT_MS };
const USER_AGENT = "ebuildkit (packaging tool for Gentoo and Funtoo)";

const dispatchersByProxy = new Map<string, Dispatcher>();

function dispatcherFor(url: URL, isDirect = false): Dispatcher {
  const proxy = isDirect ? "" : getProxyForUrl(url.href);
  let dispatcher = dispatchersByProxy.get(proxy);
  if (!dispatcher) {
    // Many proxies allow a tunnel only to port 443, so plain HTTP is forwarded instead.
    dispatcher = proxy ? new ProxyAgent({ uri: proxy, proxyTunnel: false, ...TIMEOUTS }) : new Agent(TIMEOUTS);
    dispatchersByProxy.set(proxy, dispatcher);
  }
  return dispatcher;
}

function parseUrl(address: string, base?: URL): URL {
  const url = URL.canParse(address, base?.href) ? new URL(address, base) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new UserError(`${withoutCredentials(address)} is not an http or https URL.`);
}

function basicAuthorization({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  // `unescape` leaves a stray percent sign alone, and gives a byte for each escape.
  return { authorization: `Basic ${Buffer.from(unescape(`${username}:${password}`), "latin1").toString("base64")}` };
}

export async function get(wanted: HttpRequest): Promise<HttpResponse> {
  const { url: address, headers: given = {}, signal, stopsAtRedirect, isDirect } = wanted;
  const first = parseUrl(address);
  const headers: Record<string, string> = { "user-agent": USER_AGENT, ...basicAuthorization(first) };
  for (const [name, value] of Object.entries(given)) headers[name.toLowerCase()] = value;
  let url = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    if (url.origin !== first.origin) delete headers.authorization;
    const plain = withoutCredentials(url.href);
    const response = await request(plain, { dispatcher: dispatcherFor(url, isDirect), signal, headers });
    const { statusCode: status, body } = response;
    const header = (name: string): string | undefined => response.headers[name.toLowerCase()]?.toString();
    const location = !stopsAtRedirect && REDIRECT_STATUSES.includes(status) ? header("location") : undefined;
    if (location === undefined) return { url: plain, status, header, body, discard: () => body.dump() };
    await body.dump();
    url = parseUrl(location, url);
  }
  throw new UserError(`${withoutCredentials(address)} redirects more than ${MAX_REDIRECTS} times.`);
}

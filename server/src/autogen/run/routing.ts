import { HttpError } from "../../host/download";
import { UserError } from "../../base/errors";
import type { Host, Http, HttpRequest, HttpResponse } from "../../host/host";
import { withoutCredentials } from "../../base/urls";

const GITHUB_API = "https://api.github.com";
export const TOKEN_VARIABLES = ["GITHUB_TOKEN", "GH_TOKEN"];
const MAX_REDIRECTS = 10;
/** A rate limit that ends sooner than this is waited out. */
const MAX_WAIT_SECONDS = 55;

/** Undefined for an empty setting. */
export function parseStandIn(address: string): URL | undefined {
  if (!address) return undefined;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol) && /^(127(\.\d+){3}|localhost|\[::1\])$/.test(url.hostname)) return url;
  const shown = withoutCredentials(address);
  throw new UserError(`A stand-in must be on this machine, like http://127.0.0.1:8000, and ${shown} is not.`);
}

/**
 * The network as an autogen sees it. Redirects are followed here, so that each hop is decided anew: with a stand-in
 * it goes there, and it carries the token only if it goes to GitHub's API.
 */
export function routedHttp(host: Host, standIn: URL | undefined): Http {
  const token = TOKEN_VARIABLES.map((name) => host.environment[name]?.trim()).find(Boolean);

  async function getOnce(url: URL, request: HttpRequest): Promise<HttpResponse> {
    const isGitHub = url.origin === GITHUB_API;
    const sendsToken = isGitHub && !standIn && token !== undefined;
    const response = await host.http.get({
      url: standIn && url.origin !== standIn.origin ? standInUrl(standIn, url) : url.href,
      headers: { ...(sendsToken && { authorization: `Bearer ${token}` }), ...request.headers },
      signal: request.signal,
      stopsAtRedirect: true,
      isDirect: standIn !== undefined,
    });
    const refusal = isGitHub ? gitHubRefusal(response, host.now(), sendsToken) : undefined;
    if (!refusal) return { ...response, url: withoutCredentials(url.href) };
    await response.discard();
    throw refusal;
  }

  return {
    async get(request) {
      const first = parseUrl(request.url);
      const forOtherHosts = Object.entries(request.headers ?? {}).filter(
        ([name]) => !/^(authorization|cookie)$/i.test(name),
      );
      for (let url = first, hops = 0; hops <= MAX_REDIRECTS; hops++) {
        const headers = url.origin === first.origin ? request.headers : Object.fromEntries(forOtherHosts);
        const response = await getOnce(url, { ...request, headers });
        const location = redirectOf(response);
        if (location === undefined || request.stopsAtRedirect) return response;
        await response.discard();
        url = parseUrl(location, url);
      }
      throw new UserError(`${withoutCredentials(request.url)} redirects more than ${MAX_REDIRECTS} times.`);
    },
  };
}

export function redirectOf(response: HttpResponse): string | undefined {
  return [301, 302, 303, 307, 308].includes(response.status) ? response.header("location") : undefined;
}

function parseUrl(address: string, base?: URL): URL {
  const url = URL.canParse(address, base?.href) ? new URL(address, base) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new UserError(`Cannot fetch ${withoutCredentials(address)}: only http and https URLs are supported.`);
}

function standInUrl(standIn: URL, url: URL): string {
  return `${standIn.origin}${standIn.pathname.replace(/\/$/, "")}/${url.host}${url.pathname}${url.search}`;
}

function gitHubRefusal({ status, header }: HttpResponse, now: Date, hasToken: boolean): HttpError | undefined {
  if (status === 401 && hasToken) return new HttpError("GitHub refused the token in GITHUB_TOKEN or GH_TOKEN.", status);
  const isUsedUp = header("x-ratelimit-remaining") === "0";
  if ((status !== 403 && status !== 429) || (!isUsedUp && !header("retry-after"))) return undefined;
  const untilReset = Number(header("x-ratelimit-reset")) - now.getTime() / 1000;
  const seconds = Math.max(0, Number(header("retry-after") ?? untilReset));
  if (seconds <= MAX_WAIT_SECONDS) return new HttpError("GitHub's rate limit is reached.", status, seconds * 1000);
  const wait = Number.isNaN(seconds) ? "" : ` for another ${Math.ceil(seconds / 60)} min`;
  const advice = hasToken ? "" : " A token in the environment variable GITHUB_TOKEN raises it.";
  return new HttpError(`GitHub's rate limit is used up${wait}.${advice}`, status);
}

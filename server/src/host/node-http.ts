import { EnvHttpProxyAgent, request, type Dispatcher } from "undici";
import { UserError } from "./errors";
import type { HttpRequest, HttpResponse } from "./host";

const MAX_REDIRECTS = 10;
const SILENCE_LIMIT_MS = 30_000;

let dispatcher: Dispatcher | undefined;

export async function get({ url, headers, signal }: HttpRequest, redirects = 0): Promise<HttpResponse> {
  dispatcher ??= new EnvHttpProxyAgent({ headersTimeout: SILENCE_LIMIT_MS, bodyTimeout: SILENCE_LIMIT_MS });
  const response = await request(url, { dispatcher, signal, headers: { "user-agent": "ebuildkit", ...headers } });
  const header = (name: string): string | undefined => response.headers[name.toLowerCase()]?.toString();
  const location = header("location");
  if (location === undefined || response.statusCode < 300 || response.statusCode > 399) {
    return { url, status: response.statusCode, header, body: response.body, discard: () => response.body.dump() };
  }
  await response.body.dump();
  if (redirects === MAX_REDIRECTS) throw new UserError(`${url} redirects more than ${MAX_REDIRECTS} times.`);
  const target = new URL(location, url);
  const isSameOrigin = target.origin === new URL(url).origin;
  const kept = Object.entries(headers ?? {}).filter(([name]) => isSameOrigin || name.toLowerCase() !== "authorization");
  return get({ url: target.href, headers: Object.fromEntries(kept), signal }, redirects + 1);
}

import { UserError } from "../base/errors";
import type { Host, Http } from "./host";
import { withoutCredentials } from "../base/urls";

/** Undefined for an empty setting. */
export function parseStandIn(setting: string): URL | undefined {
  if (!setting) return undefined;
  const url = URL.canParse(setting) ? new URL(setting) : undefined;
  if (url && /^https?:$/.test(url.protocol) && isLoopback(url)) return url;
  const shown = withoutCredentials(setting);
  throw new UserError(`A stand-in must be on this machine, like http://127.0.0.1:8000, and ${shown} is not.`);
}

/** Asks the stand-in for `https://HOST/PATH` as `/HOST/PATH`. */
export function throughStandIn(http: Http, standIn: URL): Http {
  const base = `${standIn.origin}${standIn.pathname.replace(/\/$/, "")}`;
  return {
    get(request) {
      const { origin, host, pathname, search } = new URL(request.url);
      const url = origin === standIn.origin ? request.url : `${base}/${host}${pathname}${search}`;
      return http.get({ ...request, url, isDirect: true });
    },
  };
}

/** Other servers on this machine are still asked themselves. */
export function hostWithStandIn(host: Host, setting: string): Host {
  if (!setting) return host;
  return {
    ...host,
    standIn: setting,
    http: {
      // A wrong URL fails each request, rather than let it reach the real host.
      async get(request) {
        const standIn = parseStandIn(setting);
        if (standIn && !isLoopback(new URL(request.url))) return throughStandIn(host.http, standIn).get(request);
        return host.http.get({ ...request, isDirect: true });
      },
    },
  };
}

function isLoopback({ hostname }: URL): boolean {
  return /^(127(\.\d+){3}|localhost|\[::1\])$/.test(hostname);
}

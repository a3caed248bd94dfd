import { UserError } from "../base/errors";
import type { Host, Http } from "./host";
import { withoutCredentials } from "../base/urls";

/** Undefined for an empty setting. */
export function parseStandIn(address: string): URL | undefined {
  if (!address) return undefined;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol) && isLoopback(url)) return url;
  const shown = withoutCredentials(address);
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
export function hostWithStandIn(host: Host, address: string): Host {
  if (!address) return host;
  return {
    ...host,
    standIn: address,
    http: {
      // A wrong address fails each request, rather than let it reach the real host.
      async get(request) {
        const standIn = parseStandIn(address);
        if (standIn && !isLoopback(new URL(request.url))) return throughStandIn(host.http, standIn).get(request);
        return host.http.get({ ...request, isDirect: true });
      },
    },
  };
}

function isLoopback({ hostname }: URL): boolean {
  return /^(127(\.\d+){3}|localhost|\[::1\])$/.test(hostname);
}

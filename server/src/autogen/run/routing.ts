import { UserError } from "../../base/errors";
import type { Http } from "../../host/host";
import { withoutCredentials } from "../../base/urls";

/** Undefined for an empty setting. */
export function parseStandIn(address: string): URL | undefined {
  if (!address) return undefined;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol) && /^(127(\.\d+){3}|localhost|\[::1\])$/.test(url.hostname)) return url;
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

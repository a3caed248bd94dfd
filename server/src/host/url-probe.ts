import { STATUS_CODES } from "node:http";
import { messageOf } from "../base/errors";
import { getOrCompute } from "../base/lazy";
import type { Http } from "./host";
import { politely } from "./polite-http";
import { MAX_REDIRECTS, redirectOf, startSession } from "./redirects";

/** What came of trying a URL. Plain data, so that it can be sent to a worker. */
export type UrlAnswer =
  /** `movedTo` is where its permanent redirects lead. */
  | { readonly kind: "alive"; readonly movedTo?: string | undefined; readonly isHtml: boolean }
  | { readonly kind: "dead" | "badCertificate" | "unclear"; readonly cause: string };

export interface UrlProbe {
  /** Follows redirects, and reads no body. No URL is asked for twice. */
  ask(url: string): Promise<UrlAnswer>;
  /** Once all are in: the answer, or "unclear" where the fault may be this machine's. */
  confirm(answer: UrlAnswer): UrlAnswer;
}

type Hop = UrlAnswer | { readonly kind: "redirect"; readonly location: string; readonly isPermanent: boolean };

/** Any other refusal may be meant for robots alone, or pass. */
const GONE_STATUSES = [404, 410];
const PERMANENT_STATUSES = [301, 308];
/** Bot walls mark their challenges with these, whatever the status. */
const CHALLENGE_HEADERS = ["cf-mitigated", "x-amzn-waf-action"];
const UNKNOWN_HOST = "its host name does not exist";
const CERTIFICATE_FAULTS: Readonly<Record<string, string>> = {
  CERT_HAS_EXPIRED: "it has expired",
  CERT_NOT_YET_VALID: "it is not valid yet",
  DEPTH_ZERO_SELF_SIGNED_CERT: "it is self-signed",
  ERR_TLS_CERT_ALTNAME_INVALID: "it is for another host",
  SELF_SIGNED_CERT_IN_CHAIN: "its issuer is not trusted",
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: "its issuer is not trusted",
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: "its issuer is not known, or its chain is incomplete",
};

/** For one run. It asks with GET, as many servers refuse HEAD or answer it wrongly. */
export function startProbe(http: Http, signal: AbortSignal | undefined): UrlProbe {
  const polite = politely(http);
  const hops = new Map<string, Promise<Hop>>();
  const answeringProtocols = new Set<string>();
  const distrustedHosts = new Set<string>();

  async function hopFrom(url: URL, visit: ReturnType<typeof startSession>): Promise<Hop> {
    try {
      const response = await visit({ url: url.href, signal, stopsAtRedirect: true });
      const { status, header } = response;
      answeringProtocols.add(url.protocol);
      if (CHALLENGE_HEADERS.some((name) => header(name))) return unclear("the server turns robots away");
      const location = redirectOf(response);
      if (location) return { kind: "redirect", location, isPermanent: PERMANENT_STATUSES.includes(status) };
      if (status >= 200 && status < 300) return { kind: "alive", isHtml: /html/i.test(header("content-type") ?? "") };
      const cause = `the server answers ${status} ${STATUS_CODES[status] ?? ""}`.trim();
      return { kind: GONE_STATUSES.includes(status) ? "dead" : "unclear", cause };
    } catch (error) {
      signal?.throwIfAborted();
      const { code = "", hostname } = error as { code?: string; hostname?: string };
      // The name that is not found may be a proxy's.
      if (code === "ENOTFOUND" && hostname === url.hostname) return { kind: "dead", cause: UNKNOWN_HOST };
      const fault = CERTIFICATE_FAULTS[code];
      if (!fault) return unclear(messageOf(error).replace(/\.$/, "") || code);
      distrustedHosts.add(url.hostname);
      return { kind: "badCertificate", cause: fault };
    }
  }

  async function ask(wanted: string): Promise<UrlAnswer> {
    const visit = startSession({ get: (request) => polite.get({ ...request, skipsBody: true }) });
    let [location, base] = [wanted, wanted];
    let movedTo: string | undefined;
    let isPermanent = true;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      if (!URL.canParse(location, base)) return unclear("it is not a valid URL, or redirects to such a one");
      const url = new URL(location, base);
      if (redirects > 0 && isPermanent) movedTo = url.href;
      url.hash = "";
      const hop = await getOrCompute(hops, url.href, () => hopFrom(url, visit));
      if (hop.kind !== "redirect") return hop.kind === "alive" ? { ...hop, movedTo } : hop;
      isPermanent &&= hop.isPermanent;
      [location, base] = [hop.location, url.href];
    }
    return unclear("it redirects without end");
  }

  function confirm(answer: UrlAnswer): UrlAnswer {
    if (answer.kind === "dead" && answer.cause === UNKNOWN_HOST && answeringProtocols.size === 0) {
      return unclear("no host answered, so this machine may be offline");
    }
    if (answer.kind === "badCertificate" && distrustedHosts.size > 1 && !answeringProtocols.has("https:")) {
      return unclear("no host's certificate was accepted, so the fault may lie with this machine or its proxy");
    }
    return answer;
  }

  return { ask, confirm };
}

function unclear(cause: string): UrlAnswer {
  return { kind: "unclear", cause };
}

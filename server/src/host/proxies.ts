import { UserError } from "../base/errors";
import { withoutCredentials } from "../base/urls";

export type Variables = Readonly<Record<string, string | undefined>>;

/** The proxy's URL, by wget's rules. Capitals and an `all_proxy` that speaks HTTP count too. */
export function proxyFor(url: URL, variables: Variables): string | undefined {
  const valueOf = (name: string) => (variables[name] ?? variables[name.toUpperCase()])?.trim();
  const exceptions = (valueOf("no_proxy") ?? "").toLowerCase().split(/[\s,]+/);
  if (exceptions.some((exception) => covers(exception, url))) return undefined;
  const name = `${url.protocol.slice(0, -1)}_proxy`;
  const own = valueOf(name);
  if (!own) return httpProxyAt(valueOf("all_proxy"));
  const proxy = httpProxyAt(own);
  if (proxy) return proxy;
  // Going direct would do what the user has ruled out.
  throw new UserError(`${name} is ${withoutCredentials(withScheme(own))}, but only an HTTP proxy can be used.`);
}

function withScheme(value: string): string {
  return value.includes("://") ? value : `http://${value}`;
}

function httpProxyAt(value: string | undefined): string | undefined {
  const url = value && withScheme(value);
  return url && /^https?:/i.test(url) && URL.canParse(url) ? url : undefined;
}

function covers(exception: string, { hostname, port, protocol }: URL): boolean {
  const host = hostname.replace(/^\[|\]$/g, "");
  if (exception === "*" || exception === host) return true;
  const [, domain, onlyPort] = /^\*?\.?\[?(.+?)\]?(?::(\d+))?$/.exec(exception) ?? [];
  if (onlyPort !== undefined && onlyPort !== (port || (protocol === "https:" ? "443" : "80"))) return false;
  return domain !== undefined && `.${host}`.endsWith(`.${domain}`);
}

/** Of VS Code's `http.*`. The server runs outside the extension host, where VS Code cannot apply them itself. */
export const PROXY_SETTINGS = ["proxy", "noProxy", "proxyAuthorization", "proxyStrictSSL", "proxySupport"] as const;

export function proxyEnvironment(setting: (name: (typeof PROXY_SETTINGS)[number]) => unknown): Record<string, string> {
  if (setting("proxySupport") === "off") return {};
  const textOf = (value: unknown): string => (typeof value === "string" ? value.trim() : "");
  const variables = {
    http_proxy: textOf(setting("proxy")),
    https_proxy: textOf(setting("proxy")),
    no_proxy: [setting("noProxy")].flat().map(textOf).join(","),
    EBUILDKIT_PROXY_AUTHORIZATION: textOf(setting("proxyAuthorization")),
    EBUILDKIT_PROXY_STRICT_SSL: setting("proxyStrictSSL") === false ? "false" : "",
  };
  return Object.fromEntries(Object.entries(variables).filter(([, value]) => value !== ""));
}

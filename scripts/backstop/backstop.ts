import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

/** Keeps the programs of a test from reaching any host but this one. */
export interface Backstop {
  readonly environment: Readonly<Record<string, string>>;
  stop(): void;
}

/** The flag that confines one Node process and those that it starts. */
export const LOOPBACK_ONLY = `--import=${new URL("loopback-only.js", import.meta.url)}`;

/** git's own protocol and SSH ignore the proxy variables. */
const GIT_SETTINGS = [
  ["core.gitProxy", "none for 127.0.0.1"],
  ["core.gitProxy", "none for localhost"],
  ["core.gitProxy", "false"],
  ["core.sshCommand", "false"],
] as const;

/** Node's sockets are confined by a preload. git, wget and Python are given a proxy that refuses everything. */
export async function startBackstop(): Promise<Backstop> {
  const proxy = createServer(({ headers }, response) => {
    response.writeHead(403, "Tests may not reach this host").end(`Tests may not reach ${headers.host}.`);
  });
  proxy.on("connect", (_, socket) => {
    socket.on("error", () => undefined).end("HTTP/1.1 403 Tests may not reach this host\r\n\r\n");
  });
  await once(proxy.listen(0, "127.0.0.1").unref(), "listening");
  const url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  const proxies = { http_proxy: url, https_proxy: url, ftp_proxy: url, no_proxy: "127.0.0.1,localhost,::1" };
  return {
    environment: Object.fromEntries([
      ...Object.entries(proxies).flatMap(([name, value]) => [
        [name, value] as const,
        [name.toUpperCase(), value] as const,
      ]),
      ...GIT_SETTINGS.flatMap(([key, value], index) => [
        [`GIT_CONFIG_KEY_${index}`, key] as const,
        [`GIT_CONFIG_VALUE_${index}`, value] as const,
      ]),
      ["GIT_CONFIG_COUNT", String(GIT_SETTINGS.length)],
      ["NODE_OPTIONS", `${process.env.NODE_OPTIONS ?? ""} ${LOOPBACK_ONLY}`],
    ]),
    stop: () => proxy.close().closeAllConnections(),
  };
}

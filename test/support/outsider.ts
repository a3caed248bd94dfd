import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

/** A server of our own that the backstop takes for an outside host. Only Linux has this loopback address ready. */
export async function startOutsider() {
  let connections = 0;
  const server = createServer((_, response) => response.end("reached")).on("connection", () => connections++);
  await once(server.listen(0, "127.0.0.2"), "listening");
  const host = `127.0.0.2:${(server.address() as AddressInfo).port}`;
  return { host, connections: () => connections, close: () => server.close().closeAllConnections() };
}

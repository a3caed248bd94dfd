import { expect, onTestFinished } from "vitest";
import { startLspClient, type ClientOptions } from "../../scripts/lsp-client";
import { startInProcess } from "./in-process";

function startHere() {
  const server = startInProcess(["lsp", "--stdio"]);
  server.stderr.pipe(process.stderr);
  return server;
}

/** The server on `folder`, in this process unless given a `command`. The running test fails if it logs a fault. */
export async function startServer(folder: string, options: Partial<ClientOptions> = {}) {
  const client = await startLspClient({ command: startHere, folder, ...options });
  onTestFinished(() => {
    client.stop();
    expect(client.errors).toEqual([]);
  });
  return client;
}

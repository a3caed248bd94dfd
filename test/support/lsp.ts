import { expect, onTestFinished } from "vitest";
import { startLspClient, type ClientOptions } from "../../scripts/lsp-client";
import { CLI } from "./cli";

/** The built server on `folder`, for the running test, which fails if the server logs a fault. */
export async function startServer(folder: string, options: Partial<ClientOptions> = {}) {
  const client = await startLspClient({ command: [process.execPath, CLI, "lsp", "--stdio"], folder, ...options });
  onTestFinished(() => {
    client.stop();
    expect(client.errors).toEqual([]);
  });
  return client;
}

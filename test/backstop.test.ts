import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect, it, onTestFinished } from "vitest";
import { spawnCli, temporaryFolder } from "./support/cli";
import { serve } from "./support/loopback";
import { startOutsider } from "./support/outsider";

const run = ([program, ...args]: string[], env = process.env) => promisify(execFile)(program!, args, { env });
const python = "import sys, urllib.request; urllib.request.urlopen(sys.argv[1])";

async function outsider() {
  const server = await startOutsider();
  onTestFinished(server.close);
  return server;
}

describe.runIf(process.platform === "linux")("a test cannot reach an outside host", () => {
  it("from its own process", async () => {
    const { host, connections } = await outsider();
    for (const scheme of ["http", "https"]) {
      await expect(fetch(`${scheme}://${host}/`)).rejects.toHaveProperty(
        "cause.message",
        "Tests may not reach 127.0.0.2.",
      );
    }
    expect(connections()).toBe(0);
  });

  it.each([
    ["Node", (host: string) => [process.execPath, "-e", "fetch(process.argv[1])", `http://${host}/`]],
    ["Python", (host: string) => ["python3", "-c", python, `http://${host}/`]],
    ["git over HTTP", (host: string) => ["git", "ls-remote", `http://${host}/`]],
    ["git over HTTPS", (host: string) => ["git", "ls-remote", `https://${host}/`]],
    ["git's own protocol", (host: string) => ["git", "ls-remote", `git://${host}/repository`]],
  ])("through %s", async (_, commandFor) => {
    const { host, connections } = await outsider();
    await expect(run(commandFor(host))).rejects.toThrow();
    expect(connections()).toBe(0);

    // The same command does get there without the backstop.
    await run(commandFor(host), { PATH: process.env.PATH }).catch(() => undefined);
    expect(connections()).toBeGreaterThan(0);
  });

  it.each([{}, { no_proxy: "*" }])("through the command line, with %o", async (environment) => {
    const { host, connections } = await outsider();
    const overlay = temporaryFolder({ "metadata/layout.conf": "masters =\n", "profiles/repo_name": "test\n" });
    const args = ["pypi", "widget", "--overlay", overlay, "--index-url"];
    expect((await spawnCli(overlay, [...args, `http://${host}/simple`], environment)).status).toBe(1);
    expect(connections()).toBe(0);

    const own = await serve();
    await spawnCli(overlay, [...args, `${own.url}/simple`], environment);
    expect(own.requests).not.toEqual([]);
  });
});

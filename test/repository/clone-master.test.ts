import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createNodeHost } from "../../server/src/host/node-host";
import { cloneGentoo, refreshGentoo } from "../../server/src/repository/clone-master";
import { temporaryFolder } from "../support/cli";
import { GENTOO_FILES, git, startGitServer } from "../support/git-server";

const ECLASS = "eclass/kiln.eclass";
const quiet = { progress: () => undefined };

/** Enough that git has begun to store a pack by its middle. */
const manyFiles = () =>
  Object.fromEntries(Array.from({ length: 150 }, (_, n) => [`licenses/L${n}`, randomBytes(2000).toString("hex")]));

async function setUp(files?: Record<string, string>) {
  const server = await startGitServer(files);
  onTestFinished(server.stop);
  const host = { ...createNodeHost(), cacheDirectory: temporaryFolder() };
  const repos = `${host.cacheDirectory}/repos`;
  const root = `${repos}/gentoo`;
  const clone = (url = server.url) => cloneGentoo(host, url, quiet);
  const refresh = () => refreshGentoo(host, server.url, quiet);

  /** Cancels `fetch` while it receives a pack, and waits until git has hung up. */
  async function cancel(fetch: typeof cloneGentoo) {
    const controller = new AbortController();
    const transfer = new Promise<{ closed: Promise<unknown> }>((resolve) => (server.midway = resolve));
    const progress = (message: string) => message.startsWith("Receiving") && controller.abort();
    await expect(fetch(host, server.url, { signal: controller.signal, progress })).rejects.toThrow("aborted");
    await (
      await transfer
    ).closed;
    server.midway = undefined;
  }
  return { server, host, repos, root, clone, refresh, cancel, eclass: () => readFileSync(`${root}/${ECLASS}`, "utf8") };
}

describe("a clone", () => {
  it("has the newest commit alone, and reports git's progress", async () => {
    const { server, host, repos, root, eclass } = await setUp();
    server.commit({ ...manyFiles(), [ECLASS]: "second\n" });
    const progress = vi.fn();
    expect(await cloneGentoo(host, server.url, { progress })).toEqual({ root, outcome: "cloned" });
    expect([eclass(), git(root, "rev-list", "--count", "HEAD"), readdirSync(repos)]).toEqual([
      "second\n",
      "1",
      ["gentoo"],
    ]);
    expect(progress).toHaveBeenCalledWith(expect.stringMatching(/^Receiving objects: +50%/), 0.35);
  });

  it("leaves nothing when it is cancelled, and works the next time", async () => {
    const { repos, clone, cancel } = await setUp({ ...GENTOO_FILES, ...manyFiles() });
    await cancel(cloneGentoo);
    expect(readdirSync(repos)).toEqual([]);
    expect((await clone()).outcome).toBe("cloned");
  });

  it("leaves nothing when the connection is cut", async () => {
    const { server, repos, clone } = await setUp();
    server.midway = ({ cut }) => cut();
    await expect(clone()).rejects.toThrow(`Cannot clone ${server.url}. Git says:`);
    expect(readdirSync(repos)).toEqual([]);
  });

  it("names a URL that is not found, without its password", async () => {
    const { server, repos, clone } = await setUp();
    const failure = clone(server.url.replace("//", "//me:secret@").replace("gentoo", "typo"));
    await expect(failure).rejects.toThrow(/typo\.git.*not found/);
    await expect(failure).rejects.not.toThrow("secret");
    expect(readdirSync(repos)).toEqual([]);
  });

  it("never reads a URL as an option", async () => {
    await expect((await setUp()).clone("--version")).rejects.toThrow("repository '--version' does not exist");
  });

  it("is not kept if it is no ebuild repository", async () => {
    const { repos, clone } = await setUp({ README: "" });
    await expect(clone()).rejects.toThrow("is not an ebuild repository");
    expect(readdirSync(repos)).toEqual([]);
  });

  it("clears away what a crash left long ago, but not another window's work", async () => {
    const { repos, clone } = await setUp();
    for (const name of ["old", "new"]) mkdirSync(`${repos}/.unfinished-${name}`, { recursive: true });
    utimesSync(`${repos}/.unfinished-old`, 0, 0);
    await clone();
    expect(readdirSync(repos).sort()).toEqual([".unfinished-new", "gentoo"]);
  });

  it("leaves a folder of the user's in its place alone", async () => {
    const { root, clone } = await setUp();
    mkdirSync(`${root}/mine`, { recursive: true });
    await expect(clone()).rejects.toThrow("is not a git clone");
    expect(readdirSync(root)).toEqual(["mine"]);
  });
});

describe("a refresh", () => {
  it("follows the server, and stays shallow", async () => {
    const { server, root, clone, refresh, eclass } = await setUp();
    await expect(refresh()).rejects.toThrow("There is no clone");
    await clone();
    expect((await refresh()).outcome).toBe("current");
    for (const again of [refresh, clone]) {
      server.commit({ [ECLASS]: `${again.name}\n` });
      expect([(await again()).outcome, eclass()]).toEqual(["updated", `${again.name}\n`]);
    }
    expect(git(root, "rev-list", "--count", "HEAD")).toBe("1");
  });

  it("changes nothing when it is cancelled, and works the next time", async () => {
    const { server, root, clone, refresh, cancel, eclass } = await setUp();
    await clone();
    server.commit({ ...manyFiles(), [ECLASS]: "second\n" });
    await cancel(refreshGentoo);
    expect([eclass(), existsSync(`${root}/licenses`)]).toEqual([GENTOO_FILES[ECLASS], false]);
    expect(readdirSync(`${root}/.git`, { recursive: true }).join()).not.toMatch(/\.lock|tmp_/);
    expect([(await refresh()).outcome, eclass()]).toEqual(["updated", "second\n"]);
  });

  it("loses no edit and no commit that was made in the clone", async () => {
    const { server, root, clone, refresh, eclass } = await setUp();
    await clone();
    writeFileSync(`${root}/${ECLASS}`, "mine\n");
    server.commit({ [ECLASS]: "theirs\n" });
    await expect(refresh()).rejects.toThrow(ECLASS);
    git(root, "commit", "--all", "--message=Mine");
    await expect(refresh()).rejects.toThrow("commits of its own");
    expect(eclass()).toBe("mine\n");
  });
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { readRefs } from "../../../server/src/upstream/git/refs";
import { git, startGitServer } from "../../support/git-server";
import { loopbackHost, serve } from "../../support/loopback";

const server = await startGitServer({ README: "one" });
afterAll(server.stop);
git(server.folder, "tag", "--annotate", "--message=First", "v1.0");
server.commit({ README: "two" });
git(server.folder, "tag", "café/v1.1");
const [first, head] = git(server.folder, "rev-parse", "HEAD~", "HEAD").split("\n");
const TAGS = new Map(Object.entries({ "café/v1.1": head, "v1.0": first }));

const refsAt = (url: string) => readRefs(loopbackHost(), { progress: () => undefined }, url);

it("reads each tag's commit from git http-backend, in one request", async () => {
  const before = server.requestCount;
  expect(await refsAt(server.url)).toEqual({ tags: TAGS, head });
  expect(server.requestCount).toBe(before + 1);
});

it("says that git http-backend has no such repository", async () => {
  await expect(refsAt(`${server.url}-gone`)).rejects.toThrow("There is no public git repository at");
});

it("reads the file of git update-server-info, where the name needs .git", async () => {
  git(server.folder, "update-server-info");
  const { url } = await serve({ "/w.git/info/refs": readFileSync(join(server.folder, ".git/info/refs")) });
  expect((await refsAt(`${url}/w`)).tags).toEqual(TAGS);
});

it("refuses half of an answer, an empty one, a web page, and a demand for a password", async () => {
  const whole = await (await fetch(`${server.url}/info/refs?service=git-upload-pack`)).text();
  const { url } = await serve({
    "/half/info/refs": whole.slice(0, -60),
    "/page/info/refs": "<html>Are you a robot?</html>",
    "/empty/info/refs": { headers: { "content-type": "text/html" } },
    "/private/info/refs": { status: 401 },
  });
  for (const name of ["half", "page", "empty"]) {
    await expect(refsAt(`${url}/${name}`)).rejects.toThrow("did not answer as a git repository does");
  }
  await expect(refsAt(`${url}/private`)).rejects.toThrow("There is no public git repository at");
});

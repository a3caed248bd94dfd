import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";

export const GENTOO_FILES = {
  "metadata/layout.conf": "masters =\n",
  "profiles/repo_name": "gentoo\n",
  "eclass/kiln.eclass": "# @ECLASS: kiln.eclass\n# @BLURB: Fires pots\nIUSE=glaze\n",
};

const SETTINGS = ["user.name=Test", "user.email=test@example.org", "commit.gpgSign=false", "maintenance.auto=false"];

export const git = (folder: string, ...args: string[]) =>
  execFileSync("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), "-C", folder, ...args], {
    encoding: "utf8",
    stdio: "pipe",
  }).trim();

/** Git's own HTTP server, on loopback, for one repository that starts with `files`. */
export async function startGitServer(files: Record<string, string> = GENTOO_FILES) {
  const projects = mkdtempSync(join(tmpdir(), "ebuildkit-git-"));
  const folder = join(projects, "gentoo.git");
  git(projects, "init", folder);

  const server = createServer((request, response) => {
    const { pathname, search } = new URL(request.url!, "http://127.0.0.1");
    served.requestCount++;
    const env = {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: projects,
      GIT_HTTP_EXPORT_ALL: "1",
      GIT_PROTOCOL: request.headers["git-protocol"] as string | undefined,
      REQUEST_METHOD: request.method,
      PATH_INFO: pathname,
      QUERY_STRING: search.slice(1),
      CONTENT_TYPE: request.headers["content-type"],
      HTTP_CONTENT_ENCODING: request.headers["content-encoding"],
    };
    const backend = spawn("git", ["http-backend"], { env, stdio: ["pipe", "pipe", "ignore"] });
    request.pipe(backend.stdin.on("error", () => undefined));
    void buffer(backend.stdout).then((output) => {
      const headEnd = output.indexOf("\r\n\r\n");
      const [head, body] = [output.subarray(0, headEnd).toString(), output.subarray(headEnd + 4)];
      response.writeHead(Number(/^Status: (\d+)/m.exec(head)?.[1] ?? 200), {
        "content-type": /^Content-Type: (.*)/m.exec(head)?.[1] ?? "text/plain",
      });
      const { midway } = served;
      if (!midway || !body.includes("PACK")) return void response.end(body);
      const [closed, half] = [once(response, "close"), body.length >> 1];
      response.write(body.subarray(0, half), () =>
        midway({ closed, cut: () => response.destroy(), finish: () => response.end(body.subarray(half)) }),
      );
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const served = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/gentoo.git`,
    folder,
    requestCount: 0,
    /** While this is set, a pack stops after its first half and calls it. */
    midway: undefined as ((transfer: { closed: Promise<unknown>; cut(): void; finish(): void }) => void) | undefined,
    commit(changed: Record<string, string>) {
      for (const [path, text] of Object.entries(changed)) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), text);
      }
      git(folder, "add", "--all");
      git(folder, "commit", "--message=Change files");
    },
    stop() {
      server.close().closeAllConnections();
      rmSync(projects, { recursive: true, force: true });
    },
  };
  served.commit(files);
  return served;
}

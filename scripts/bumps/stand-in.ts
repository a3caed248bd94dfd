import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { clonesIn } from "../peers/checkouts";
import { git, linesOf } from "./history";

const FORGE_ARCHIVE = /^\/github\.com\/([^/]+)\/([^/]+)\/archive\/(?:refs\/tags\/)?(.+)\.(tar\.gz|zip)$/;
const FORGE_REFS = /^\/github\.com\/([^/]+)\/([^/]+?)(?:\.git)?\/info\/refs\?/;
const SDIST = /^\/files\.pythonhosted\.org\/.*\/([^/]+-(\d[^/-]*))\.tar\.gz$/;

interface StandIn {
  readonly url: string;
  /** `OWNER/NAME`, whose tags stand for the sdists that are asked for. */
  project: string;
  archiveCount: number;
  close(): void;
}

/** GitHub's tags and archives on loopback, from the clones `folder/OWNER+NAME` or `folder/OWNER+NAME/repo`. */
export async function startStandIn(folder: string): Promise<StandIn> {
  const clones = clonesIn(folder);
  const cloneOf = (owner = "", name = "") => clones.get(`${owner}/${name}`.toLowerCase());

  /** Of the first tag that the clone has. */
  function archiveOf(clone: string, tags: readonly string[], folderOf: (tag: string) => string, format: string) {
    for (const tag of tags) {
      try {
        const prefix = `--prefix=${folderOf(tag)}/`;
        // A clone may lack the largest files.
        const absent = linesOf(git(clone, "ls-tree", "-rl", "--end-of-options", tag)).flatMap(
          (line) => / BAD\t(.*)/.exec(line)?.[1] ?? [],
        );
        const paths = absent.map((path) => `:(exclude,literal)${path}`);
        const archive = git(clone, "archive", `--format=${format}`, "-1", prefix, "--end-of-options", tag, ...paths);
        standIn.archiveCount++;
        return archive;
      } catch {
        continue;
      }
    }
    return undefined;
  }

  function answer(path: string): Buffer | undefined {
    const [, owner, name, ref, format = ""] = FORGE_ARCHIVE.exec(path) ?? FORGE_REFS.exec(path) ?? [];
    const [, top, version] = SDIST.exec(path) ?? [];
    const clone = top ? cloneOf(...standIn.project.split("/")) : cloneOf(owner, name);
    if (!clone) return undefined;
    if (top && version) return archiveOf(clone, [`v${version}`, version], () => top, "tar.gz");
    if (ref) {
      const folderOf = (tag: string) => `${name}-${tag.replace(/^v(?=\d)/, "").replace(/[/+]/g, "-")}`;
      // GitHub takes `archive/TAG/ANY-NAME.tar.gz` too.
      return archiveOf(clone, [ref, ref.replace(/\/[^/]*$/, "")], folderOf, format);
    }
    const refs = git(clone, "upload-pack", "--stateless-rpc", "--advertise-refs", ".");
    return Buffer.concat([Buffer.from("001e# service=git-upload-pack\n0000"), refs]);
  }

  const server = createServer(({ url = "" }, response) => {
    const body = answer(decodeURIComponent(url));
    response.writeHead(body ? 200 : 404).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const standIn = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    project: "",
    archiveCount: 0,
    close: () => server.close().closeAllConnections(),
  };
  return standIn;
}

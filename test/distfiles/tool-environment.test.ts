import { expect, it } from "vitest";
import { toolEnvironment } from "../../server/src/distfiles/tool-environment";
import { planManifest } from "../../server/src/distfiles/update-manifest";
import { ebuild, quietJob, repositoryAt, workspaceOf } from "../repository/support";
import { loopbackHttp, serve } from "../support/loopback";

const SYSTEM = { "/var/cache/distfiles/.keep": "", "/var/tmp/portage/.keep": "" };
const CACHE = "/home/user/.cache/ebuildkit";

it("leaves a member of the portage group with the system's folders", () => {
  expect(toolEnvironment(workspaceOf(SYSTEM))).toEqual({ DISTDIR: "/var/cache/distfiles" });
});

it("gives anyone else folders of their own, with what Update Manifest has fetched", async () => {
  const { url } = await serve({ "/a.tgz": "fetched" });
  const repository = repositoryAt("/repo", "", { "app-misc/a/a-1.ebuild": ebuild(`SRC_URI=${url}/a.tgz`) });
  const workspace = workspaceOf({ ...SYSTEM, ...repository }, {}, { http: loopbackHttp });
  const { files } = workspace.host;
  const { write } = files;
  files.write = (path, bytes) => {
    if (/^\/var\/(cache\/distfiles|tmp\/portage)\//.test(path)) throw new Error("EACCES");
    write(path, bytes);
  };
  await planManifest(workspace, "/repo/app-misc/a", {}, quietJob);
  expect(toolEnvironment(workspace)).toEqual({
    DISTDIR: `${CACHE}/distfiles`,
    PORTAGE_RO_DISTDIRS: "/var/cache/distfiles",
    PORTAGE_TMPDIR: `${CACHE}/build`,
  });
  expect(files.stat(`${CACHE}/build`)?.kind).toBe("directory");
  expect(String(files.read(`${CACHE}/distfiles/a.tgz`))).toBe("fetched");
});

import { planBump, type BumpRequest } from "../../../server/src/maintenance/bump";
import { createWorkspace } from "../../../server/src/repository/workspace";
import { loopbackHttp } from "../../support/loopback";
import { memoryHost, type Files } from "../../support/memory-host";
import { archiveOf, filesUnder, PYTHON_MASTER } from "../../support/python-index";

export type Tree = Record<string, string>;

export const FOLDER = "/o/app-misc/vase";
export const HEAD = 'EAPI=8\nSRC_URI="https://example.org/${P}.tar.gz"\n';

interface Options extends Partial<BumpRequest> {
  /** By absolute path. */
  files?: Files;
  /** The folder in the new archive. */
  top?: string;
}

/** Bumps vase-1, whose text is `HEAD` and `body`, to 2. Both archives are in DISTDIR, unless `before` is undefined. */
export async function bumped(body: string, before: Tree | undefined, after: Tree, options: Options = {}) {
  const { files, top = "vase-2", ...request } = options;
  const host = memoryHost(
    {
      ...filesUnder("/m", PYTHON_MASTER),
      "/o/metadata/layout.conf": "masters = gentoo\nthin-manifests = true\n",
      "/o/profiles/repo_name": "mine\n",
      [`${FOLDER}/vase-1.ebuild`]: HEAD + body,
      [`${FOLDER}/Manifest`]: before ? "" : `DIST vase-1.tar.gz ${2 ** 30} BLAKE2B 0a SHA512 0b\n`,
      ...(before && { "/dist/vase-1.tar.gz": await archiveOf("", filesUnder("vase-1", { README: "", ...before })) }),
      "/dist/vase-2.tar.gz": await archiveOf("", filesUnder(top, { README: "", ...after })),
      ...files,
    },
    { http: loopbackHttp },
  );
  const { plan } = await planBump(
    createWorkspace(host, { forcedMasters: ["/m"] }),
    { path: FOLDER, target: { version: "2" }, manifest: { distdir: "/dist" }, ...request },
    { progress() {} },
  );
  return {
    plan,
    body: plan.changes[0]!.after!.slice(HEAD.length),
    notes: plan.notes,
    asked: plan.followUps?.map(({ message }) => message),
  };
}

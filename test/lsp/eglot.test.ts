import { execFile, spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { CLI, temporaryFolder } from "../support/cli";

const hasEglot = spawnSync("emacs", ["--batch", "-f", "package-initialize", "-l", "eglot"]).status === 0;
const EBUILD = "app-misc/vase/vase-1.ebuild";

test.runIf(hasEglot)("Emacs with Eglot shows findings and help, fixes, renames and completes", async () => {
  const root = temporaryFolder({
    "metadata/layout.conf": "masters =\n",
    "profiles/repo_name": "test\n",
    [EBUILD]: 'EAPI=8\nMY_PN=vase\nSLOT=0 \n\nsrc_install() {\n\tdobin "${MY_PN}"\n}\n\n',
  });
  const args = ["--batch", "-l", resolve("test/lsp/eglot/session.el"), EBUILD, process.execPath, CLI, "lsp", "--stdio"];
  const { stdout } = await promisify(execFile)("emacs", args, {
    cwd: root,
    env: { ...process.env, LC_ALL: "C.UTF-8" },
  });
  expect(JSON.parse(stdout)).toEqual({
    findings: expect.arrayContaining([expect.stringContaining("The line ends in whitespace")]),
    hover: expect.stringMatching(/^dobin [^`]+$/),
    outline: expect.arrayContaining(["src_install"]),
    text: expect.stringMatching(
      /^EAPI=8\nMY_TOOL=vase\nSLOT=0\n\nsrc_install\(\) \{\n\tdobin "\$\{MY_TOOL\}"\n\}\n\nsrc_compile\(\) \{\n\t[^$]*\}$/,
    ),
    status: 0,
  });
});

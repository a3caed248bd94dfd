import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { createNodeHost } from "../../../server/src/host/node-host";
import { createWorkspace } from "../../../server/src/repository/workspace";
import { archiveNamed } from "../../../server/src/upstream/elpa/archive/archives";
import { checkSignature } from "../../../server/src/upstream/elpa/archive/signature";
import { temporaryFolder } from "../../support/cli";
import { serve } from "../../support/loopback";

const hasGpgv = spawnSync("gpgv", ["--version"]).status === 0;

/** A public key that was made for this test, and its signature of "signed\n". */
const KEY =
  "mDMEay1VGhYJKwYBBAHaRw8BAQdAFQtvARnAcdFDuzuQ1yj+Bzifgz1o4EfLKdRFzsBTJoa0DFRlc3QgYXJjaGl2ZYiQBBMWCAA4FiEEhJUa6GVI0Ky1hIG7N65gA41YSc4FAmstVRoCGwMFCwkIBwIGFQoJCAsCBBYCAwECHgECF4AACgkQN65gA41YSc4D1AEAp8blBi71cWPR8WAo0GbVTaTczwXjPhAo3IBoSIXUYD8BANFjMbcpbLnECVFyBNWXSvjm2c+QT3aD7VB//vzj898L";
const SIGNATURE =
  "iHUEABYIAB0WIQSElRroZUjQrLWEgbs3rmADjVhJzgUCay1VGgAKCRA3rmADjVhJzjR8AQD529bGf7PzmKzERLdO8sXKSZA1+yP2aepSvDoIe1j4pAEAs+tw7skg6QnEoEcxVf6WhWl3yq2alcPjzg3vAcyziAk=";

test.runIf(hasGpgv)("checks a signature against Emacs's keyring", async () => {
  const server = await serve({ "/widget-1.el.sig": Buffer.from(SIGNATURE, "base64") });
  const check = (text: string, keyring?: string) => {
    const home = temporaryFolder(
      keyring === undefined ? {} : { "usr/share/emacs/30.1/etc/package-keyring.gpg": Buffer.from(keyring, "base64") },
    );
    const workspace = createWorkspace(
      { ...createNodeHost(), homeDirectory: home, cacheDirectory: home },
      { root: home },
    );
    const release = { archive: archiveNamed(server.url), name: "widget", version: [1], kind: "single" } as const;
    return checkSignature({ workspace, job: { progress() {} } }, release, Buffer.from(text));
  };
  expect(await check("signed\n", KEY)).toBeUndefined();
  await expect(check("changed\n", KEY)).rejects.toThrow("widget-1.el does not match its signature");
  expect(await check("signed\n", "")).toBe("Emacs's keyrings lack the key that signed it");
  expect(await check("signed\n")).toBe("Emacs's package-keyring.gpg is not installed");
});

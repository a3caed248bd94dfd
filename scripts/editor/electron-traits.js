// Preloaded into Node to make it differ as Electron does when it runs a script.
import crypto from "node:crypto";
import { appendFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import process from "node:process";
import { isMainThread } from "node:worker_threads";

if (!process.env.ELECTRON_RUN_AS_NODE) throw new Error("Without ELECTRON_RUN_AS_NODE, Electron would open a window.");

// That of VS Code 1.91.
Object.defineProperty(process.versions, "electron", { value: "29.4.0", enumerable: true });

// Electron's crypto is BoringSSL.
const hashes = ["md4", "md5", "sha1", "sha224", "sha256", "sha384", "sha512"];
const { createHash } = crypto;
crypto.getHashes = () => [...hashes];
crypto.createHash = (name, options) => {
  if (!hashes.includes(name.toLowerCase())) throw new Error("Digest method not supported");
  return createHash(name, options);
};
syncBuiltinESMExports();

// Lets a test see which processes and threads ran this way.
if (process.env.ELECTRON_TRAITS_LOG) {
  const { pid, versions } = process;
  const entry = { pid, isMainThread, node: versions.node, electron: versions.electron };
  appendFileSync(process.env.ELECTRON_TRAITS_LOG, `${JSON.stringify(entry)}\n`);
}

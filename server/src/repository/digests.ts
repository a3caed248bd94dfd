import { createHash, getHashes } from "node:crypto";
import { UserError } from "../base/errors";
import { lazy } from "../base/lazy";
import type { Digest } from "./manifest";

interface Hasher {
  update(chunk: Uint8Array): unknown;
  digest(format: "hex"): string;
}

type HashWasm = typeof import("./portable-hashes");

/** Node's name for each hash, and a portable version of those that Electron's crypto lacks. */
const HASHES: Readonly<Record<string, [native: string, portable?: (wasm: HashWasm) => Promise<Hasher>]>> = {
  BLAKE2B: ["blake2b512", (wasm) => wasm.createBLAKE2b()],
  BLAKE2S: ["blake2s256", (wasm) => wasm.createBLAKE2s()],
  MD5: ["md5"],
  RMD160: ["", (wasm) => wasm.createRIPEMD160()],
  SHA1: ["sha1"],
  SHA256: ["sha256"],
  SHA512: ["sha512"],
  SHA3_256: ["sha3-256", (wasm) => wasm.createSHA3(256)],
  SHA3_512: ["sha3-512", (wasm) => wasm.createSHA3(512)],
  WHIRLPOOL: ["", (wasm) => wasm.createWhirlpool()],
};

const nativeHashes = lazy(() => new Set(getHashes()));

export interface Digester {
  update(chunk: Uint8Array): void;
  finish(): Digest;
}

/** `hashNames` as in layout.conf, in upper case. */
export async function startDigest(hashNames: readonly string[]): Promise<Digester> {
  const hashers = await Promise.all(hashNames.map(async (name) => [name, await createHasher(name)] as const));
  let size = 0;
  return {
    update(chunk) {
      size += chunk.length;
      for (const [, hasher] of hashers) hasher.update(chunk);
    },
    finish: () => ({ size, hashes: Object.fromEntries(hashers.map(([name, hasher]) => [name, hasher.digest("hex")])) }),
  };
}

/** Holds one chunk at a time. For bytes in memory, pass `[bytes]`. */
export async function digestOf(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  hashNames: readonly string[],
): Promise<Digest> {
  const digester = await startDigest(hashNames);
  for await (const chunk of chunks) digester.update(chunk);
  return digester.finish();
}

export function isKnownHash(name: string): boolean {
  return Object.hasOwn(HASHES, name);
}

/** For a caller that cannot wait: it has only those of the hashes that this Node computes itself. */
export function partialDigestOf(bytes: Uint8Array, hashNames: readonly string[]): Digest {
  const hashes = hashNames.flatMap((name) => {
    const [native = ""] = HASHES[name] ?? [];
    return nativeHashes().has(native) ? [[name, createHash(native).update(bytes).digest("hex")] as const] : [];
  });
  return { size: bytes.length, hashes: Object.fromEntries(hashes) };
}

async function createHasher(name: string): Promise<Hasher> {
  const [native, portable] = HASHES[name] ?? [];
  if (native && nativeHashes().has(native)) return createHash(native);
  if (portable) return portable(await import("./portable-hashes"));
  throw new UserError(`layout.conf asks for the hash ${name}. The known ones are ${Object.keys(HASHES).join(", ")}.`);
}

import { rmSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import type { Plugin } from "vitest/config";

/*
 * Vitest transforms each module by itself, and reaches every imported name through a getter. For the server's hundreds
 * of modules that costs more than the tests do. So esbuild compiles them, a file for a file, and Node loads the result.
 */

const SOURCE = resolve("server/src");
const COMPILED = resolve(".cache/test/server");

export async function precompile(): Promise<void> {
  rmSync(COMPILED, { recursive: true, force: true });
  await esbuild.build({
    entryPoints: [`${SOURCE}/**/*.ts`],
    outdir: COMPILED,
    format: "esm",
    platform: "node",
    target: "node20",
    sourcemap: true,
    sourcesContent: false,
    // Only JSON is taken in.
    bundle: true,
    packages: "external",
    plugins: [
      {
        name: "keep-imports",
        setup: (build) =>
          build.onResolve({ filter: /^\.[./]*\/[\w/-]+$/ }, ({ path }) => ({ path: `${path}.js`, external: true })),
      },
    ],
  });
}

/** Sends a test's imports of the server to the compiled files. */
export const precompiledServer: Plugin = {
  name: "precompiled-server",
  enforce: "pre",
  config: () => ({ test: { server: { deps: { external: [/\/\.cache\/test\/server\//] } } } }),
  resolveId(id, importer = "") {
    if (!id.includes("server/src/")) return undefined;
    const path = id.startsWith("file:") ? fileURLToPath(id) : resolve(dirname(importer), id);
    return resolve(COMPILED, `${relative(SOURCE, path).replace(/\.ts$/, "")}.js`);
  },
};

import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import type { Plugin } from "vitest/config";

/*
 * Vitest transforms each module by itself, and Node takes seconds to load hundreds of them. That costs more than the
 * tests do. So esbuild makes one file of the server, in which a module runs when it is first asked for.
 */

const SOURCE = resolve("server/src");
const COMPILED = resolve(".cache/test/server");
const BUNDLE = resolve(COMPILED, "modules.js");

export async function precompile(): Promise<void> {
  rmSync(COMPILED, { recursive: true, force: true });
  const entries = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
    .filter((path) => /(?<!\.d)\.ts$/.test(path))
    .map((path) => `${JSON.stringify(path)}: () => require(${JSON.stringify(`./${path}`)})`);
  await esbuild.build({
    stdin: { contents: `export default { ${entries.join(",\n")} };`, resolveDir: SOURCE },
    outfile: BUNDLE,
    format: "esm",
    platform: "node",
    target: "node20",
    bundle: true,
    packages: "external",
    sourcemap: true,
    sourcesContent: false,
  });
}

/** Sends a test's import of the server to a file that takes the module out of the bundle. */
export function precompiledServer(): Plugin {
  const written = new Set<string>();
  return {
    name: "precompiled-server",
    enforce: "pre",
    config: () => ({ test: { server: { deps: { external: [/\/\.cache\/test\/server\//] } } } }),
    resolveId(id, importer = "") {
      if (!id.includes("server/src/")) return undefined;
      const path = id.startsWith("file:") ? fileURLToPath(id) : resolve(dirname(importer), id);
      const name = relative(SOURCE, path).replace(/(\.ts)?$/, ".ts");
      const file = resolve(COMPILED, `${name}.js`);
      if (!written.has(file)) {
        mkdirSync(dirname(file), { recursive: true });
        // Vitest looks for a name in the default export too.
        const lines = [
          `import modules from "${pathToFileURL(BUNDLE)}";`,
          `export default modules[${JSON.stringify(name)}]();`,
        ];
        writeFileSync(file, lines.join("\n"));
        written.add(file);
      }
      return file;
    },
  };
}

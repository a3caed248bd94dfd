import { chmod, cp, rm } from "node:fs/promises";
import * as esbuild from "esbuild";

// Bundled CommonJS libraries expect these two names, which an ES module lacks.
const COMMONJS_NAMES = [
  'import { createRequire as __createRequire } from "node:module";',
  'import { fileURLToPath as __fileURLToPath } from "node:url";',
  "const require = __createRequire(import.meta.url);",
  'const __dirname = __fileURLToPath(new URL(".", import.meta.url));',
].join("");

export const COMMON: esbuild.BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: "warning",
};

/**
 * Makes dist/: the command line, its worker and the extension, a file each. A module behind `await import()` still runs
 * only when it is asked for. Split into chunks they would number about a hundred, where vsce begins to warn.
 */
export async function build({ sourcemap = false } = {}): Promise<void> {
  await rm("dist", { recursive: true, force: true });
  await Promise.all([
    esbuild.build({
      ...COMMON,
      sourcemap,
      entryPoints: { cli: "server/src/cli/main.ts", worker: "server/src/cli/worker.ts" },
      outdir: "dist",
      format: "esm",
      banner: { js: COMMONJS_NAMES },
    }),
    esbuild.build({
      ...COMMON,
      sourcemap,
      entryPoints: ["client/src/extension.ts"],
      outfile: "dist/extension.cjs",
      format: "cjs",
      external: ["vscode"],
    }),
  ]);
  await cp("server/python", "dist/python", { recursive: true, filter: (path) => !path.includes("__pycache__") });
  await chmod("dist/cli.js", 0o755);
}

import { createHash } from "node:crypto";
import { chmod, cp, mkdir, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import * as esbuild from "esbuild";
import { NOTICES_PATH, thirdPartyNotices } from "./notices";

const COMMON: esbuild.BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: "warning",
};

/** Large libraries that checking and editing an ebuild do without. Each is a file that is read when first needed. */
const LAZY_LIBRARIES = ["fflate", "htmlparser2", "pip-requirements-js", "tar-stream", "tough-cookie", "undici", "yaml"];

const lazyLibraries: esbuild.Plugin = {
  name: "lazy-libraries",
  setup(build) {
    const filter = new RegExp(`^(${LAZY_LIBRARIES.join("|")})$`);
    build.onResolve({ filter }, ({ path }) => ({ path: `./libraries/${path}.js`, external: true }));
  },
};

/** As long as the hash that replaces it, so that source maps stay right. */
const BUILD_ID_PLACEHOLDER = "BUILD_ID_PLACEHOLDER_OF_32_BYTES";

/** cli/launch.ts calls this function. */
const PROGRAM_WRAPPER = {
  banner: {
    js: '(function(module,require,__dirname,__filename){"use strict";const __url=require("node:url").pathToFileURL(__filename).href;',
  },
  footer: { js: "})" },
};

const SERVER = {
  ...COMMON,
  outdir: "dist",
  format: "cjs",
  // A script that is compiled from cached bytecode cannot use `import()`.
  supported: { "dynamic-import": false },
  define: { BUNDLED_BUILD_ID: JSON.stringify(BUILD_ID_PLACEHOLDER), "import.meta.url": "__url" },
} satisfies esbuild.BuildOptions;

/** All that esbuild makes for dist/. */
export const BUNDLES: readonly esbuild.BuildOptions[] = [
  { ...SERVER, entryPoints: { cli: "server/src/cli/launch-command.ts", worker: "server/src/cli/launch-worker.ts" } },
  { ...SERVER, ...PROGRAM_WRAPPER, entryPoints: { program: "server/src/cli/entries.ts" }, plugins: [lazyLibraries] },
  { ...SERVER, entryPoints: LAZY_LIBRARIES.map((name) => ({ in: name, out: `libraries/${name}` })) },
  {
    ...COMMON,
    entryPoints: ["client/src/extension.ts"],
    outfile: "dist/extension.cjs",
    format: "cjs",
    external: ["vscode"],
  },
];

/**
 * Makes dist/. `cli.js` and `worker.js` only load `program.js`, through V8's code cache. In there, a module behind
 * `await import()` runs only when it is asked for.
 */
export async function build({ sourcemap = false } = {}): Promise<void> {
  const results = await Promise.all(
    BUNDLES.map((options) => esbuild.build({ ...options, sourcemap, write: false, metafile: true })),
  );
  const files = results.flatMap(({ outputFiles }) => outputFiles);
  const hash = files.reduce((sum, { contents }) => sum.update(contents), createHash("sha256"));
  const buildId = hash.digest("hex").slice(0, BUILD_ID_PLACEHOLDER.length);

  await rm("dist", { recursive: true, force: true });
  for (const { path, text } of files) {
    await mkdir(dirname(path), { recursive: true });
    const code = text.replaceAll(BUILD_ID_PLACEHOLDER, buildId);
    await writeFile(path, path.endsWith("program.js") ? asAscii(code) : code);
  }
  // Node starts a CommonJS file sooner than an ES module.
  await writeFile("dist/package.json", '{ "type": "commonjs" }\n');
  await writeFile(NOTICES_PATH, thirdPartyNotices(results.map(({ metafile }) => metafile)));
  await cp("server/python", "dist/python", { recursive: true, filter: (path) => !path.includes("__pycache__") });
  await chmod("dist/cli.js", 0o755);
}

/** ASCII needs no decoding and half the memory. esbuild escapes all but regular expressions and comments. */
function asAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

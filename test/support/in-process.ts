import { Console } from "node:console";
import { EventEmitter } from "node:events";
import { createRequire, isBuiltin } from "node:module";
import { resolve } from "node:path";
import { PassThrough } from "node:stream";
import { pathToFileURL } from "node:url";

/*
 * Starting Node and compiling dist/cli.js costs more than most commands do. So the program is bundled a second time,
 * as one function of its `process`. Each call has modules of its own, and shares only the compiled code.
 */

export const CLI = resolve("dist/cli.js");
const BUNDLE = resolve(".cache/test/program.mjs");
const GLOBALS = "process, console, require, setTimeout, setInterval";

export async function buildInProcess(): Promise<void> {
  const [esbuild, { COMMON }] = await Promise.all([import("esbuild"), import("../../scripts/bundle")]);
  await esbuild.build({
    ...COMMON,
    entryPoints: ["server/src/cli/main.ts"],
    outfile: BUNDLE,
    format: "esm",
    banner: { js: `export async function main({ ${GLOBALS} }) {` },
    footer: { js: "}" },
    define: { "import.meta.url": JSON.stringify(pathToFileURL(CLI)), __dirname: JSON.stringify(resolve("dist")) },
    plugins: [
      {
        // A function cannot hold an import statement.
        name: "require-builtins",
        setup(build) {
          build.onResolve({ filter: /^(node:)?[\w/]+$/ }, ({ path, kind }) =>
            isBuiltin(path) && kind !== "require-call" ? { path, namespace: "builtin" } : undefined,
          );
          build.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
            contents: `module.exports = require(${JSON.stringify(path)});`,
          }));
        },
      },
    ],
  });
}

/** Starts `ebuildkit ARGS` with streams of its own. The environment and the working directory are this process's. */
export function startInProcess(args: readonly string[]) {
  const require = createRequire(CLI);
  const { main } = require(BUNDLE) as { main(globals: object): Promise<void> };
  const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
  const events = new EventEmitter();
  let hasEnded = false;

  function kill(): void {
    if (hasEnded) return;
    hasEnded = true;
    events.emit("exit");
  }
  const untilEnd =
    (schedule: typeof setTimeout) =>
    (callback: (...args: unknown[]) => void, delay?: number, ...rest: unknown[]) => {
      const timer = schedule(() => (hasEnded ? clearTimeout(timer) : callback(...rest)), delay);
      return timer;
    };

  const own: Record<string | symbol, unknown> = {
    argv: [process.execPath, CLI, ...args],
    exitCode: undefined,
    stdin,
    stdout,
    stderr,
    on: events.on.bind(events),
    once: events.once.bind(events),
    off: events.off.bind(events),
    exit(status?: number) {
      own.exitCode = status ?? own.exitCode;
      kill();
    },
  };
  const ownProcess = new Proxy(own, { get: (_, key) => (key in own ? own[key] : Reflect.get(process, key)) });
  const returned = main({
    process: ownProcess,
    console: new Console(stdout, stderr),
    require: (name: string) => (/^(node:)?process$/.test(name) ? ownProcess : require(name)),
    setTimeout: untilEnd(setTimeout),
    setInterval: untilEnd(setInterval as typeof setTimeout),
  });
  /** `status` settles when the command returns, which a server does as soon as it listens. */
  return { stdin, stdout, stderr, kill, status: returned.then(() => Number(own.exitCode ?? 0)) };
}

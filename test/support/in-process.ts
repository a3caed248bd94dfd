import { Console } from "node:console";
import { EventEmitter } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { PassThrough } from "node:stream";
import { runInThisContext } from "node:vm";
import type * as Entries from "../../server/src/cli/entries";
import type { Wrapper } from "../../server/src/cli/launch";

/*
 * Starting Node and compiling the program costs more than most commands do. So dist/program.js is compiled once, as a
 * function of its `process`. Each call has modules of its own, and shares only the compiled code and the libraries.
 */

export const CLI = resolve("dist/cli.js");
const PROGRAM = resolve("dist/program.js");

let withGlobals: ((globals: object) => Wrapper) | undefined;

function main({
  require,
  ...globals
}: { require: (name: string) => unknown } & Record<string, unknown>): Promise<void> {
  withGlobals ??= runInThisContext(
    `({ ${Object.keys(globals).join()} }) => ${readFileSync(PROGRAM, "latin1")}`,
    PROGRAM,
  );
  const module = { exports: {} as typeof Entries };
  withGlobals!(globals)(module, require as NodeJS.Require, dirname(PROGRAM), PROGRAM);
  return module.exports.runCommand();
}

/** Starts `ebuildkit ARGS` with streams of its own. The environment and the working directory are this process's. */
export function startInProcess(args: readonly string[]) {
  const require = createRequire(CLI);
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

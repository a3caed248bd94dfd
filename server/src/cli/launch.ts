import { join } from "node:path";
import { BUILD_ID } from "../host/build-id";
import { userCacheDirectory } from "../host/cache-directory";
import { compileWithCache } from "../host/code-cache";
import type * as Entries from "./entries";

/** By then a server has checked its first files, and V8 has not yet dropped the code that ran only at the start. */
const WARM_AFTER_MS = 5000;

/** What scripts/bundle.ts wraps the program in. */
export type Wrapper = (
  module: { exports?: typeof Entries },
  require: NodeJS.Require,
  folder: string,
  file: string,
) => void;

/** Loads dist/program.js with the bytecode of earlier runs. This file is bundled apart, so it must stay small. */
export function loadProgram(use: string, { saves }: { readonly saves: boolean }): typeof Entries {
  const path = join(__dirname, "program.js");
  const folder = `${userCacheDirectory()}/code`;
  const { script, save } = compileWithCache(path, { folder, use, buildId: BUILD_ID ?? "" });
  if (saves) {
    process.once("exit", save);
    setTimeout(() => {
      process.off("exit", save);
      save();
    }, WARM_AFTER_MS).unref();
  }
  const module = { exports: {} as typeof Entries };
  (script.runInThisContext() as Wrapper)(module, require, __dirname, path);
  return module.exports;
}

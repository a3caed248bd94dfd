import { accessSync, constants, statSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { orUndefined } from "../base/errors";

function isProgram(path: string): boolean {
  return orUndefined(() => accessSync(path, constants.X_OK) ?? statSync(path).isFile()) ?? false;
}

/** The first of `names` that is on PATH. Relative entries are passed over: they would let a checkout supply it. */
export function findProgram(names: readonly string[]): string | undefined {
  const directories = (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
  const endings = process.platform === "win32" ? [".cmd", ".exe"] : [""];
  return names
    .flatMap((name) => directories.flatMap((directory) => endings.map((ending) => join(directory, name + ending))))
    .find(isProgram);
}

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InvalidArgumentError } from "commander";

export function countIn(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above zero.");
  return Number(text);
}

/** npm runs a script in the project's folder, and says in INIT_CWD where the user was. */
export function pathIn(text: string): string {
  return resolve(process.env.INIT_CWD ?? ".", text);
}

export function existingPathIn(text: string): string {
  if (!existsSync(pathIn(text))) throw new InvalidArgumentError("There is no such file or folder.");
  return pathIn(text);
}

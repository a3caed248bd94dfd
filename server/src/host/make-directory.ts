import { existsSync, mkdirSync, statSync } from "node:fs";
import { parentOf } from "../base/paths";

/** With its missing parents. Node's `recursive` tries for ever where a file system answers ENOENT, as /proc does. */
export function makeDirectory(path: string, mode?: number): void {
  const parent = parentOf(path);
  if (parent !== path && !existsSync(parent)) makeDirectory(parent);
  try {
    mkdirSync(path, { mode });
  } catch (error) {
    if (!existsSync(path) || !statSync(path).isDirectory()) throw error;
  }
}

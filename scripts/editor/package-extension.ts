import { statSync } from "node:fs";
import { resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "../bundle";

const MAX_PACKAGE_BYTES = 3_000_000;

/** Builds the .vsix from the `files` of package.json and returns its path. */
export async function packageExtension(): Promise<string> {
  await build();
  const packagePath = resolve("ebuildkit.vsix");
  // Everything is bundled, and the project has no public address yet for links to point at.
  await createVSIX({ packagePath, dependencies: false, allowMissingRepository: true, rewriteRelativeLinks: false });
  const { size } = statSync(packagePath);
  if (size > MAX_PACKAGE_BYTES) throw new Error(`${packagePath} has ${size} bytes; the limit is ${MAX_PACKAGE_BYTES}.`);
  return packagePath;
}

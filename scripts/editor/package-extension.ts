import { createRequire } from "node:module";
import { resolve } from "node:path";
import { runProgram } from "./programs";

/** Builds the .vsix from the `files` of package.json. Returns its path, and what vsce printed. */
export function packageExtension(): { vsix: string; output: string } {
  const vsix = resolve("ebuildkit.vsix");
  const vsce = createRequire(import.meta.url).resolve("@vscode/vsce/vsce");
  // The project has no public URL yet for links to point at.
  const args = [vsce, "package", "--no-rewrite-relative-links", "--out", vsix];
  return { vsix, output: runProgram(process.execPath, args, { stdio: ["ignore", "pipe", "pipe"] }) };
}

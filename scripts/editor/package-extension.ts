import { createRequire } from "node:module";
import { resolve } from "node:path";
import { readPackageManifest } from "../package-manifest";
import { readmeLinkArguments, type LinkOptions } from "../readme-links";
import { runProgram } from "./programs";

/** Builds the .vsix from the `files` of package.json. Returns its path, and what vsce printed. */
export function packageExtension(links: LinkOptions = {}): { vsix: string; output: string } {
  const vsix = resolve("ebuildkit.vsix");
  const vsce = createRequire(import.meta.url).resolve("@vscode/vsce/vsce");
  const repository = links.repository ?? readPackageManifest(".").repository;
  const args = [vsce, "package", ...readmeLinkArguments({ ...links, repository }), "--out", vsix];
  return { vsix, output: runProgram(process.execPath, args, { stdio: ["ignore", "pipe", "pipe"] }) };
}

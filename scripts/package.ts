import { statSync } from "node:fs";
import { Command } from "commander";
import { messageOf } from "../server/src/base/errors";
import { packageExtension } from "./editor/package-extension";
import type { LinkOptions } from "./readme-links";

const MAX_PACKAGE_BYTES = 3_000_000;

const command = new Command("npm run package --")
  .description("Makes ebuildkit.vsix. Given a URL, the README's images and links work in the Extensions pane.")
  .option("--repository <url>", "the project's page on GitHub or GitLab (default: `repository` of package.json)")
  .option("--files-url <url>", "on another forge, the URL below which it shows the repository's files")
  .option("--images-url <url>", "on another forge, the URL below which it serves their raw contents")
  .parse();

try {
  const { vsix, output } = packageExtension(command.opts<LinkOptions>());
  const { size } = statSync(vsix);
  console.log(output);
  if (size > MAX_PACKAGE_BYTES) throw new Error(`${vsix} has ${size} bytes; the limit is ${MAX_PACKAGE_BYTES}.`);
  if (/WARNING|::warning::/.test(output)) throw new Error("vsce gave a warning.");
} catch (error) {
  command.error(messageOf(error));
}

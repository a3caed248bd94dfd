import { join } from "node:path";
import { installOnce, npmInstall } from "./tool-cache";

/** The Node inside VS Code 1.91, the oldest that package.json allows. */
export const DESKTOP_NODE_VERSION = "20.9.0";

/** Flags of Node. Each names a file that says what it does. */
export const ELECTRON_TRAITS = `--import=${new URL("electron-traits.js", import.meta.url)}`;
export const FORK_AS_DESKTOP = `--import=${new URL("fork-as-desktop.js", import.meta.url)}`;

/** Returns the path of the program. */
export function installDesktopNode(): string {
  const directory = installOnce(`node-${DESKTOP_NODE_VERSION}`, (partial) =>
    npmInstall(partial, `node@${DESKTOP_NODE_VERSION}`),
  );
  return join(directory, "node_modules/node/bin/node");
}

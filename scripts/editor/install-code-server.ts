import { join } from "node:path";
import { installOnce, npmInstall } from "./tool-cache";

const CODE_SERVER_VERSION = "4.139.1";
/** code-server runs on this major of Node only, whichever one runs the project. */
const NODE_MAJOR = "24";

export interface CodeServerInstallation {
  readonly node: string;
  readonly entry: string;
  /** VS Code itself, with its built-in extensions. */
  readonly vscode: string;
}

function installationIn(directory: string): CodeServerInstallation {
  const codeServer = join(directory, "node_modules/code-server");
  return {
    node: join(directory, "node_modules/node/bin/node"),
    entry: join(codeServer, "out/node/entry.js"),
    vscode: join(codeServer, "lib/vscode"),
  };
}

/** Real VS Code, from npm. The first call takes about a minute. */
export function installCodeServer(): CodeServerInstallation {
  const directory = installOnce(`code-server-${CODE_SERVER_VERSION}`, (partial) => {
    const { vscode } = installationIn(partial);
    npmInstall(partial, `node@${NODE_MAJOR}`);
    // The install scripts would compile native modules that the editor runs without.
    npmInstall(partial, "--ignore-scripts", `code-server@${CODE_SERVER_VERSION}`);
    npmInstall(vscode, "--omit=dev", "--ignore-scripts");
    npmInstall(join(vscode, "extensions"), "--omit=dev", "--ignore-scripts");
  });
  return installationIn(directory);
}

// Preloaded into code-server, which runs extensions under a new and plain Node. Our language server is forked as the
// oldest supported desktop VS Code would fork it: under the Node that DESKTOP_NODE names, with Electron's traits.
import childProcess from "node:child_process";
import process from "node:process";

const { fork } = childProcess;
const traits = `--import=${import.meta.resolve("./electron-traits.js")}`;

childProcess.fork = (module, ...rest) => {
  if (!/ebuildkit[^/]*\/dist\/cli\.js$/.test(String(module))) return fork(module, ...rest);
  const [args, options] = rest;
  return fork(module, args, {
    ...options,
    execPath: process.env.DESKTOP_NODE,
    execArgv: [...options.execArgv, traits],
  });
};

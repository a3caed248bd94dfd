import { loadProgram } from "./launch";

// A command's threads do what its first thread does. Those of the server do other work, and live long enough to save.
const isOfServer = process.argv.includes("lsp");
void loadProgram(isOfServer ? "lsp-thread" : "check", { saves: isOfServer }).runWorker();

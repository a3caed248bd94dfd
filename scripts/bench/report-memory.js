import { writeSync } from "node:fs";
import process from "node:process";
import { isMainThread } from "node:worker_threads";

// `measureProgram` reads descriptor 3.
if (isMainThread) process.on("exit", () => writeSync(3, `peak ${process.resourceUsage().maxRSS}\n`));

#!/usr/bin/env node
import { tuneForServer, tuneForShortRun } from "../host/engine-flags";
import { loadProgram } from "./launch";

/** Those that every run loads. */
const BUILT_IN_MODULES = ["node:child_process", "node:perf_hooks", "node:timers/promises", "node:worker_threads"];

// A wrong guess only picks bytecode that is less apt.
const use = process.argv.find((argument) => argument === "lsp" || argument === "check") ?? "other";
// Bytecode is valid only under the flags that it was made with. Node's own modules bring theirs, made under none.
for (const name of BUILT_IN_MODULES) module.require(name);
if (use === "lsp") tuneForServer();
else if (use === "check") tuneForShortRun();
void loadProgram(use, { saves: true }).runCommand();

#!/usr/bin/env node
import { loadProgram } from "./launch";

// A wrong guess only picks bytecode that is less apt.
const use = process.argv.find((argument) => argument === "lsp" || argument === "check") ?? "other";
void loadProgram(use, { saves: true }).runCommand();

import { readFileSync, writeFileSync } from "node:fs";
import { build } from "./bundle";
import { INTERFACE_RECORD_PATH, publicInterface } from "./public-interface";

// Only ever adds: a line that was released stays, so that its loss fails the test.
await build();
const recorded = readFileSync(INTERFACE_RECORD_PATH, "utf8").split("\n").filter(Boolean);
const lines = [...new Set([...recorded, ...(await publicInterface())])].sort();
writeFileSync(INTERFACE_RECORD_PATH, `${lines.join("\n")}\n`);

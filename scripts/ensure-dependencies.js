// Plain JavaScript, because it runs on a fresh clone, before anything is installed.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// npm writes this file last.
if (!existsSync("node_modules/.package-lock.json")) {
  execSync("npm ci --include=dev --no-audit --no-fund", { stdio: "inherit" });
}

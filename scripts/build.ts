import { build } from "./bundle";

await build({ sourcemap: process.argv.includes("--source-maps") });

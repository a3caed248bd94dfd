import { defineConfig } from "vitest/config";
import { precompiledServer } from "./test/support/precompile.ts";

export default defineConfig({
  plugins: [precompiledServer],
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/editor/**"],
    globalSetup: ["test/support/build-once.ts", "test/support/confine.ts", "test/support/quick-start.ts"],
    isolate: false,
    // By default one core is left to the process that only hands out the files.
    maxWorkers: "100%",
    // Only a guard against hangs: speed is measured by the benchmarks.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

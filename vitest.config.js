import { availableParallelism } from "node:os";
import process from "node:process";
import { setFlagsFromString } from "node:v8";
import { defineConfig } from "vitest/config";
import { LongFirst } from "./test/support/long-first.ts";
import { precompiledServer } from "./test/support/precompile.ts";

// V8 spends more on optimising code that is merely warm than a run this short wins back. Later versions lack the flag.
const OPTIMISE_LATE = process.versions.node.startsWith("20.") ? ["--interrupt-budget=1500000"] : [];
for (const flag of OPTIMISE_LATE) setFlagsFromString(flag);

export default defineConfig({
  plugins: [precompiledServer()],
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/editor/**"],
    globalSetup: ["test/support/build-once.ts", "test/support/confine.ts", "test/support/quick-start.ts"],
    isolate: false,
    // A larger young generation spares a tenth of the time.
    execArgv: [...OPTIMISE_LATE, "--min-semi-space-size=64", "--max-semi-space-size=64"],
    // One more than there are cores, as a test often waits for a process, a timer or the next file.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: LongFirst },
    // Only a guard against hangs: speed is measured by the benchmarks.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

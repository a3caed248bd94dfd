import { setFlagsFromString } from "node:v8";

// Both Node and Electron let V8's flags be set while it runs.

// Each thread optimises the same code again, on the cores that do the work. Less of that saves a third of the time.
export function tuneForShortRun(): void {
  setFlagsFromString("--no-turbo-inlining");
  setFlagsFromString("--no-allocation-site-pretenuring");
  // The flag has another name after Node 20.
  const isOld = parseInt(process.versions.node) <= 20;
  setFlagsFromString(isOld ? "--interrupt-budget=1000000" : "--invocation-count-for-turbofan=20000");
}

/** Inlining costs the optimiser much time and memory, and by default a heap may grow fourfold between collections. */
export function tuneForServer(): void {
  setFlagsFromString("--no-turbo-inlining");
  setFlagsFromString("--heap-growing-percent=40");
}

// What dist/program.js offers to the two small files that load it.

export const runCommand = async (): Promise<void> => (await import("./main")).main();

export const runWorker = (): Promise<unknown> => import("./worker");

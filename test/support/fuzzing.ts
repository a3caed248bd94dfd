/** The options of `fc.assert`. FUZZ_SEED and FUZZ_RUNS ask for another or a longer run. */
export const fuzzing = (usualRuns: number) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? usualRuns),
});

/** For a longer search: `PROPERTY_RUNS=50000 PROPERTY_SEED=2 npx jest test/workspace/glob`. */
export function runs(usual: number) {
  return {
    numRuns: Number(process.env.PROPERTY_RUNS ?? usual),
    seed: Number(process.env.PROPERTY_SEED ?? 1),
  };
}

// The entry that `executors.json` and `generators.json` name.
export { lifecycleExecutor } from './executor';
export { syncGenerator } from './sync';

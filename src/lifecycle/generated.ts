import type { JsonPath } from '../jsonc/value';
import { namedHooks, type Stage, startOf, type Wiring } from './stage';

/** A no-op that the wiring adds to every project. */
export interface GeneratedTarget {
  readonly name: string;
  readonly role: 'start' | 'hook' | 'stage';
  readonly stage: string;
  /** Where the lifecycle names it. */
  readonly at: JsonPath;
}

/** A stage's no-ops in the order that they run: `build:_`, its hooks, then `build`. */
export function chainOf(stage: Stage): GeneratedTarget[] {
  const { name } = stage;
  const at = ['stages', name];
  return [
    { name: startOf(name), role: 'start', stage: name, at },
    ...namedHooks(stage).map((hook): GeneratedTarget => ({
      name: hook.name,
      role: 'hook',
      stage: name,
      at: hook.at,
    })),
    { name, role: 'stage', stage: name, at },
  ];
}

export function generatedTargets(stages: readonly Stage[], wiring: Wiring): GeneratedTarget[] {
  if (wiring === 'chain') return stages.flatMap(chainOf);
  return stages.flatMap(({ name: stage, target: name }) =>
    name === undefined ? [] : { name, role: 'stage', stage, at: ['stages', stage, 'target'] },
  );
}

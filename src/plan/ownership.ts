import { type Json, valueAt } from '../jsonc/value';
import { START, staysInProject, targetOf } from '../lifecycle/chain';
import type { Defaults } from '../workspace/defaults';
import { listOf } from '../workspace/layer';

/** The configuration that marks a default as generated. */
export const MARKER = '__lifecycle';

export function isMarked(value: Json | undefined): boolean {
  return valueAt(value, ['configurations', MARKER]) !== undefined;
}

/** The lifecycle that the files were last wired for, as far as the marked defaults show it. */
export interface FormerWiring {
  readonly stages: ReadonlySet<string>;
  /** With each stage's start. */
  readonly hooks: ReadonlySet<string>;
  readonly bound: ReadonlySet<string>;
  /** For each hook and stage, the link before it. */
  readonly previous: ReadonlyMap<string, string>;
}

export function readFormerWiring(defaults: Defaults): FormerWiring {
  const marked = defaults.keys().filter((key) => isMarked(defaults.value[key]));
  const starts = new Set(marked.filter((key) => key.endsWith(`:${START}`)));
  // A stage whose default is the user's own shows only by its start.
  const stages = new Set([
    ...[...starts].map((start) => start.slice(0, -`:${START}`.length)),
    ...marked.filter((key) => !key.includes(':')),
  ]);
  const hooks = new Set(marked.filter((key) => !stages.has(key)));
  const bound = new Set<string>();
  const previous = new Map<string, string>();
  const next = new Map<string, string>();

  for (const key of marked.filter((name) => !starts.has(name))) {
    for (const entry of listOf(defaults.value[key])?.filter(staysInProject) ?? []) {
      const target = targetOf(entry) ?? '';
      if (hooks.has(target)) {
        previous.set(key, target);
        next.set(target, key);
      } else if (!stages.has(target)) {
        bound.add(target);
      }
    }
  }
  for (const stage of stages) {
    const last = [...hooks].find((hook) => hook.startsWith(`${stage}:`) && !next.has(hook));
    if (!previous.has(stage) && last !== undefined) previous.set(stage, last);
  }
  return { stages, hooks, bound, previous };
}

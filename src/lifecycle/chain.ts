import { type Json, type JsonPath, member } from '../jsonc/value';

export interface Stage {
  readonly name: string;
  readonly hooks: readonly { readonly name: string; readonly at: JsonPath }[];
  readonly dependsOn: readonly Json[];
}

export interface Binding {
  readonly target: string;
  /** `stage:hook`, or `stage` where that has no hooks. */
  readonly hook: string;
  readonly forward: boolean;
}

/** One generated target. A stage is a chain of them: `build:_`, its hooks, then `build`. */
export interface Link {
  readonly name: string;
  readonly stage: string;
  readonly kind: 'start' | 'hook' | 'stage';
  /** The link before this one, which is also what its bound targets wait for. */
  readonly previous?: string;
  /** The stage's own `dependsOn`, on its start. */
  readonly dependsOn: readonly Json[];
  readonly bound: readonly Binding[];
  /** Where the lifecycle names it. */
  readonly at: JsonPath;
}

export const START = '_';

export function buildChain(stages: readonly Stage[], bindings: readonly Binding[]): Link[] {
  const bound = new Map<string, Binding[]>();
  for (const binding of bindings) {
    if (!bound.get(binding.hook)?.push(binding)) bound.set(binding.hook, [binding]);
  }
  return stages.flatMap(({ name: stage, hooks, dependsOn }) => {
    const at = ['stages', stage];
    const links: Link[] = [
      { name: `${stage}:${START}`, stage, kind: 'start', dependsOn, bound: [], at },
    ];
    const append = (name: string, kind: Link['kind'], place: JsonPath): void => {
      const previous = links.at(-1)?.name;
      const own = bound.get(name) ?? [];
      links.push({ name, stage, kind, previous, dependsOn: [], bound: own, at: place });
    };
    for (const hook of hooks) append(`${stage}:${hook.name}`, 'hook', hook.at);
    append(stage, 'stage', at);
    return links;
  });
}

/** The target that a `dependsOn` entry of a stage names, in whichever project. */
export function targetOf(entry: Json): string | undefined {
  const target = typeof entry === 'string' ? entry.replace(/^\^/, '') : member(entry, 'target');
  return typeof target === 'string' ? target : undefined;
}

/** Whether a `dependsOn` entry of a stage stays within the project. */
export function staysInProject(entry: Json): boolean {
  if (typeof entry === 'string') return !entry.startsWith('^');
  return member(entry, 'dependencies') !== true && (member(entry, 'projects') ?? 'self') === 'self';
}

/** What each generated or bound target waits for in its own project, by the lifecycle alone. */
export function chainOrder(chain: readonly Link[]): Map<string, string[]> {
  const order = new Map<string, string[]>();
  for (const { name, previous, dependsOn, bound } of chain) {
    const before = previous === undefined ? [] : [previous];
    const stages = dependsOn.filter(staysInProject).flatMap((entry) => targetOf(entry) ?? []);
    order.set(name, [...stages, ...before, ...bound.map(({ target }) => target)]);
    for (const { target } of bound) order.set(target, before);
  }
  return order;
}

/** Whether the lifecycle makes `later` wait for `earlier` in one project. */
export function comesAfter(chain: readonly Link[], later: string, earlier: string): boolean {
  const order = chainOrder(chain);
  const before = new Set(order.get(later));
  for (const name of before) for (const next of order.get(name) ?? []) before.add(next);
  return before.has(earlier);
}

// Turns an order between targets into a lifecycle: a stage for each, or one for several alike.
import type { JsonObject } from '../jsonc/value';
import type { Wiring } from '../lifecycle/stage';
import { BUILD, kindOf } from './kinds';
import { nameIn } from './usual-order';

/** The build has hooks from the start, so that a step before or after it is one more binding. */
const HOOKS = ['pre', 'run', 'post'];

const GENERATE = 'generate';

export interface Draft {
  readonly wiring: Wiring;
  /** For each bound target, the others that it waits for, with a `^` where they are upstream. */
  readonly order: ReadonlyMap<string, readonly string[]>;
  /** The target whose stage has hooks. */
  readonly build: string | undefined;
  readonly exclude: readonly string[];
  /** The stage that has nothing bound yet, so that a code generator is one binding. */
  readonly generate?: { readonly stage: string; readonly readers: ReadonlySet<string> };
  /** For a target that plugins split by spec file, the patterns that are bound beside it. */
  readonly specs: ReadonlyMap<string, readonly string[]>;
}

/** What the workspace has to say about names. */
export interface Names {
  /** Whether no target, default or edge uses the name, so that a stage can take it. */
  readonly isFree: (name: string) => boolean;
  /** Equal for targets that have the same place in today's order. */
  readonly placeOf: (target: string) => string;
}

export function lifecycleOf(draft: Draft, { isFree, placeOf }: Names): JsonObject {
  const { wiring, order, build, exclude, generate, specs } = draft;
  const groups = groupsOf(draft, placeOf);
  const stageOf = new Map<string, string>();
  // The build has the first choice of a name.
  for (const group of groups.toSorted((a, b) => +(b[0] === build) - +(a[0] === build))) {
    const isUnused = (name: string): boolean =>
      ![generate?.stage, ...stageOf.values()].includes(name);
    const name = stageName(group, draft, isFree, isUnused);
    for (const target of group) stageOf.set(target, name);
  }
  const inStages = (entry: string): string =>
    `${entry.startsWith('^') ? '^' : ''}${stageOf.get(nameIn(entry)) ?? ''}`;

  const stages = groups.map(([first = '']): [string, JsonObject] => {
    const entries = order.get(first) ?? [];
    // A `test` that waits for its own `build` waits for the generators already.
    const waits = generate?.readers.has(first) && !entries.some((one) => generate.readers.has(one));
    const dependsOn = [
      ...(generate && waits ? [generate.stage] : []),
      ...new Set(entries.map(inStages)),
    ];
    const hooks = first === build && { hooks: HOOKS };
    return [inStages(first), { ...hooks, ...(dependsOn.length > 0 && { dependsOn }) }];
  });
  // Even where no target is recognised, the user gets a stage to bind to.
  if (stages.length === 0) {
    const stage = { hooks: HOOKS, ...(generate && { dependsOn: [generate.stage] }) };
    stages.push([stageName([], draft, isFree, () => true), stage]);
  }
  if (generate) stages.unshift([generate.stage, { dependsOn: [`^${generate.stage}`] }]);
  const bindings = groups.flat().flatMap((target) => {
    const hook = inStages(target) + (target === build ? ':run' : '');
    return [target, ...(specs.get(target) ?? [])].map((name): [string, string] => [name, hook]);
  });
  return {
    wiring,
    stages: Object.fromEntries(stages),
    bindings: Object.fromEntries(bindings),
    ...(exclude.length > 0 && { exclude }),
    // Both mean that a renamed target has dropped out of the order.
    failOnWarnings: ['unknown-dependency', 'unused-binding'],
  };
}

/** The names to try for the stage of generators. Only in the chain is a stage a target too. */
export function generateStageNames({ wiring, order }: Draft, { isFree }: Names): string[] {
  const mayBePlain = wiring === 'direct' ? !order.has(GENERATE) : isFree(GENERATE);
  return [...(mayBePlain ? [GENERATE] : []), numberedName(GENERATE, isFree)];
}

/** `eslint` and `stylelint` share a stage if the same targets come before both, and after both. */
function groupsOf({ order, build }: Draft, placeOf: Names['placeOf']): string[][] {
  const groups = new Map<string, string[]>();
  for (const [target, entries] of order) {
    const waiting = (entry: string): string[] =>
      [...order].flatMap(([other, list]) => (list.includes(entry) ? other : []));
    const kind = target === build ? undefined : kindOf(target);
    const key = JSON.stringify(
      kind
        ? [kind, placeOf(target), entries.toSorted(), waiting(target), waiting(`^${target}`)]
        : target,
    );
    groups.set(key, [...(groups.get(key) ?? []), target]);
  }
  return [...groups.values()];
}

function stageName(
  group: readonly string[],
  { wiring, order }: Draft,
  isFree: Names['isFree'],
  isUnused: (name: string) => boolean,
): string {
  const [first = BUILD] = group;
  const kind = kindOf(first);
  const isWholeKind = [...order.keys()].every((one) => kindOf(one) !== kind || group.includes(one));
  // A colon would make the stage look like a hook.
  const own = group.find((target) => target === kind) ?? first.replaceAll(':', '-');
  const plain = kind !== undefined && isWholeKind ? [kind, own] : [own];
  // In the chain a stage is a target, which must not take a name that Nx's tools or a plugin use.
  const direct = plain.filter((name) => group.includes(name) || isFree(name));
  const name = wiring === 'direct' ? direct.find(isUnused) : undefined;
  return name ?? numberedName(plain[0] ?? own, (one) => isFree(one) && isUnused(one));
}

function numberedName(start: string, isFree: (name: string) => boolean): string {
  for (let number = 1; ; number++) {
    const name = `${start}-stage${number > 1 ? `-${number}` : ''}`;
    if (isFree(name)) return name;
  }
}

import type { Meter } from '../files/budget';
import { compileGlob, isGlob } from '../files/glob';
import { earlierStageFinder } from '../lifecycle/check-stages';
import type { Binding, Stage } from '../lifecycle/stage';

/** A pattern can stand for thousands of edges, so each counts against the pattern budget. */
const STEPS_PER_EDGE = 50;

/** `starts` and all that they wait for, each after what it waits for. A list can be any length. */
function earliestFirst<T>(starts: readonly T[], waitsFor: (item: T) => readonly T[]): T[] {
  const seen = new Set<T>();
  const sorted: T[] = [];
  const stack = starts.toReversed().map((item) => ({ item, isDone: false }));
  for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
    const { item, isDone } = top;
    if (isDone) sorted.push(item);
    if (seen.has(item)) continue;
    seen.add(item);
    stack.push({ item, isDone: true });
    for (const next of waitsFor(item).toReversed()) {
      if (!seen.has(next)) stack.push({ item: next, isDone: false });
    }
  }
  return sorted;
}

/** The stage named `last` and those that it runs after, or else all of them. */
export function stagesInOrder(stages: readonly Stage[], last: string | undefined): Stage[] {
  const stageOf = earlierStageFinder(stages);
  return earliestFirst(
    stages.filter(({ name }) => last === undefined || name === last),
    ({ dependsOn }) => dependsOn.flatMap((entry) => stageOf(entry) ?? []),
  );
}

/** The user's own edges can put a step before one that the lifecycle names earlier. */
export function inRunningOrder<
  Step extends { name: string; reasons: readonly { waitsFor: string }[] },
>(steps: readonly Step[], meter: Meter): Step[] {
  const byEdge = new Map(steps.map((step) => [step.name, [step]]));
  const named = (edge: string): Step[] => {
    if (!byEdge.has(edge) && isGlob(edge)) {
      const matches = compileGlob(edge, { meter });
      byEdge.set(
        edge,
        steps.filter(({ name }) => matches(name)),
      );
    }
    const found = byEdge.get(edge) ?? [];
    meter(found.length * STEPS_PER_EDGE);
    return found;
  };
  return earliestFirst(steps, ({ reasons }) => reasons.flatMap(({ waitsFor }) => named(waitsFor)));
}

export function withBindings(stage: Stage, keeps: (binding: Binding) => boolean): Stage {
  const hooks = stage.hooks.map((hook) => ({ ...hook, bindings: hook.bindings.filter(keeps) }));
  return { ...stage, hooks };
}

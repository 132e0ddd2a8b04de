import { compileGlob } from '../files/glob';
import { earlierStageFinder } from '../lifecycle/check-stages';
import type { Binding, Stage } from '../lifecycle/stage';

/** `starts` and all that they wait for, each after what it waits for. */
function earliestFirst<T>(starts: readonly T[], waitsFor: (item: T) => readonly T[]): T[] {
  const seen = new Set<T>();
  const visit = (item: T): T[] => {
    if (seen.has(item)) return [];
    seen.add(item);
    return [...waitsFor(item).flatMap(visit), item];
  };
  return starts.flatMap(visit);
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
>(steps: readonly Step[]): Step[] {
  const named = (edge: string): Step[] => {
    const matches = compileGlob(edge);
    return steps.filter(({ name }) => name === edge || matches(name));
  };
  return earliestFirst(steps, ({ reasons }) => reasons.flatMap(({ waitsFor }) => named(waitsFor)));
}

export function withBindings(stage: Stage, keeps: (binding: Binding) => boolean): Stage {
  const hooks = stage.hooks.map((hook) => ({ ...hook, bindings: hook.bindings.filter(keeps) }));
  return { ...stage, hooks };
}

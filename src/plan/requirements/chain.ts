import type { Json } from '../../jsonc/value';
import { chainOf } from '../../lifecycle/generated';
import type { Stage } from '../../lifecycle/stage';
import type { Edges } from '../../workspace/edge';
import { boundRequirement, type TargetRequirement } from './requirement';

/** Each no-op waits for the one before it and for its bound targets, which wait for that one too. */
export function chainRequirements(stages: readonly Stage[], edges: Edges): TargetRequirement[] {
  return stages.flatMap((stage) => {
    const chain = chainOf(stage);
    return chain.flatMap((generated, index): TargetRequirement[] => {
      const previous = chain[index - 1];
      if (previous === undefined) return [{ ...generated, needs: stage.dependsOn }];
      const before = [edges.spell(previous.name)];
      const bindings = stage.hooks.find(({ name }) => name === generated.name)?.bindings ?? [];
      const edgesTo = (forward: boolean): Json[] =>
        bindings.flatMap((one) =>
          one.forward === forward ? [edges.spell(one.nxName, forward)] : [],
        );
      const bound = bindings.map((binding) => boundRequirement(stage, binding, before));
      // Arguments reach a task only if the first edge that reaches it forwards them.
      const needs = [...edgesTo(true), ...before, ...edgesTo(false)];
      return [{ ...generated, needs }, ...bound];
    });
  });
}

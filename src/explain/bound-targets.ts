import { isGlob } from '../files/glob';
import type { PlanInputs } from '../inputs/load-inputs';
import { bindingsOf, type Stage } from '../lifecycle/stage';
import { createContext } from '../plan/rule-context';
import { targetNames } from '../workspace/project';

/** The targets bound to the stages, in order. `-t` takes no pattern, so those are written out. */
export function boundTargets(inputs: PlanInputs, stages: readonly Stage[]): string[] {
  const { requirements, workspace } = createContext(inputs);
  const declared = workspace.projects.flatMap(targetNames).filter((name) => !isGlob(name));
  const inferred = inputs.graph?.projects.flatMap(({ targets }) => targets.map(({ name }) => name));
  const all = [...new Set([...declared, ...(inferred ?? [])])].sort();
  const names = stages
    .flatMap(bindingsOf)
    .flatMap(({ target, nxName }) =>
      target === nxName ? target : all.filter((name) => requirements.standsFor(nxName, name)),
    );
  return [...new Set(names)];
}

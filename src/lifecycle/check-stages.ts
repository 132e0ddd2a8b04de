import type { Json } from '../jsonc/value';
import { findCycle, printCycle } from './cycle';
import { chainOf, type GeneratedTarget } from './generated';
import { listNames } from './names';
import { prefixOf } from './patterns';
import type { ReportError } from './shape';
import { bindingsOf, type Stage, staysInProject, targetOf } from './stage';

export function checkRepeatedNames(
  generated: readonly GeneratedTarget[],
  report: ReportError,
): void {
  const stageOf = new Map<string, string>();
  for (const { name, stage, at } of generated) {
    const earlier = stageOf.get(name);
    if (earlier !== undefined) {
      const stages = listNames([earlier, stage]);
      report(at, () => `The stages ${stages} would both make the target \`${name}\`.`);
    }
    stageOf.set(name, stage);
  }
}

export function checkDependsOn(stages: readonly Stage[], report: ReportError): void {
  const byName = new Map(stages.flatMap(chainOf).map((target) => [target.name, target]));
  // In the direct wiring a real target may have a hook's name.
  for (const { target } of stages.flatMap(bindingsOf)) byName.delete(target);
  for (const { name, dependsOn } of stages) {
    for (const [index, entry] of dependsOn.entries()) {
      const at = ['stages', name, 'dependsOn', index];
      const hook = byName.get(targetOf(entry) ?? '');
      if (entry === '...') {
        const message = `\`${name}\` has \`"..."\` in its \`dependsOn\`, but a stage has no list to inherit. Remove it.`;
        report(at, () => message);
      } else if (hook && hook.role !== 'stage') {
        const message = `\`${name}\` depends on the hook \`${hook.name}\`. A stage may name a stage, such as \`${hook.stage}\`, but not a hook.`;
        report(at, () => message);
      }
    }
  }
}

/** Gives the stage that an entry waits for in its own project, by naming it or one of its targets. */
export function earlierStageFinder(stages: readonly Stage[]): (entry: Json) => Stage | undefined {
  const bindings = stages.flatMap((stage) =>
    bindingsOf(stage).map(({ target }) => [target, stage] as const),
  );
  const byName = new Map([
    ...bindings,
    ...stages.map((stage) => [stage.target ?? stage.name, stage] as const),
    ...stages.map((stage) => [stage.name, stage] as const),
  ]);
  const patterns = bindings
    .filter(([target]) => prefixOf(target) !== undefined)
    .sort(([a], [b]) => b.length - a.length);
  return (entry) => {
    if (!staysInProject(entry)) return undefined;
    const name = targetOf(entry) ?? '';
    return byName.get(name) ?? patterns.find(([one]) => name.startsWith(one.slice(0, -1)))?.[1];
  };
}

export function checkCycles(stages: readonly Stage[], report: ReportError): void {
  const stageOf = earlierStageFinder(stages);
  const cycle = findCycle(stages, ({ dependsOn }) => dependsOn.flatMap((e) => stageOf(e) ?? []));
  const last = stages.findLast((stage) => cycle?.includes(stage));
  if (cycle === undefined || last === undefined) return;
  const next = cycle[(cycle.indexOf(last) + 1) % cycle.length];
  const index = last.dependsOn.findIndex((entry) => stageOf(entry) === next);
  const names = printCycle(cycle.map(({ name }) => name));
  report(
    ['stages', last.name, 'dependsOn', index],
    () => `The stages form a cycle, which Nx refuses to run: ${names}.`,
  );
}

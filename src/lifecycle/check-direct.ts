import { isUpstream, type Stage, bindingsOf, staysInProject, targetOf } from './stage';
import type { ReportError } from './shape';

/** A stage's `target` has to be a name that means nothing else in the lifecycle. */
export function checkStageTargets(stages: readonly Stage[], report: ReportError): void {
  for (const { name, target } of stages) {
    if (target === undefined || target === name) continue;
    if (stages.some((other) => other.name === target)) {
      const message = `The \`target\` of the stage \`${name}\` is \`${target}\`, which is the name of another stage. Choose a name that is free.`;
      report(['stages', name, 'target'], () => message);
    }
  }
}

/** Reports the entries that edges between bound targets can't express. */
export function checkStagesNeedTargets(stages: readonly Stage[], report: ReportError): void {
  const byName = new Map(stages.map((stage) => [stage.name, stage]));
  for (const { name, dependsOn } of stages) {
    for (const [index, entry] of dependsOn.entries()) {
      const stage = byName.get(targetOf(entry) ?? '');
      if (stage === undefined || stage.target !== undefined || staysInProject(entry)) continue;
      if (isUpstream(entry) && !onlyPassesUpstream(stage, byName)) continue;
      const reason = isUpstream(entry)
        ? `waits for \`^${stage.name}\`, but that stage has nothing bound that could wait for its own dependencies`
        : `names the stage \`${stage.name}\` together with \`projects\`, so that stage has to be a target there`;
      const message = `\`${name}\` ${reason}. Add a \`target\` to the stage \`${stage.name}\`, such as \`"target": "${stage.name}-all"\`.`;
      report(['stages', name, 'dependsOn', index], () => message);
    }
  }
}

/** Whether the stage is empty but has a `^` entry, itself or through earlier empty stages. */
function onlyPassesUpstream(stage: Stage, byName: ReadonlyMap<string, Stage>): boolean {
  const reached = new Set([stage]);
  for (const one of reached) {
    if (bindingsOf(one).length > 0 || one.target !== undefined) continue;
    // An empty stage that waits only for itself in the dependencies stands for no task at all.
    if (one.dependsOn.every((entry) => targetOf(entry) === one.name)) continue;
    if (one.dependsOn.some(isUpstream)) return true;
    for (const entry of one.dependsOn.filter(staysInProject)) {
      reached.add(byName.get(targetOf(entry) ?? '') ?? one);
    }
  }
  return false;
}

import { listNames } from '../../lifecycle/names';
import { bindingsOf, type Stage } from '../../lifecycle/stage';
import { dependsOnOf } from '../../workspace/layer';
import { mayBeInferred } from '../../workspace/plugins';
import { resolveTarget } from '../../workspace/target';
import { draft, type DraftFinding, draftOnTarget, placeInLifecycle } from '../draft-finding';
import { isMarked } from '../record/marker';
import type { RuleContext } from '../rule-context';
import type { TargetSettings } from './users-settings';

/** In the chain a stage's name is a target. Here it is only a name, which a move can overlook. */
export function warnOfStageNames(
  context: RuleContext,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  return context.lifecycle.stages
    .filter(({ name }) => !context.requirements.has(name))
    .flatMap((stage) => warnOfStageName(context, stage, settings));
}

function warnOfStageName(
  { lifecycle, workspace, edges, isExcluded, alike }: RuleContext,
  stage: Stage,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  const { name, target, hooks } = stage;
  const { defaults, nxJson } = workspace;
  const owner = [...alike.keys()].find(
    (project) => !isExcluded(project) && resolveTarget(project, name, defaults)?.real,
  );
  if (owner) {
    // The empty stage `generate` that `init` writes is a place for later steps, and orders nothing.
    const waitsForItself = stage.dependsOn.length === 1 && stage.dependsOn[0] === `^${name}`;
    if (waitsForItself && !target && bindingsOf(stage).length === 0) return [];
    const message = `\`${owner.name}:${name}\` has the name of a stage but is not bound, so it is outside the order. Bind it to ${hooks.length > 1 ? 'one of ' : ''}${listNames(hooks.map((hook) => hook.name))}, or give the stage another name.`;
    return [draft('unbound-namesake', placeInLifecycle(lifecycle, 'stages', name), message, name)];
  }
  const isUsersNoop = settings.some((one) => one.project && one.name === name);
  if (isUsersNoop || mayBeInferred(nxJson, name)) return [];
  const remedy = target
    ? `Name \`${target}\` instead.`
    : `Add \`"target": "${name}"\` to the stage.`;
  const text = `waits for \`${name}\`, which is a stage but no target, so Nx drops the edge. ${remedy}`;
  return settings.flatMap(({ project, name: waiter, file, at, config }) => {
    const list = isMarked(config) || waiter === name ? [] : (dependsOnOf(config) ?? []);
    const index = list.findIndex((entry) => edges.read(entry).target === name);
    const place = { file, at: [...at, 'dependsOn', index] };
    return index < 0 ? [] : draftOnTarget('unknown-dependency', place, project, waiter, text);
  });
}

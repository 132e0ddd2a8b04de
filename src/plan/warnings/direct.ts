// Warnings that only the direct wiring has.
import type { Json } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { bindingsOf, type Stage } from '../../lifecycle/stage';
import { dependsOnOf } from '../../workspace/layer';
import { isUsuallyInferred, mayBeInferred } from '../../workspace/plugins';
import { hasTarget } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { draft, type DraftFinding, draftOnTarget, placeInLifecycle } from '../draft-finding';
import { recordOf } from '../ownership/default-records';
import { isMarked } from '../ownership/marker';
import { holds } from '../ownership/record';
import type { TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import type { TargetSettings } from './users-settings';

/** At 200 projects rare `^` edges cost Nx about half a second, and at 1,000 a quarter of a minute. */
const MANY_PROJECTS = 300;

/** For a `^x` that a dependency lacks, Nx does work for each pair of task and project. */
export function warnOfRareEdges(context: RuleContext): DraftFinding[] {
  const { lifecycle, workspace, requirements, edges } = context;
  const { projects, nxJson } = workspace;
  if (projects.length < MANY_PROJECTS) return [];
  const added = requirements.all.flatMap((requirement) => addedEdges(context, requirement));
  const isRare = (name: string): boolean => {
    if (!edges.covers(added, `^${name}`) || isUsuallyInferred(nxJson, name)) return false;
    const count = projects.filter((project) => requirements.isIn(project, name)).length;
    return count * 2 < projects.length && (count > 0 || !mayBeInferred(nxJson, name));
  };
  return lifecycle.stages.flatMap((stage) => {
    const rare = bindingsOf(stage).filter(({ nxName }) => !stage.target && isRare(nxName));
    if (rare.length === 0) return [];
    const message = `Most of the ${projects.length} projects lack ${listNames(rare.map(({ target }) => target))}, and waiting for that with \`^\` costs Nx time that grows with the square of the projects. Give the stage \`${stage.name}\` a target, such as \`"target": "${stage.name}-all"\`.`;
    return draft('slow-edges', placeInLifecycle(lifecycle, 'stages', stage.name), message);
  });
}

/** The needs that the user's own default does not have anyway. */
function addedEdges({ workspace, edges }: RuleContext, { name, needs }: TargetRequirement): Json[] {
  const { defaults, projects } = workspace;
  const recorded = recordOf(defaults, name)?.added ?? [];
  const holder = projects.find((project) => hasTarget(project, name));
  const list = holder
    ? resolveTarget(holder, name, defaults)?.dependsOn
    : dependsOnOf(defaults.entries(name)[0]?.config);
  const isOurs = isMarked(defaults.entries(name)[0]?.config);
  return needs.filter((need) => isOurs || holds(recorded, need) || !edges.covers(list ?? [], need));
}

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
  { lifecycle, workspace, edges, isExcluded }: RuleContext,
  { name, target, hooks }: Stage,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  const { projects, defaults, nxJson } = workspace;
  const owner = projects.find(
    (project) => !isExcluded(project) && resolveTarget(project, name, defaults)?.real,
  );
  if (owner) {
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

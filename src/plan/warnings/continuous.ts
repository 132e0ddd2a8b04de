import type { Layer } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { type DraftFinding, draftOnTarget } from '../draft-finding';
import type { RuleContext } from '../rule-context';
import type { TargetSettings } from './users-settings';

export function warnOfContinuous(
  { requirements, hasPlugins, workspace, isExcluded }: RuleContext,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  if (!settings.some(({ config }) => config['continuous'] === true)) return [];
  const { defaults } = workspace;
  const projects = workspace.projects.filter((project) => !isExcluded(project));
  const text =
    'is continuous, and Nx stops such a target as soon as the no-op behind it ends. Leave it unbound, and let it depend on a stage.';
  return requirements.all.flatMap(({ name, role }) => {
    if (role !== 'bound') return [];
    // The project of each layer that sets it. A target that a plugin infers takes its name's default.
    const owners = new Map<Layer, Project | undefined>();
    for (const layer of hasPlugins ? defaults.entries(name) : []) owners.set(layer, undefined);
    for (const project of projects) {
      const { defaults: under = [], own = [] } = resolveTarget(project, name, defaults) ?? {};
      const layer = [...under, ...own].findLast(({ config }) => config['continuous'] !== undefined);
      if (layer) owners.set(layer, own.includes(layer) ? project : undefined);
    }
    return [...owners]
      .filter(([{ config }]) => config['continuous'] === true)
      .map(([{ file, at }, project]) =>
        draftOnTarget(
          'continuous-target',
          { file, at: [...at, 'continuous'] },
          project,
          name,
          text,
        ),
      );
  });
}

import type { JsonObject } from '../../jsonc/value';
import type { Layer } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import type { RuleContext } from '../rule-context';
import { layersWhere } from '../target-layer';

/** What one file says of one target. It has no project where it is a default. */
export interface TargetSettings extends Layer {
  readonly project?: Project;
  readonly name: string;
}

/** The defaults, and each target in a wired project that sets edges, inputs or `continuous`. */
export function usersSettings({ workspace, isExcluded }: RuleContext): TargetSettings[] {
  const { defaults, projects } = workspace;
  const found: TargetSettings[] = defaults
    .keys()
    .flatMap((name) => defaults.entries(name).map((layer) => ({ ...layer, name })));
  const isSet = (config: JsonObject): boolean =>
    Boolean(config['dependsOn'] ?? config['inputs'] ?? config['continuous']);
  for (const project of projects) {
    if (isExcluded(project)) continue;
    for (const [name, layer] of layersWhere(project, isSet))
      found.push({ ...layer, project, name });
  }
  return found;
}

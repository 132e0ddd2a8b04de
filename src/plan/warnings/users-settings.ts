import { isObject } from '../../jsonc/value';
import type { Layer } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import type { RuleContext } from '../rule-context';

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
  for (const project of projects) {
    if (isExcluded(project)) continue;
    for (const { document, at, targets } of project.manifests) {
      for (const name of Object.keys(targets)) {
        const config = targets[name];
        if (!isObject(config) || !(config['dependsOn'] ?? config['inputs'] ?? config['continuous']))
          continue;
        found.push({ project, name, file: document.path, at: [...at, name], config });
      }
    }
  }
  return found;
}

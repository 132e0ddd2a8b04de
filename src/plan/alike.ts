// In a large workspace most projects differ only in their commands, which the wiring does not look
// at. So one of each group is planned, and the others only where that one has to change.
import { isEmptyObject, isObject, member } from '../jsonc/value';
import type { Defaults } from '../workspace/defaults';
import type { Manifest, Project } from '../workspace/project';
import type { BaseContext } from './base-context';
import { storedRecord } from './record/in-projects';

export function groupAlike(context: BaseContext, defaults: Defaults): Map<Project, Project[]> {
  const { workspace, requirements, isExcluded, isLeftAlone } = context;
  const entries = defaults.keys().flatMap((key) => defaults.entries(key));
  const hasFilters = entries.some(({ config }) => member(config['filter'], 'projects'));
  // Nx compares a default's command with the target's, and a glob's values may have to be moved.
  const valuesMatter =
    entries.some(
      ({ config: { command, options } }) =>
        command ?? ['command', 'commands', 'script'].some((key) => member(options, key)),
    ) || requirements.all.some(({ name, pattern }) => pattern ?? defaults.globsFor(name)[0]);
  const exceptions = requirements.all.flatMap(({ name, exclude }) => (exclude?.[0] ? name : []));

  const groups = new Map<string, Project[]>();
  for (const project of workspace.projects) {
    const { root, manifests, scripts, inferred } = project;
    const isOdd = hasFilters || root === '' || inferred !== undefined || isExcluded(project);
    let key = isOdd ? `${root}\0\0` : `\0${scripts.join('\0')}`;
    for (const name of exceptions) key += isLeftAlone(project, name) ? '\0-' : '\0+';
    // Of two files, one that runs something else discards the other's list.
    const isWhole = valuesMatter || (manifests[1] !== undefined && manifests[0].tuned.length > 0);
    for (const manifest of manifests) key += shapeOf(manifest, isWhole);
    if (!groups.get(key)?.push(project)) groups.set(key, [project]);
  }
  return new Map([...groups.values()].map((group) => [group[0] as Project, group]));
}

function shapeOf({ kind, document, targets }: Manifest, isWhole: boolean): string {
  const settings = kind === 'package.json' ? member(document.value, 'nx') : document.value;
  const named = member(settings, 'namedInputs');
  let shape = `\0\0${kind}${storedRecord(settings) ? '+' : ''}${named ? JSON.stringify(named) : ''}`;
  if (isWhole) return shape + JSON.stringify(targets);
  for (const name of Object.keys(targets)) {
    const config = targets[name];
    if (!isObject(config)) continue;
    const { executor, command, dependsOn, metadata, inputs } = config;
    if (metadata) shape += `\0${name}\0${JSON.stringify({ ...config, command: Boolean(command) })}`;
    else if (dependsOn)
      shape += `\0${name}\0${JSON.stringify([Object.keys(config), dependsOn, executor, inputs])}`;
    else if (command) shape += `\0${name}\0!`;
    else
      shape += `\0${name}\0${typeof executor === 'string' ? executor : String(isEmptyObject(config))}`;
  }
  return shape;
}

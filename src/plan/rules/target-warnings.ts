import { isArray, isObject, type Json, member, valueAt } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import type { Layer, Place } from '../../workspace/layer';
import { isPackageJson, type Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { note, noteOnTarget } from '../draft-finding';
import { isMarked } from '../ownership';
import type { Wiring } from '../rule-context';
import { stagesWithoutOwnCaret, warnOfEdges, warnOfStageEdges } from './edge-warnings';

/** Warns of settings on the user's targets that work less well behind no-ops. */
export function warnOfTargets(
  wiring: Wiring,
  defaults: Defaults,
  projects: readonly Project[],
): void {
  const { nxJson } = wiring.workspace;
  const unlinked = stagesWithoutOwnCaret(wiring, defaults, projects);
  let anyContinuous = false as boolean;
  const check = (project: Project | undefined, name: string, layer: Layer): void => {
    anyContinuous ||= layer.config['continuous'] === true;
    warnOfShallowOutputs(wiring, layer.config['inputs'], { ...layer, at: [...layer.at, 'inputs'] });
    if (!isMarked(layer.config)) warnOfEdges(wiring, project, name, layer, unlinked);
  };

  for (const key of defaults.keys()) {
    for (const layer of defaults.entries(key)) check(undefined, key, layer);
  }
  const inputs = member(nxJson.document.value, 'namedInputs') ? nxJson.document : nxJson.base;
  if (inputs) warnOfNamedInputs(wiring, inputs.value, { file: inputs.path, at: ['namedInputs'] });

  const included = projects.filter((project) => !wiring.isExcluded(project));
  for (const project of included) {
    for (const manifest of project.manifests) {
      const { path: file, value } = manifest.document;
      for (const name of Object.keys(manifest.targets)) {
        const config = manifest.targets[name];
        if (!isObject(config) || !(config['dependsOn'] ?? config['inputs'] ?? config['continuous']))
          continue;
        check(project, name, { file, at: [...manifest.at, name], config });
      }
      const at = isPackageJson(manifest) ? ['nx', 'namedInputs'] : ['namedInputs'];
      warnOfNamedInputs(wiring, value, { file, at });
    }
  }
  if (anyContinuous) warnOfContinuous(wiring, defaults, included);
  warnOfStageEdges(wiring);
}

function warnOfContinuous(
  { duties, hasPlugins, nx, notes }: Wiring,
  defaults: Defaults,
  projects: readonly Project[],
): void {
  const text =
    'is continuous, and Nx stops such a target as soon as the no-op behind it ends. Leave it unbound, and let it depend on a stage.';
  for (const { name } of [...duties.values()].filter(({ role }) => role === 'bound')) {
    // Whose setting each layer is. A target that a plugin infers gets the default of its name.
    const owners = new Map<Layer, Project | undefined>();
    for (const layer of hasPlugins ? defaults.entries(name) : []) owners.set(layer, undefined);
    for (const project of projects) {
      const { defaults: under = [], own = [] } = resolveTarget(project, name, defaults, nx) ?? {};
      const layer = [...under, ...own].findLast(({ config }) => config['continuous'] !== undefined);
      if (layer) owners.set(layer, own.includes(layer) ? project : undefined);
    }
    for (const [{ file, at, config }, project] of owners) {
      if (config['continuous'] !== true) continue;
      notes.push(
        noteOnTarget('continuous-target', { file, at: [...at, 'continuous'] }, project, name, text),
      );
    }
  }
}

function warnOfNamedInputs(wiring: Wiring, root: Json, { file, at }: Place): void {
  const named = valueAt(root, at);
  if (!isObject(named)) return;
  for (const [name, inputs] of Object.entries(named)) {
    warnOfShallowOutputs(wiring, inputs, { file, at: [...at, name] });
  }
}

function warnOfShallowOutputs(
  { notes }: Wiring,
  inputs: Json | undefined,
  { file, at }: Place,
): void {
  for (const [index, input] of isArray(inputs) ? inputs.entries() : []) {
    if (!member(input, 'dependentTasksOutputFiles') || member(input, 'transitive')) continue;
    const message =
      '`dependentTasksOutputFiles` sees only direct dependencies, and hooks are no-ops with no outputs, so Nx could reuse a stale cache. Add `"transitive": true`.';
    notes.push(note('shallow-outputs', { file, at: [...at, index] }, message));
  }
}

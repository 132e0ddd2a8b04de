import { isArray, isObject, type Json, member, valueAt } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { type Layer, listOf, type Place } from '../../workspace/layer';
import { isPackageJson, type Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { note, noteOnTarget } from '../note';
import { isMarked } from '../ownership';
import type { Wiring } from '../wiring';

/** Warns of settings on the user's targets that work less well behind no-ops. */
export function warnOfTargets(
  wiring: Wiring,
  defaults: Defaults,
  projects: readonly Project[],
): void {
  const { nxJson } = wiring.workspace;
  const unlinked = stagesWithoutOwnCaret(wiring, defaults, projects);
  const check = (project: Project | undefined, name: string, layer: Layer): void => {
    warnOfContinuous(wiring, project, name, layer);
    warnOfShallowOutputs(wiring, layer.config['inputs'], { ...layer, at: [...layer.at, 'inputs'] });
    if (!isMarked(layer.config)) warnOfEdges(wiring, project, name, layer, unlinked);
  };

  for (const key of defaults.keys()) {
    for (const layer of defaults.entries(key)) check(undefined, key, layer);
  }
  const inputs = member(nxJson.document.value, 'namedInputs') ? nxJson.document : nxJson.base;
  if (inputs) warnOfNamedInputs(wiring, inputs.value, { file: inputs.path, at: ['namedInputs'] });

  for (const project of projects.filter((candidate) => !wiring.isExcluded(candidate))) {
    for (const manifest of project.manifests) {
      const { path: file, value } = manifest.document;
      for (const [name, config] of Object.entries(manifest.targets)) {
        if (!isObject(config) || !(config['dependsOn'] ?? config['inputs'] ?? config['continuous']))
          continue;
        check(project, name, { file, at: [...manifest.at, name], config });
      }
      const at = isPackageJson(manifest) ? ['nx', 'namedInputs'] : ['namedInputs'];
      warnOfNamedInputs(wiring, value, { file, at });
    }
  }
}

function warnOfContinuous(
  { duties, notes }: Wiring,
  project: Project | undefined,
  name: string,
  { file, at, config }: Layer,
): void {
  if (config['continuous'] !== true || duties.get(name)?.role !== 'bound') return;
  const text =
    'is continuous, and Nx stops such a target as soon as the no-op behind it ends. Leave it unbound, and let it depend on a stage.';
  notes.push(
    noteOnTarget('continuous-target', { file, at: [...at, 'continuous'] }, project, name, text),
  );
}

function warnOfNamedInputs(wiring: Wiring, root: Json, { file, at }: Place): void {
  const named = valueAt(root, at);
  for (const [name, inputs] of isObject(named) ? Object.entries(named) : []) {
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

function warnOfEdges(
  { duties, edges, notes }: Wiring,
  project: Project | undefined,
  name: string,
  layer: Layer,
  unlinked: (stage: string) => boolean,
): void {
  for (const [index, entry] of listOf(layer.config)?.entries() ?? []) {
    const { target, of, forward } = edges.read(entry);
    const duty = duties.get(target);
    const place = { file: layer.file, at: [...layer.at, 'dependsOn', index] };
    if (
      duty?.role === 'bound' &&
      !forward &&
      duty.link.bound.some((b) => b.forward && b.target === target)
    ) {
      const text = `has an edge to \`${target}\` that does not forward, so \`${target}\` gets no arguments when Nx reaches it this way first. Add \`"params": "forward"\`.`;
      notes.push(noteOnTarget('unforwarded-edge', place, project, name, text));
    } else if (duty?.role === 'stage' && of === 'dependencies' && unlinked(target)) {
      const text = `waits for \`^${target}\`, which Nx ends at the first stub rather than passing through it. Add \`^${target}\` to the \`dependsOn\` of the stage \`${target}\`.`;
      notes.push(noteOnTarget('shortened-path', place, project, name, text));
    }
  }
}

/** Tells whether some project has a stub for the stage that does not go on to its dependencies. */
function stagesWithoutOwnCaret(
  { duties, edges, nx }: Wiring,
  defaults: Defaults,
  projects: readonly Project[],
): (stage: string) => boolean {
  const known = new Map<string, boolean>();
  const goesOn = (list: readonly Json[] | undefined, stage: string): boolean =>
    edges.covers(list ?? [], `^${stage}`);
  return (stage) => {
    const stops =
      known.get(stage) ??
      (!goesOn(duties.get(`${stage}:_`)?.needs, stage) &&
        projects.some((project) => {
          const target = resolveTarget(project, stage, defaults, nx);
          return target !== undefined && !target.real && !goesOn(target.dependsOn, stage);
        }));
    known.set(stage, stops);
    return stops;
  };
}

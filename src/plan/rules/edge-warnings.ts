import type { Json } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { compileGlob, isGlob } from '../../files/glob';
import { type Layer, dependsOnOf, type Place } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { noteOnTarget } from '../draft-finding';
import type { Wiring } from '../rule-context';

// Warnings of the user's edges, where the wiring changes what they do.

export function warnOfStageEdges(wiring: Wiring): void {
  for (const { name, dependsOn, at } of wiring.lifecycle.chain) {
    const { document, at: top } = wiring.lifecycle.source;
    for (const [index, entry] of dependsOn.entries()) {
      const place = { file: document.path, at: [...top, ...at, 'dependsOn', index] };
      warnOfUnforwarded(wiring, undefined, name, entry, place);
    }
  }
}

function warnOfUnforwarded(
  { lifecycle, edges, notes }: Wiring,
  project: Project | undefined,
  name: string,
  entry: Json,
  place: Place,
): void {
  const { target: pattern, forward } = edges.read(entry);
  for (const { bound } of forward ? [] : lifecycle.chain) {
    for (const { target } of bound.filter((binding) => binding.forward)) {
      if (isGlob(pattern) ? !compileGlob(pattern)(target) : pattern !== target) continue;
      const text = `has an edge to \`${target}\` that does not forward, so \`${target}\` gets no arguments when Nx reaches it this way first. Add \`"params": "forward"\`.`;
      notes.push(noteOnTarget('unforwarded-edge', place, project, name, text));
    }
  }
}

export function warnOfEdges(
  wiring: Wiring,
  project: Project | undefined,
  name: string,
  layer: Layer,
  unlinked: (stage: string) => boolean,
): void {
  const { duties, edges, notes } = wiring;
  for (const [index, entry] of dependsOnOf(layer.config)?.entries() ?? []) {
    const { target, of } = edges.read(entry);
    const place = { file: layer.file, at: [...layer.at, 'dependsOn', index] };
    // The link's own plain edge is drift, which a write makes forward.
    if (duties.get(target)?.link.name !== name)
      warnOfUnforwarded(wiring, project, name, entry, place);
    if (duties.get(target)?.role === 'stage' && of === 'dependencies' && unlinked(target)) {
      const text = `waits for \`^${target}\`, which Nx ends at the first stub rather than passing through it. Add \`^${target}\` to the \`dependsOn\` of the stage \`${target}\`.`;
      notes.push(noteOnTarget('shortened-path', place, project, name, text));
    }
  }
}

/** Tells whether some project has a stub for the stage that does not go on to its dependencies. */
export function stagesWithoutOwnCaret(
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

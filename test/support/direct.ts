import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { writeWiring } from './cli';
import { judge, judgeRestored, type Lifecycle, newTargets } from './judge';
import { type NxGraph, nxGraph } from './real-nx';
import { valuesIn, writeTree } from './scratch';

/**
 * A declared target that runs nothing takes the default's edges, and so becomes a no-op, where it may
 * be settings for an inferred one or asks for those edges with `"..."`.
 */
function mayBecomeNoop(values: ReturnType<typeof valuesIn>, root: string, name: string) {
  const declared = [
    values[posix.join(root, 'project.json')]?.targets?.[name],
    values[posix.join(root, 'package.json')]?.nx?.targets?.[name],
  ].filter(Boolean);
  const hasPlugins = values['nx.json'].plugins?.length > 0;
  return declared.some(({ dependsOn }) => hasPlugins || dependsOn?.includes('...'));
}

/** Wires `folder` directly, changes the lifecycle if there is a `later` one, and then empties it. */
export function holdDirectWiring(
  folder: string,
  before: NxGraph,
  lifecycle: Lifecycle,
  later?: Lifecycle,
  graphOf = nxGraph,
  ...flags: string[]
) {
  const values = valuesIn(folder);
  for (const step of later ? [lifecycle, later] : [lifecycle]) {
    const direct = { ...step, wiring: 'direct' };
    writeTree(folder, { 'lifecycle.json': direct });
    writeWiring(folder, ...flags);
    const after = graphOf(folder);
    expect(judge(before, after, direct)).toEqual([]);
    const gained = newTargets(before, after, direct).filter(
      ({ project, name }) => !mayBecomeNoop(values, after.projects[project].root, name),
    );
    expect(gained.map(({ id }) => id)).toEqual([]);
  }
  writeTree(folder, { 'lifecycle.json': { wiring: 'direct', stages: {}, bindings: {} } });
  writeWiring(folder);
  expect(JSON.stringify(valuesIn(folder))).not.toMatch(/__lifecycle|"metadata":\{"lifecycle"/);
  // Files with the same values need no second look from Nx.
  if (isDeepStrictEqual(valuesIn(folder), values)) return;
  expect(judgeRestored(before, graphOf(folder))).toEqual([]);
}

import { isDeepStrictEqual } from 'node:util';
import { writeWiring } from './cli';
import { judge, judgeRestored, type Lifecycle } from './judge';
import { type NxGraph, nxGraph } from './real-nx';
import { valuesIn, writeTree } from './scratch';

/** Wires `folder` directly, changes the lifecycle if there is a `later` one, and then empties it. */
export function holdDirectWiring(
  folder: string,
  before: NxGraph,
  lifecycle: Lifecycle,
  later?: Lifecycle,
  graphOf = nxGraph,
) {
  const values = valuesIn(folder);
  for (const step of later ? [lifecycle, later] : [lifecycle]) {
    const direct = { ...step, wiring: 'direct' };
    writeTree(folder, { 'lifecycle.json': direct });
    writeWiring(folder);
    expect(judge(before, graphOf(folder), direct)).toEqual([]);
  }
  writeTree(folder, { 'lifecycle.json': { wiring: 'direct', stages: {}, bindings: {} } });
  writeWiring(folder);
  expect(JSON.stringify(valuesIn(folder))).not.toMatch(/__lifecycle|"metadata":\{"lifecycle"/);
  // Files with the same values need no second look from Nx.
  if (isDeepStrictEqual(valuesIn(folder), values)) return;
  expect(judgeRestored(before, graphOf(folder))).toEqual([]);
}

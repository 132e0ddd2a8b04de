import { writeWiring } from '../support/cli';
import { judge, judgeRestored } from '../support/judge';
import { MAIN_NX, nxGraph, nxWorkspace } from '../support/real-nx';
import { writeTree } from '../support/scratch';
import { LIFECYCLE, ROWS } from './rows';

/** A link waits for its bound targets directly, and a user could have written that edge. */
const edgeFromLink = (target: string, edge: string) =>
  /^(test|build:\w+)$/.test(target) && edge in LIFECYCLE.bindings;

describe.each(ROWS)('$name', ({ nx = MAIN_NX, tree, lifecycle = LIFECYCLE }) => {
  test.each(nx)('is wired and unwired in Nx %s', (version) => {
    const folder = nxWorkspace(version, { ...tree, 'lifecycle.json': lifecycle });
    const before = nxGraph(folder);

    expect(writeWiring(folder).status).toBe('fixed');
    expect(judge(before, nxGraph(folder), lifecycle)).toEqual([]);

    writeTree(folder, { 'lifecycle.json': { stages: {}, bindings: {} } });
    writeWiring(folder);
    expect(judgeRestored(before, nxGraph(folder), edgeFromLink)).toEqual([]);
  });
});

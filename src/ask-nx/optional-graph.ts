import { escapeForLog } from '../report/escape';
import type { Graph } from '../workspace/graph';
import type { Workspace } from '../workspace/workspace';
import { consultNx } from './consult';

/** What Nx says, for a command that only reads. Where Nx fails, the command goes on with the files. */
export function optionalGraph(
  { nxJson }: Workspace,
  root: string,
  verify: boolean | undefined,
): Graph | undefined {
  const { graph, failure } = consultNx(root, { verify, isNeeded: nxJson.plugins.length > 0 });
  if (failure !== undefined) process.stderr.write(`${escapeForLog(failure)}\n`);
  return graph;
}

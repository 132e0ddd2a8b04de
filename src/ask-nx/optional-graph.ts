import { badInput } from '../errors/bad-input';
import type { Graph } from '../workspace/graph';
import { NX_JSON } from '../workspace/nx-json';
import type { Workspace } from '../workspace/workspace';
import { askNx } from './ask-nx';

/**
 * What Nx says, for a command that can do without. Unless `verify` decides, Nx is asked where there
 * are plugins, and a failure leaves the command to the files.
 */
export function optionalGraph(
  { nxJson }: Workspace,
  root: string,
  verify: boolean | undefined,
): Graph | undefined {
  if (!(verify ?? nxJson.plugins.length > 0)) return undefined;
  const graph = askNx(root, []);
  if (!('error' in graph)) return graph;
  if (verify) throw badInput('verify-failed', NX_JSON, 1, graph.error);
  return undefined;
}

import type { GraphProject } from '../../workspace/graph';
import type { Place } from '../../workspace/layer';
import { NX_JSON } from '../../workspace/nx-json';
import { topManifest } from '../../workspace/project';
import type { RuleContext } from '../rule-context';

/** Where a finding about a target in Nx's graph goes. A project with no file has only its plugin. */
export function placeOf({ workspace }: RuleContext, { root }: GraphProject, target = ''): Place {
  const project = workspace.projects.find((one) => one.root === root);
  if (project === undefined) return { file: NX_JSON, at: ['plugins'] };
  const { document, at } = topManifest(project);
  return { file: document.path, at: [...at, target] };
}

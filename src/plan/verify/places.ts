import { printCycle } from '../../lifecycle/cycle';
import type { GraphProject } from '../../workspace/graph';
import type { Place } from '../../workspace/layer';
import { NX_JSON } from '../../workspace/nx-json';
import { topManifest } from '../../workspace/project';
import { type DraftFinding, draftOnProject } from '../draft-finding';
import type { RuleContext } from '../rule-context';
import type { Tasks } from './tasks';

/** Where a finding about a target in Nx's graph goes. A project with no file has only its plugin. */
export function placeOf({ workspace }: RuleContext, { root }: GraphProject, target = ''): Place {
  const project = workspace.projects.find((one) => one.root === root);
  if (project === undefined) return { file: NX_JSON, at: ['plugins'] };
  const { document, at } = topManifest(project);
  return { file: document.path, at: [...at, target] };
}

export function cycleFindings(
  context: RuleContext,
  tasks: Tasks,
  cycle: readonly number[],
): DraftFinding[] {
  const [project] = tasks.ownerOf(cycle[0] ?? NaN) ?? [];
  if (project === undefined) return [];
  const names = printCycle(cycle.map((task) => tasks.nameOf(task)));
  const text = `meets a cycle of tasks, which Nx refuses to run: ${names}. Remove one of the dependencies or edges in it, or add one of its projects to \`exclude\` and delete its stubs.`;
  return [draftOnProject('task-cycle', placeOf(context, project), project, text)];
}

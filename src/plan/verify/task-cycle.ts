import { printCycle } from '../../lifecycle/cycle';
import { listNames } from '../../lifecycle/names';
import type { GraphProject, GraphTarget } from '../../workspace/graph';
import { TaskGraph } from '../../workspace/task-graph';
import { type DraftFinding, draftOnProject } from '../draft-finding';
import type { RuleContext } from '../rule-context';
import { breakProjectCycle } from '../warnings/project-cycle';
import { placeOf } from './places';
import type { Tasks } from './tasks';

type Owner = readonly [GraphProject, GraphTarget];

/** The finding for a cycle in Nx's task graph. There is none for an empty `cycle`. */
export function describeTaskCycle(
  context: RuleContext,
  tasks: Tasks,
  cycle: readonly number[],
): DraftFinding[] {
  const owners = cycle.map((task) => tasks.ownerOf(task)).filter((owner) => owner !== undefined);
  const [project] = owners[0] ?? [];
  if (project === undefined) return [];
  const names = printCycle(cycle.map((task) => tasks.nameOf(task)));
  const remedy = !followsEdges(context, tasks, owners)
    ? remedyForFalseCycle(context, owners)
    : owners.every(([other]) => other === project)
      ? 'Remove one of the edges in it, or bind one of its targets to another hook.'
      : breakProjectCycle(context);
  const text = `meets a cycle of tasks, which Nx refuses to run: ${names}. ${remedy}`;
  return [draftOnProject('task-cycle', placeOf(context, project), project, text)];
}

/** Whether each task of the cycle has an edge that leads to the next. */
function followsEdges({ edges }: RuleContext, tasks: Tasks, cycle: readonly Owner[]): boolean {
  const model = new TaskGraph(
    tasks.graph.projects.flatMap((node) => {
      const project = tasks.planned(node);
      if (project === undefined) return [];
      const lists = node.targets.map(
        ({ name, dependsOn }) => [name, dependsOn.map((entry) => edges.read(entry))] as const,
      );
      const { name, dependencies } = node;
      return { project: { ...project, name }, dependencies, edges: new Map(lists) };
    }),
  );
  const modelled = cycle.flatMap(
    ([project, target]) => model.task(project.name, target.name) ?? [],
  );
  return modelled.every((task, index) =>
    model.waitsFor(task).includes(modelled[(index + 1) % modelled.length] ?? task),
  );
}

function remedyForFalseCycle(
  { edges, requirements }: RuleContext,
  cycle: readonly Owner[],
): string {
  const upstream = cycle
    .flatMap(([, { dependsOn }]) => dependsOn.map((entry) => edges.read(entry)))
    .filter(({ of }) => of === 'dependencies');
  const stages = new Set(upstream.flatMap(({ target }) => requirements.get(target)?.stage ?? []));
  const which = stages.size > 0 ? listNames([...stages]) : 'that is waited for with `^`';
  return `Your edges form none: before 21.5, Nx mixes up the edges of a project's tasks where a \`^\` edge passes through a project without that target. Give the stage ${which} a \`target\`, or upgrade to Nx 21.5 or later.`;
}

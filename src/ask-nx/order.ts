import type { Json } from '../jsonc/value';
import { staysInProject, targetOf } from '../lifecycle/stage';
import { findCycle, printCycle } from '../lifecycle/cycle';
import { listNames } from '../lifecycle/names';
import type { FindingId } from '../plan/finding';
import { listEdges } from '../plan/draft-finding';
import { isGenerated, isHook, type TargetRequirement } from '../plan/requirements/requirement';
import { describeEdge } from '../workspace/edge';
import { SPREAD } from '../workspace/layer';
import type { Graph, GraphProject, GraphTarget } from './graph';

/** A finding before it has a place. `predicate` follows the name of the project or its target. */
export interface Fault {
  readonly id: FindingId;
  readonly project: GraphProject;
  readonly target?: string;
  readonly predicate: string;
}

/** Where Nx's own task graph departs from the chain, in one project. */
export function findFaults(
  graph: Graph,
  project: GraphProject,
  requirements: readonly TargetRequirement[],
): Fault[] {
  const targets = new Map(project.targets.map((target) => [target.name, target]));
  const missing = requirements
    .filter(isGenerated)
    .map(({ name }) => name)
    .filter((name) => !targets.has(name));
  if (missing.length > 0) {
    const predicate = `is known only to a plugin, so it has no stubs (${listNames(missing, 3)}) and Nx runs its targets in no order. Give it a project.json with its \`name\` and write the wiring again, or add it to \`exclude\`.`;
    return [{ id: 'unwired-project', project, predicate }];
  }

  const faults: Fault[] = [];
  for (const requirement of requirements) {
    const { name, stage, needs } = requirement;
    const local = needs.filter(staysInProject).flatMap((need) => targetOf(need) ?? []);
    const others = needs.filter((need) => !staysInProject(need)).map(describeEdge);
    const target = targets.get(name);
    if (target === undefined) continue;
    const written = target.dependsOn.map(describeEdge);
    const lacking = [
      ...local.filter((other) => targets.has(other) && !reaches(graph, target, targets.get(other))),
      ...others.filter((other) => !written.includes(other)),
    ];
    if (lacking.length > 0) {
      const id = isGenerated(requirement) ? 'unwired-target' : 'lost-edge';
      faults.push({
        id,
        project,
        target: name,
        predicate: explain(graph, target, requirement, lacking),
      });
    }
    const hidden = hiddenEdges(target, [...local, ...others], () =>
      waitedFor(graph, project, target, requirements),
    );
    if (hidden.length > 0) {
      const home = isGenerated(requirement)
        ? `the \`dependsOn\` of the stage \`${stage}\``
        : 'that list';
      const predicate = `no longer waits for ${listEdges(hidden)}, which a plugin infers, since the \`dependsOn\` in nx.json replaces that. Copy the edges into ${home}.`;
      faults.push({ id: 'hidden-inferred-edges', project, target: name, predicate });
    }
  }
  return faults;
}

function reaches({ tasks }: Graph, from: GraphTarget, to: GraphTarget | undefined): boolean {
  const seen = new Set(tasks[from.task ?? -1]?.waitsFor);
  if (seen.has(to?.task ?? -1)) return true;
  for (const task of seen) for (const next of tasks[task]?.waitsFor ?? []) seen.add(next);
  return seen.has(to?.task ?? -1);
}

function explain(
  graph: Graph,
  target: GraphTarget,
  requirement: TargetRequirement,
  lacking: string[],
): string {
  const { name, executor = '', dependsOn } = target;
  const cause = graph.defaultKeys.includes(executor)
    ? `the default \`${executor}\` switches off the one named \`${name}\``
    : `a plugin infers it with the executor \`${executor}\`, and Nx does not give it the edges of the default named \`${name}\``;
  const list = JSON.stringify([...dependsOn, ...lacking]);
  const remedy = isHook(requirement)
    ? "Give the hook another name, or rename the target in the plugin's options"
    : `Add \`${JSON.stringify(name)}: { "dependsOn": ${list} }\` to the project's targets`;
  return `does not wait for ${listNames(lacking)}: ${cause}. ${remedy}.`;
}

/** A list with other edges of the user's in it would hide the inferred ones without us too. */
function hiddenEdges(
  { dependsOn, inferred }: GraphTarget,
  ours: string[],
  reached: () => Set<string>,
): Json[] {
  const edges = inferred.filter((edge) => edge !== SPREAD);
  const known = [...ours, ...edges.map(describeEdge)];
  if (edges.length === 0 || !dependsOn.every((edge) => known.includes(describeEdge(edge))))
    return [];
  const covered = reached();
  return edges.filter((edge) => !covered.has(describeEdge(edge)));
}

/** The edges of `from`, and of all that it waits for in its project. `^stage` has its targets' too. */
function waitedFor(
  graph: Graph,
  { targets }: GraphProject,
  from: GraphTarget,
  requirements: readonly TargetRequirement[],
): Set<string> {
  const earlier = targets.filter((target) => target === from || reaches(graph, from, target));
  const edges = new Set(earlier.flatMap(({ dependsOn }) => dependsOn.map(describeEdge)));
  for (const { name, role, stage } of requirements) {
    if (role === 'bound' && edges.has(`^${stage}`)) edges.add(`^${name}`);
  }
  return edges;
}

export function findTaskCycle(graph: Graph): Fault[] {
  const cycle = findCycle(graph.tasks.keys(), (task) => graph.tasks[task]?.waitsFor ?? []) ?? [];
  const inCycle = new Set(cycle);
  const project =
    graph.projects.find(({ targets }) => targets.some(({ task }) => inCycle.has(task ?? -1))) ??
    graph.projects[0];
  if (cycle.length === 0 || project === undefined) return [];
  const names = cycle.map((task) => graph.tasks[task]?.name ?? '');
  const predicate = `meets a cycle of tasks, which Nx refuses to run: ${printCycle(names)}. Remove one of the dependencies or edges in it, or add one of its projects to \`exclude\` and delete its stubs.`;
  return [{ id: 'task-cycle', project, predicate }];
}

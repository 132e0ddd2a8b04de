import { findCycle, printCycle } from '../../lifecycle/cycle';
import { isUpstream } from '../../lifecycle/stage';
import { declaredDependencies } from '../../workspace/dependencies';
import { dependsOnOf } from '../../workspace/layer';
import type { DesiredState } from '../desired-state';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import { isGenerated } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { findTaskCycle } from '../refusals/cycles';

type Dependencies = ReadonlyMap<string, readonly string[]>;

/** Nx tolerates projects that depend on each other only while one of them lacks the target of a `^`. */
export function warnOfProjectCycle(context: RuleContext, desired: DesiredState): DraftFinding[] {
  const { lifecycle, workspace, requirements, graph } = context;
  // Where Nx was asked, its own task graph shows the cycle.
  if (graph || !goesUpstream(context)) return [];
  const dependencies = declaredDependencies(workspace.projects, workspace.budget);
  if (!findCycle(dependencies.keys(), (name) => dependencies.get(name) ?? [])) return [];

  const suspects = withoutEnds(reversed(withoutEnds(dependencies)));
  const projects = desired.projects.filter(({ name }) => suspects.has(name));
  const cycle = findTaskCycle(context, { ...desired, projects }, dependencies);
  const ours = cycle?.map(({ name }) => requirements.get(name)).find(Boolean);
  if (cycle === undefined || ours === undefined) return [];
  const tasks = cycle.map(({ project, name }) => `${project.name}:${name}`);
  const message = `Projects depend on each other, and with the wiring their tasks form a cycle, which Nx refuses to run: ${printCycle(tasks)}. ${breakProjectCycle(context)}`;
  const place = placeInLifecycle(lifecycle, 'stages', ours.stage);
  return [draft('project-cycle', place, message, ours.name)];
}

/** The ways out of a cycle of tasks that runs through several projects. */
export function breakProjectCycle({ lifecycle, requirements }: RuleContext): string {
  const stubs = requirements.all.some(isGenerated) ? ['delete its stubs'] : [];
  // An excluded target still takes the default, which in the direct wiring has the `^` edges.
  const lists = 'give each of its bound targets a `dependsOn` of its own with no `^` edge';
  const steps = lifecycle.wiring === 'chain' ? stubs : [...stubs, lists];
  return `Remove one of the dependencies, as \`"implicitDependencies": ["!name"]\` does for Nx alone, or add one of the projects to \`exclude\` and ${steps.join(', and ')}.`;
}

/** Whether the lifecycle, or the user's default of a wired name, has a `^` edge. */
function goesUpstream({ requirements, workspace: { defaults } }: RuleContext): boolean {
  return requirements.all.some(
    ({ name, needs }) =>
      needs.some(isUpstream) ||
      defaults.entries(name).some(({ config }) => dependsOnOf(config)?.some(isUpstream)),
  );
}

/** Keeps only the projects from which a cycle can be reached. */
function withoutEnds(dependencies: Dependencies): Dependencies {
  const dependents = reversed(dependencies);
  const left = new Map([...dependencies].map(([name, others]) => [name, new Set(others)]));
  const ends = [...left].flatMap(([name, others]) => (others.size === 0 ? name : []));
  for (const end of ends) {
    left.delete(end);
    for (const name of dependents.get(end) ?? []) {
      const others = left.get(name);
      if (others?.delete(end) && others.size === 0) ends.push(name);
    }
  }
  return new Map([...left].map(([name, others]) => [name, [...others]]));
}

function reversed(dependencies: Dependencies): Dependencies {
  const dependents = new Map([...dependencies.keys()].map((name) => [name, [] as string[]]));
  for (const [name, others] of dependencies) {
    for (const other of others) dependents.get(other)?.push(name);
  }
  return dependents;
}

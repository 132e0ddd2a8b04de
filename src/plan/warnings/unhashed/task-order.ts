import { isGlob } from '../../../files/glob';
import { declaredDependencies } from '../../../workspace/dependencies';
import type { Edge } from '../../../workspace/edge';
import type { Project } from '../../../workspace/project';
import { TaskGraph } from '../../../workspace/task-graph';
import { isGenerated } from '../../requirements/requirement';
import type { RuleContext } from '../../rule-context';
import type { HashedTask, HashedTasks } from './hashed-tasks';

/** Which tasks come after a given one, once the wiring is written. */
export class TaskOrder {
  private readonly context: RuleContext;
  private readonly tasks: HashedTasks;
  private readonly graph: TaskGraph;
  private readonly dependents = new Map<string, Project[]>();
  private readonly edges = new Map<Project, Map<string, Edge[]>>();

  constructor(context: RuleContext, tasks: HashedTasks) {
    const { workspace, graph } = context;
    this.context = context;
    this.tasks = tasks;
    const byName = graph
      ? new Map(graph.projects.map(({ name, dependencies }) => [name, dependencies]))
      : declaredDependencies(workspace.projects, workspace.budget);
    const sources = tasks.projects.map((project) => {
      const dependencies = byName.get(project.name) ?? [];
      for (const name of dependencies) {
        if (!this.dependents.get(name)?.push(project)) this.dependents.set(name, [project]);
      }
      return { project, dependencies, edges: this.edgesIn(project) };
    });
    this.graph = new TaskGraph(sources, () => workspace.budget.meterFor(workspace.defaults.file));
  }

  /** The tasks of its own project that wait for it. */
  afterInProject({ project, name }: HashedTask): HashedTask[] {
    const reached = new Set([name]);
    for (const earlier of reached) {
      const isToIt = ({ target, of }: Edge): boolean =>
        of === 'self' &&
        (isGlob(target)
          ? this.context.requirements.standsFor(target, earlier)
          : target === earlier);
      for (const [other, edges] of this.edgesIn(project))
        if (edges.some(isToIt)) reached.add(other);
    }
    return [...reached].slice(1).flatMap((other) => this.tasks.in(project).get(other) ?? []);
  }

  /** The tasks that wait for one of these from another project. */
  downstreamOf(tasks: readonly HashedTask[]): HashedTask[] {
    return this.graph
      .downstreamOf(tasks)
      .flatMap(({ project, name }) => this.tasks.in(project).get(name) ?? []);
  }

  /** The first of `earlier` that the task waits for, however far. */
  firstBefore(task: HashedTask, earlier: readonly HashedTask[]): HashedTask | undefined {
    const before = this.graph.allBefore(task);
    return earlier.find(({ project, name }) => {
      const found = this.graph.task(project.name, name);
      return found !== undefined && before.has(found);
    });
  }

  /** Whether the task itself has an edge to a target of this name, with no task in between. */
  listsDirectly({ project, name }: HashedTask, earlier: string): boolean {
    return (
      this.edgesIn(project)
        .get(name)
        ?.some(({ target }) => target === earlier) === true
    );
  }

  /** The projects that depend on one of these, however far. */
  dependentsOf(projects: readonly Project[]): Set<Project> {
    const found = new Set(projects.flatMap(({ name }) => this.dependents.get(name) ?? []));
    for (const { name } of found)
      for (const next of this.dependents.get(name) ?? []) found.add(next);
    return found;
  }

  private edgesIn(project: Project): Map<string, Edge[]> {
    let found = this.edges.get(project);
    if (found !== undefined) return found;
    const { requirements, edges, isLeftAlone, isExcluded } = this.context;
    const noops = isExcluded(project) ? [] : requirements.all.filter(isGenerated);
    const lists = [
      ...[...this.tasks.in(project).values()].map(({ name, dependsOn }) => {
        const needs = isLeftAlone(project, name) ? [] : (requirements.get(name)?.needs ?? []);
        return { name, needs: [...dependsOn, ...needs] };
      }),
      ...noops,
    ];
    found = new Map(lists.map(({ name, needs }) => [name, needs.map((need) => edges.read(need))]));
    this.edges.set(project, found);
    return found;
  }
}

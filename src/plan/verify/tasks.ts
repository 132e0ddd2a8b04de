import { findCycle } from '../../lifecycle/cycle';
import type { Graph, GraphProject, GraphTarget } from '../../workspace/graph';
import type { Project } from '../../workspace/project';
import { selectProjects } from '../../workspace/select';
import type { RuleContext } from '../rule-context';

/** Looks things up in Nx's graph of projects and tasks. */
export class Tasks {
  readonly graph: Graph;
  private readonly context: RuleContext;
  private readonly byRoot: ReadonlyMap<string, Project>;
  private readonly selections = new Map<string, GraphProject[]>();
  private readonly projects: ReadonlyMap<string, GraphProject>;
  private readonly targets = new Map<GraphProject, ReadonlyMap<string, GraphTarget>>();
  private readonly owners = new Map<number, readonly [GraphProject, GraphTarget]>();

  constructor(context: RuleContext, graph: Graph) {
    const planned = [...context.workspace.projects, ...context.pluginProjects];
    this.context = context;
    this.byRoot = new Map(planned.map((project) => [project.root, project]));
    this.graph = graph;
    this.projects = new Map(graph.projects.map((project) => [project.name, project]));
    for (const project of graph.projects) {
      this.targets.set(project, new Map(project.targets.map((target) => [target.name, target])));
      for (const target of project.targets) this.owners.set(target.task ?? -1, [project, target]);
    }
  }

  project(name: string): GraphProject | undefined {
    return this.projects.get(name);
  }

  /** The project as the planner knows it. */
  planned({ root }: GraphProject): Project | undefined {
    return this.byRoot.get(root);
  }

  isExcluded(node: GraphProject): boolean {
    const project = this.planned(node);
    return project === undefined || this.context.isExcluded(project);
  }

  isLeftAlone(node: GraphProject, target: string): boolean {
    const project = this.planned(node);
    return project === undefined || this.context.isLeftAlone(project, target);
  }

  /** The projects that the `projects` of an edge select. */
  select(patterns: readonly string[]): GraphProject[] {
    const key = patterns.join('\n');
    let selected = this.selections.get(key);
    if (selected === undefined) {
      const byName = new Map<string, Project>();
      for (const node of this.graph.projects) {
        const project = this.planned(node);
        if (project) byName.set(node.name, { ...project, name: node.name });
      }
      selected = selectProjects(patterns, byName).flatMap(({ name }) => this.project(name) ?? []);
      this.selections.set(key, selected);
    }
    return selected;
  }

  target(project: GraphProject | undefined, name: string): GraphTarget | undefined {
    return project && this.targets.get(project)?.get(name);
  }

  ownerOf(task: number): readonly [GraphProject, GraphTarget] | undefined {
    return this.owners.get(task);
  }

  waitsFor(task: number | undefined): readonly number[] {
    return this.graph.tasks[task ?? -1]?.waitsFor ?? [];
  }

  nameOf(task: number | undefined): string {
    return this.graph.tasks[task ?? -1]?.name ?? '';
  }

  waitsDirectly(from: GraphTarget, to: GraphTarget): boolean {
    return this.waitsFor(from.task).includes(to.task ?? -1);
  }

  /** Whether `from` waits for `to`, directly or through other tasks. */
  reaches(from: GraphTarget, to: GraphTarget): boolean {
    const seen = new Set(this.waitsFor(from.task));
    for (const task of seen) {
      if (seen.has(to.task ?? -1)) return true;
      for (const next of this.waitsFor(task)) seen.add(next);
    }
    return false;
  }

  /** The first cycle among the tasks that those of the `wired` targets lead to. */
  cycle(wired: (name: string) => boolean, matters?: (task: number) => boolean): number[] {
    const starts = this.graph.projects.flatMap(({ targets }) =>
      targets.flatMap(({ name, task }) => (task !== undefined && wired(name) ? task : [])),
    );
    return findCycle(starts, (task) => this.waitsFor(task), matters) ?? [];
  }
}

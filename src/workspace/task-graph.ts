// A model of Nx's task graph, so that a lifecycle can be tried without being written.
import { compileGlob, isGlob } from '../files/glob';
import { findCycle } from '../lifecycle/cycle';
import type { Edge } from './edge';
import type { Project } from './project';
import { selectProjects } from './select';

export interface ProjectEdges {
  readonly project: Project;
  readonly dependencies: readonly string[];
  /** By target name. */
  readonly edges: ReadonlyMap<string, readonly Edge[]>;
}

interface Node {
  readonly id: number;
  /** A node without a task stands for the dependencies of a project, which many tasks share. */
  readonly task?: { readonly project: string; readonly name: string };
  readonly waitsFor: Node[];
}

export class TaskGraph {
  private readonly projects: ReadonlyMap<string, ProjectEdges>;
  private readonly tasks = new Map<string, Map<string, Node>>();
  private readonly byName = new Map<string, Node[]>();
  private readonly reached = new Map<string, readonly string[]>();
  private readonly shared = new Map<string, Node>();
  /** A queue and no recursion, since a `^` edge can pass through every project. */
  private readonly pending: (() => void)[] = [];
  private size = 0;

  constructor(projects: readonly ProjectEdges[]) {
    this.projects = new Map(projects.map((one) => [one.project.name, one]));
    for (const [project, { edges }] of this.projects) {
      const nodes = [...edges.keys()].map((name): [string, Node] => [
        name,
        this.addNode({ project, name }),
      ]);
      this.tasks.set(project, new Map(nodes));
    }
    for (const [project, { edges }] of this.projects) {
      for (const [name, node] of this.tasks.get(project) ?? []) {
        const earlier = this.follow(project, edges.get(name) ?? []);
        node.waitsFor.push(...earlier.filter((other) => other !== node));
      }
    }
    for (const fill of this.pending) fill();
  }

  /** The names that any task of this name waits for, however far, with a `^` in other projects. */
  waitedForBy(name: string): Set<string> {
    const found = new Set<string>();
    const upstream = new Set<Node>();
    for (const start of this.byName.get(name) ?? []) {
      const own = new Set(start.waitsFor);
      for (const node of own) {
        if (node.task && node.task.project === start.task?.project) {
          found.add(node.task.name);
          for (const next of node.waitsFor) own.add(next);
        } else upstream.add(node);
      }
    }
    return new Set([...found, ...this.reachedFrom(upstream)]);
  }

  /** Whether a task of one of these names lies on a cycle. */
  hasCycleThrough(names: ReadonlySet<string>): boolean {
    const matters = ({ task }: Node): boolean => task !== undefined && names.has(task.name);
    const starts = [...names].flatMap((name) => this.byName.get(name) ?? []);
    return findCycle(starts, ({ waitsFor }) => waitsFor, matters) !== undefined;
  }

  /** Remembered, since a plugin's thousands of targets for spec files have the same few starts. */
  private reachedFrom(starts: ReadonlySet<Node>): readonly string[] {
    const key = [...starts].map(({ id }) => id).join();
    const known = this.reached.get(key);
    if (known) return known;
    const nodes = new Set(starts);
    const names = new Set<string>();
    for (const { task, waitsFor } of nodes) {
      if (task) names.add(task.name);
      for (const next of waitsFor) nodes.add(next);
    }
    const entries = [...names].map((name) => `^${name}`);
    this.reached.set(key, entries);
    return entries;
  }

  private addNode(task?: Node['task']): Node {
    const node = { id: this.size++, task, waitsFor: [] };
    if (task && !this.byName.get(task.name)?.push(node)) this.byName.set(task.name, [node]);
    return node;
  }

  private follow(project: string, edges: readonly Edge[]): Node[] {
    const upstream = edges.flatMap(({ target, of }) => (of === 'dependencies' ? target : []));
    return [
      ...(upstream.length > 0 ? [this.inDependencies(project, upstream)] : []),
      ...edges.flatMap(({ target, of }) => {
        if (of === 'dependencies') return [];
        const owners = of === 'self' ? [project] : this.select(of);
        return owners.flatMap((owner) => this.matching(owner, target));
      }),
    ];
  }

  /** Where a dependency lacks one of the targets, Nx looks for all of them in its dependencies. */
  private inDependencies(project: string, targets: readonly string[]): Node {
    const key = JSON.stringify([project, targets]);
    const known = this.shared.get(key);
    if (known) return known;
    const node = this.addNode();
    this.shared.set(key, node);
    this.pending.push(() => {
      for (const dependency of this.projects.get(project)?.dependencies ?? []) {
        const found = targets.map((target) => this.matching(dependency, target));
        node.waitsFor.push(...found.flat());
        if (found.some((nodes) => nodes.length === 0)) {
          node.waitsFor.push(this.inDependencies(dependency, targets));
        }
      }
    });
    return node;
  }

  private matching(project: string, target: string): Node[] {
    const tasks = this.tasks.get(project) ?? new Map<string, Node>();
    const names = isGlob(target) ? [...tasks.keys()].filter(compileGlob(target)) : [target];
    return names.flatMap((name) => tasks.get(name) ?? []);
  }

  private select(patterns: readonly string[]): readonly string[] {
    if (patterns.every((name) => this.projects.has(name))) return patterns;
    const byName = new Map([...this.projects].map(([name, { project }]) => [name, project]));
    return selectProjects(patterns, byName).map(({ name }) => name);
  }
}

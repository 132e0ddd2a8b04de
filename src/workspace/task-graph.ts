// A model of Nx's task graph, for files that are not written yet or an Nx that is not installed.
// It works out only the part that is asked for, so a question about one task costs little.
import type { MatchBudget, Meter } from '../files/budget';
import { compileGlob, isGlob } from '../files/glob';
import type { Json } from '../jsonc/value';
import { findCycle } from '../lifecycle/cycle';
import type { Defaults } from './defaults';
import type { Edge, Edges } from './edge';
import { dependsOnOf, SPREAD } from './layer';
import { type Project, targetNames } from './project';
import { type ProjectsByName, selectProjects } from './select';
import { resolveTarget } from './target';

/** A project's target. One graph has one object for each, so `===` compares them. */
export interface Task {
  readonly project: Project;
  readonly name: string;
}

export interface ProjectEdges {
  readonly project: Project;
  readonly dependencies: readonly string[];
  /** By target name. */
  readonly edges: ReadonlyMap<string, readonly Edge[]>;
}

/** Like `ProjectEdges`, but the edges may be worked out on demand. */
export interface ProjectSource extends Omit<ProjectEdges, 'edges'> {
  readonly edges: { keys(): Iterable<string>; get(name: string): readonly Edge[] | undefined };
}

export interface TaskGraphInputs {
  /** What plugins infer is read from `Project.inferred`. */
  readonly projects: readonly Project[];
  readonly defaults: Defaults;
  readonly edges: Edges;
  /** By project name. Without them, a `^` edge leads nowhere. */
  readonly dependencies?: ReadonlyMap<string, readonly string[]>;
  readonly budget?: MatchBudget;
}

/** The task graph that Nx would make of these projects and defaults. */
export function taskGraphOf(inputs: TaskGraphInputs): TaskGraph {
  const { projects, defaults, edges, dependencies, budget } = inputs;
  const sources = projects.map((project): ProjectSource => ({
    project,
    dependencies: dependencies?.get(project.name) ?? [],
    edges: {
      keys: () => new Set([...targetNames(project), ...(project.inferred?.keys() ?? [])]),
      get: (name) => resolveDependsOn(project, name, defaults)?.map((entry) => edges.read(entry)),
    },
  }));
  return new TaskGraph(sources, ({ project, name }) => {
    const own = resolveTarget(project, name, defaults)?.own;
    return budget?.meterFor(
      own?.findLast(({ config }) => dependsOnOf(config))?.file ?? defaults.file,
    );
  });
}

/** The list that Nx gives the target, with inferred edges. `undefined` if there is no such target. */
export function resolveDependsOn(
  project: Project,
  name: string,
  defaults: Defaults,
): readonly Json[] | undefined {
  const target = resolveTarget(project, name, defaults);
  if (target === undefined) return undefined;
  const inferred = project.inferred?.get(name);
  const list = spread(target.dependsOn, inferred?.dependsOn ?? []);
  if (!inferred || target.own.some(({ config }) => dependsOnOf(config))) return list;
  // A glob among a project's targets sets the list of each inferred target that it matches.
  return project.manifests
    .flatMap(({ tuned }) => tuned)
    .filter(([key]) => isGlob(key) && compileGlob(key)(name))
    .reduce((lower, [, { config }]) => spread(dependsOnOf(config), lower), list);
}

/** A list replaces the one below it, but for what its `"..."` brings back. */
function spread(upper: readonly Json[] | undefined, lower: readonly Json[]): readonly Json[] {
  const list = upper ?? lower;
  if (!list.includes(SPREAD)) return list;
  return list.flatMap((entry) =>
    entry === SPREAD ? lower.filter((one) => one !== SPREAD) : [entry],
  );
}

/** A task, or a group of tasks that many others wait for, such as a project's dependencies. */
interface Node {
  readonly id: number;
  readonly task?: Task;
  readonly expand: () => Links;
  links?: Links;
}

interface Links {
  readonly direct: readonly Node[];
  /** The groups behind a dependency that lacks the target of a `^` edge. */
  readonly through: readonly Node[];
}

export class TaskGraph {
  private readonly sources: ReadonlyMap<string, ProjectSource>;
  private readonly projects: ProjectsByName;
  /** Charges the patterns in a task's list to the file that has them. */
  private readonly meterFor: (task: Task) => Meter | undefined;
  private readonly tasks = new Map<string, Map<string, Node | undefined>>();
  private readonly groups = new Map<string, Node>();
  private readonly reached = new Map<string, readonly string[]>();
  private byName: Map<string, Node[]> | undefined;
  private waiters: Map<Node, Node[]> | undefined;
  private size = 0;

  constructor(sources: readonly ProjectSource[], meterFor?: (task: Task) => Meter | undefined) {
    this.sources = new Map(sources.map((source) => [source.project.name, source]));
    this.projects = new Map(sources.map(({ project }) => [project.name, project]));
    this.meterFor = meterFor ?? (() => undefined);
  }

  /** `undefined` where the project has no such target. */
  task(project: string, name: string): Task | undefined {
    return this.nodeOf(project, name)?.task;
  }

  /** The tasks of this name, in all projects. */
  tasksNamed(name: string): Task[] {
    return tasksIn(this.named(name));
  }

  /** The tasks that its own edges lead to. A `^x` passes through a dependency that has no `x`. */
  waitsFor(task: Task): Task[] {
    return this.walk(task, (node) => node.task === undefined);
  }

  /** Every task that it waits for, directly or through other tasks. */
  allBefore(task: Task): Set<Task> {
    return new Set(this.walk(task, () => true));
  }

  /** Whether it waits for a task that passes `test`, nearest first. `undefined` after `limit` steps. */
  waitsForAny(
    { project, name }: Task,
    test: (task: Task) => boolean,
    limit: number,
  ): boolean | undefined {
    const start = this.nodeOf(project.name, name);
    const seen = new Set(start && [start]);
    for (const node of seen) {
      for (const next of this.next(node)) {
        if (next.task && test(next.task)) return true;
        if (seen.add(next).size > limit) return undefined;
      }
    }
    return false;
  }

  /**
   * The first cycle that `starts` lead to and that has a task which `matters`. Nx cuts a cycle that
   * passes through a project without the target, so such a one does not count.
   */
  findCycle(
    starts: Iterable<Task>,
    matters: (task: Task) => boolean = () => true,
  ): Task[] | undefined {
    const nodes = [...starts].flatMap(({ project, name }) => this.nodeOf(project.name, name) ?? []);
    const waitsFor = (node: Node): readonly Node[] => {
      const { direct } = this.linksOf(node);
      // Nx drops an edge from a task to itself, as in `{ "projects": "*", "target": "build" }`.
      const leadsBack = (next: Node): boolean =>
        !next.task && this.linksOf(next).direct.includes(node);
      if (!node.task || !direct.some(leadsBack)) return direct;
      return direct
        .flatMap((next) => (leadsBack(next) ? this.linksOf(next).direct : next))
        .filter((next) => next !== node);
    };
    const cycle = findCycle(nodes, waitsFor, ({ task }) => task !== undefined && matters(task));
    return cycle && tasksIn(cycle);
  }

  /** Every task that waits for one of `tasks` from another project, directly or through other tasks. */
  downstreamOf(tasks: readonly Task[]): Task[] {
    const seen = new Set(
      tasks.flatMap(({ project, name }) =>
        this.waitersOf(this.nodeOf(project.name, name)).filter(
          ({ task }) => task?.project !== project,
        ),
      ),
    );
    for (const node of seen) for (const next of this.waitersOf(node)) seen.add(next);
    return tasksIn([...seen]);
  }

  /** The names that any task of this name waits for, however far, with a `^` in other projects. */
  waitedForBy(name: string): Set<string> {
    const found = new Set<string>();
    const upstream = new Set<Node>();
    for (const start of this.named(name)) {
      const own = new Set(this.next(start));
      for (const node of own) {
        if (node.task && node.task.project === start.task?.project) {
          found.add(node.task.name);
          for (const next of this.next(node)) own.add(next);
        } else upstream.add(node);
      }
    }
    return new Set([...found, ...this.namesReachedFrom(upstream)]);
  }

  /** Whether a task of one of these names lies on a cycle, even on one that Nx would cut. */
  hasCycleThrough(names: ReadonlySet<string>): boolean {
    const matters = ({ task }: Node): boolean => task !== undefined && names.has(task.name);
    const starts = [...names].flatMap((name) => this.named(name));
    return findCycle(starts, (node) => this.next(node), matters) !== undefined;
  }

  /** No recursion, since a `^` edge can pass through every project. */
  private walk({ project, name }: Task, goesPast: (node: Node) => boolean): Task[] {
    const start = this.nodeOf(project.name, name);
    const seen = new Set(start && this.next(start));
    for (const node of seen) {
      if (goesPast(node)) for (const next of this.next(node)) seen.add(next);
    }
    return tasksIn([...seen].filter((node) => node !== start));
  }

  /** Remembered, since a plugin's thousands of targets for spec files have the same few starts. */
  private namesReachedFrom(starts: ReadonlySet<Node>): readonly string[] {
    const key = [...starts].map(({ id }) => id).join();
    const known = this.reached.get(key);
    if (known) return known;
    const nodes = new Set(starts);
    for (const node of nodes) for (const next of this.next(node)) nodes.add(next);
    const entries = [...new Set(tasksIn([...nodes]).map(({ name }) => `^${name}`))];
    this.reached.set(key, entries);
    return entries;
  }

  private named(name: string): readonly Node[] {
    return this.allByName().get(name) ?? [];
  }

  private allByName(): ReadonlyMap<string, readonly Node[]> {
    if (this.byName === undefined) {
      this.byName = new Map();
      for (const [project, { edges }] of this.sources) {
        for (const each of edges.keys()) {
          const node = this.nodeOf(project, each);
          if (node && !this.byName.get(each)?.push(node)) this.byName.set(each, [node]);
        }
      }
    }
    return this.byName;
  }

  private waitersOf(node: Node | undefined): readonly Node[] {
    if (this.waiters === undefined) {
      this.waiters = new Map();
      const all = new Set([...this.allByName().values()].flat());
      for (const each of all) {
        for (const next of this.next(each)) {
          all.add(next);
          if (!this.waiters.get(next)?.push(each)) this.waiters.set(next, [each]);
        }
      }
    }
    return (node && this.waiters.get(node)) ?? [];
  }

  private linksOf(node: Node): Links {
    return (node.links ??= node.expand());
  }

  private next(node: Node): readonly Node[] {
    const { direct, through } = this.linksOf(node);
    return through.length === 0 ? direct : [...direct, ...through];
  }

  private nodeOf(project: string, name: string): Node | undefined {
    const source = this.sources.get(project);
    if (source === undefined) return undefined;
    let known = this.tasks.get(project);
    if (known === undefined) this.tasks.set(project, (known = new Map<string, Node>()));
    if (!known.has(name)) {
      const edges = source.edges.get(name);
      const task = { project: source.project, name };
      known.set(name, edges && { id: this.size++, task, expand: () => this.follow(task, edges) });
    }
    return known.get(name);
  }

  private follow(task: Task, edges: readonly Edge[]): Links {
    const project = task.project.name;
    const upstream = edges.flatMap(({ target, of }) => (of === 'dependencies' ? target : []));
    const nodes = edges.flatMap(({ target, of }) => {
      if (of === 'dependencies') return [];
      if (of === 'self') return this.matching(project, target, task);
      return of.every((name) => this.sources.has(name))
        ? of.flatMap((owner) => this.matching(owner, target, task))
        : this.inSelected(of, target, task);
    });
    if (upstream.length > 0) nodes.unshift(this.inDependencies(project, upstream, task));
    return { direct: nodes.filter((node) => node.task !== task), through: [] };
  }

  /** Where a dependency lacks one of the targets, Nx looks for all of them in its dependencies. */
  private inDependencies(project: string, targets: readonly string[], asker: Task): Node {
    return this.group(JSON.stringify([project, targets]), () => {
      const links = { direct: [] as Node[], through: [] as Node[] };
      for (const dependency of this.sources.get(project)?.dependencies ?? []) {
        const found = targets.map((target) => this.matching(dependency, target, asker));
        links.direct.push(...found.flat());
        if (found.some((nodes) => nodes.length === 0)) {
          links.through.push(this.inDependencies(dependency, targets, asker));
        }
      }
      return links;
    });
  }

  private inSelected(patterns: readonly string[], target: string, asker: Task): Node {
    return this.group(JSON.stringify([patterns, target]), () => ({
      direct: selectProjects(patterns, this.projects, this.meterFor(asker)).flatMap(({ name }) =>
        this.matching(name, target, asker),
      ),
      through: [],
    }));
  }

  private group(key: string, expand: () => Links): Node {
    let node = this.groups.get(key);
    if (node === undefined) this.groups.set(key, (node = { id: this.size++, expand }));
    return node;
  }

  private matching(project: string, target: string, asker: Task): Node[] {
    const names = isGlob(target)
      ? [...(this.sources.get(project)?.edges.keys() ?? [])].filter(
          compileGlob(target, { meter: this.meterFor(asker) }),
        )
      : [target];
    return names.flatMap((name) => this.nodeOf(project, name) ?? []);
  }
}

function tasksIn(nodes: readonly Node[]): Task[] {
  return nodes.flatMap(({ task }) => task ?? []);
}

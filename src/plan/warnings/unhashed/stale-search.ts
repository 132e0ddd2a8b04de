// Finds the cached tasks whose hash misses something that an earlier step reads.
import { type Json, member, sameValue } from '../../../jsonc/value';
import { type Project, topManifest } from '../../../workspace/project';
import {
  FileMatcher,
  type HashInputs,
  isEveryFile,
  isForDeclarations,
} from '../../../workspace/task-hash';
import type { RuleContext } from '../../rule-context';
import type { TargetSettings } from '../users-settings';
import { type HashedTask, HashedTasks } from './hashed-tasks';
import { TaskOrder } from './task-order';

const BUILD = /(^|[^a-z])(build|compile|bundle|tsc)([^a-z]|$)/;
const LINT = /lint/;
/** The tasks to look at for one binding. Thousands of steps that all differ would take minutes. */
const MAX_VISITS = 100_000;

/** One input of a step. `own` and `upstream` start from the step's project. */
export type Source =
  | { readonly kind: 'own' | 'upstream' | 'workspace'; readonly glob: string }
  | { readonly kind: 'value'; readonly entry: Json };

export interface StaleTask {
  readonly task: HashedTask;
  /** Steps with equal settings, of which the task waits for at least one. */
  readonly steps: readonly HashedTask[];
  readonly lacking: readonly Source[];
}

/** Steps with equal settings, and what they read. */
interface StepGroup {
  readonly steps: readonly HashedTask[];
  readonly sources: readonly Source[];
}

/** What a project is to a task: its own, one that it depends on, or neither. */
type Relation = 'own' | 'upstream' | 'unrelated';

export class StaleSearch {
  private readonly context: RuleContext;
  private readonly tasks: HashedTasks;
  private readonly files: FileMatcher;
  private readonly byRoot: ReadonlyMap<string, Project>;
  private readonly dependents = new Map<Project, ReadonlySet<Project>>();
  private lazyOrder: TaskOrder | undefined;
  private readonly possible: ReturnType<HashedTasks['possibleHashes']>;
  private visits = 0;

  constructor(context: RuleContext, settings: readonly TargetSettings[]) {
    const { budget, defaults } = context.workspace;
    this.context = context;
    this.tasks = new HashedTasks(context);
    this.possible = context.graph ? undefined : this.tasks.possibleHashes(settings);
    this.files = new FileMatcher(budget.meterFor(defaults.file));
    this.byRoot = new Map(this.tasks.projects.map((project) => [project.root, project]));
  }

  /** The cached tasks that miss a change in what the targets of this binding read. */
  staleAfter(binding: string): StaleTask[] {
    // Where no file states any `inputs`, all tasks hash the same.
    if (this.possible?.length === 1) return [];
    this.visits = 0;
    // Steps with equal settings are followed through the task graph together.
    const groups = new Map<HashInputs, Map<string, HashedTask[]>>();
    for (const step of this.tasks.boundBy(binding)) {
      // A generator with only `outputs` reads its project. Of other steps without inputs we know nothing.
      const isKnown = step.inputs ?? (step.outputs.length > 0 && !BUILD.test(step.name));
      if (!isKnown || step.isAssumed || step.isNoop) continue;
      const reads = this.tasks.readsOf(step);
      const byOutputs = groups.get(reads) ?? new Map<string, HashedTask[]>();
      const key = step.outputs.join('\n');
      if (!byOutputs.get(key)?.push(step)) groups.set(reads, byOutputs.set(key, [step]));
    }
    const stale = [...groups].flatMap(([reads, byOutputs]) =>
      this.visits < MAX_VISITS && this.mayBeMissed(binding, reads)
        ? [...byOutputs.values()].flatMap((steps) =>
            this.staleAfterGroup({ steps, sources: sourcesOf(reads) }),
          )
        : [],
    );
    // A task behind many steps that all need the same remedy is listed once.
    const keyOf = ({ task, steps: [step], lacking }: StaleTask): string =>
      `${task.project.root}\n${task.name}\n${step?.outputs.join() || JSON.stringify([step?.project.root, lacking])}`;
    const byKey = new Map<string, StaleTask>();
    for (const one of stale) if (!byKey.has(keyOf(one))) byKey.set(keyOf(one), one);
    return [...byKey.values()];
  }

  /** One of the steps that the task really waits for. */
  stepBefore({ task, steps }: StaleTask): HashedTask {
    return this.order.firstBefore(task, steps) ?? steps[0] ?? task;
  }

  private get order(): TaskOrder {
    return (this.lazyOrder ??= new TaskOrder(this.context, this.tasks));
  }

  /** Mostly each cached task hashes all that a step reads. The plain check then needs no task graph. */
  private mayBeMissed(step: string, reads: HashInputs): boolean {
    const { requirements, edges } = this.context;
    const earlier = requirements.get(step)?.needs.map((need) => edges.local(need)) ?? [];
    const sources = sourcesOf(reads);
    const misses = ({ name, hash }: { name: string; hash: HashInputs }): boolean => {
      this.visits++;
      const lacks = (relation: Relation): boolean =>
        sources.some((source) => !this.isHashed(source, name, hash, relation));
      const mayFollow = name !== step && !earlier.includes(name);
      return (mayFollow && lacks('own')) || (!this.isPeer(name, hash, step) && lacks('upstream'));
    };
    return this.possible?.some(misses) ?? true;
  }

  private staleAfterGroup({ steps, sources }: StepGroup): StaleTask[] {
    if (this.visits >= MAX_VISITS) return [];
    const { order, context } = this;
    const inProjects = steps.map((step) => ({ step, later: order.afterInProject(step) }));
    const own = inProjects.flatMap(({ step, later }) =>
      later.flatMap((task) =>
        this.judge(task, { steps: [step], sources }, 'own', () =>
          later.filter((other) => order.afterInProject(other).includes(task)),
        ),
      ),
    );
    const later = inProjects.flatMap((one) => one.later);
    const samples = [...new Map(later.map((task) => [task.outputs.join('\n'), task])).values()];
    // Without Nx, imports are not known, so a project that waits for another may well depend on it.
    const dependents = context.graph && order.dependentsOf(steps.map(({ project }) => project));
    const downstream = order.downstreamOf([...steps, ...later]).flatMap((task) => {
      const relation = dependents?.has(task.project) === false ? 'unrelated' : 'upstream';
      return this.judge(task, { steps, sources }, relation, () => samples);
    });
    return [...own, ...downstream];
  }

  /** `between` gives tasks that follow the step in its project. Their outputs pass a change on. */
  private judge(
    task: HashedTask,
    { steps, sources }: StepGroup,
    relation: Relation,
    between: () => readonly HashedTask[],
  ): StaleTask | [] {
    this.visits++;
    const [step] = steps;
    if (!step || !task.isCached || (task.isAssumed && BUILD.test(step.name))) return [];
    const hash = this.tasks.hashOf(task, step.project);
    if (relation !== 'own' && this.isPeer(task.name, hash, step.name)) return [];
    const lacking = sources.filter(
      (source) =>
        !this.isHashed(source, task.name, hash, relation) &&
        !this.isHashedByPath(source, step, task, hash),
    );
    if (lacking.length === 0) return [];
    // A type check hashes no sources of its dependencies, as it reads only their declarations.
    const readsDeclarations = relation !== 'own' && !hash.upstream.some(isEveryFile);
    const isFresh =
      hash.outputs.length > 0 &&
      (this.hashesOutputs(task, step, BUILD.test(step.name)) ||
        between().some((earlier) => this.hashesOutputs(task, earlier, readsDeclarations)));
    return isFresh ? [] : { task, steps, lacking };
  }

  /** `^generate` puts one generator after another, though each reads only its own spec. */
  private isPeer(name: string, { upstream }: HashInputs, step: string): boolean {
    const { requirements } = this.context;
    const isSameStage = requirements.get(name)?.stage === requirements.get(step)?.stage;
    return isSameStage && upstream.length === 0 && !BUILD.test(name);
  }

  /** `relation` is that of the step's project to the task. */
  private isHashed(source: Source, name: string, hash: HashInputs, relation: Relation): boolean {
    if (source.kind === 'value') return hash.values.some((one) => sameValue(one, source.entry));
    const { kind, glob } = source;
    if (kind === 'workspace') return this.files.includesShared(hash.workspace, glob);
    if (kind === 'upstream') return isEveryFile(glob) || this.files.includes(hash.upstream, glob);
    // A linter often hashes nothing of any dependency. That choice has nothing to do with this step.
    const ignoresUpstream = hash.upstream.length === 0 && (isEveryFile(glob) || LINT.test(name));
    if (relation === 'upstream' && ignoresUpstream) return true;
    return relation !== 'unrelated' && this.files.includes(hash[relation], glob);
  }

  /** One side may spell a project's file from the workspace root, and the other from the project's. */
  private isHashedByPath(
    source: Source,
    step: HashedTask,
    task: HashedTask,
    hash: HashInputs,
  ): boolean {
    if (source.kind === 'value') return false;
    const { kind, glob } = source;
    if (kind !== 'workspace') {
      const folder = kind === 'own' ? step.project.root : '**';
      return this.files.includes(hash.workspace, folder === '' ? glob : `${folder}/${glob}`);
    }
    const owner = this.ownerOf(glob);
    const relation = owner ? this.relationOf(owner, task) : 'unrelated';
    const within = owner?.root ? glob.slice(owner.root.length + 1) : glob;
    return relation !== 'unrelated' && this.files.includes(hash[relation], within);
  }

  private hashesOutputs(task: HashedTask, earlier: HashedTask, declarationsDo: boolean): boolean {
    // In the chain, an entry that is not transitive gets the warning `shallow-outputs`.
    const isDirect = (): boolean =>
      this.context.lifecycle.wiring === 'chain' || this.order.listsDirectly(task, earlier.name);
    return this.tasks
      .hashOf(task)
      .outputs.some(
        ({ glob, transitive }) =>
          (transitive || isDirect()) &&
          this.tasks
            .outputPaths(earlier)
            .some(
              (output) =>
                (declarationsDo || !isForDeclarations(glob) || /\.d\.[cm]?ts$/.test(output)) &&
                this.files.matchesOutput(glob, output),
            ),
      );
  }

  private ownerOf(path: string): Project | undefined {
    const parts = path.split('/', 100);
    for (let length = parts.length - 1; length >= 0; length--) {
      const project = this.byRoot.get(parts.slice(0, length).join('/'));
      if (project) return project;
    }
    return undefined;
  }

  private relationOf(owner: Project, { project }: HashedTask): Relation {
    if (project === owner) return 'own';
    // Only Nx sees that a library is imported through a path of tsconfig.json.
    const isLibrary = member(topManifest(owner).document.value, 'projectType') === 'library';
    if (isLibrary && !this.context.graph) return 'upstream';
    let dependents = this.dependents.get(owner);
    if (dependents === undefined) {
      this.dependents.set(owner, (dependents = this.order.dependentsOf([owner])));
      this.visits += dependents.size;
    }
    return dependents.has(project) ? 'upstream' : 'unrelated';
  }
}

function sourcesOf(reads: HashInputs): Source[] {
  const files = (['workspace', 'own', 'upstream'] as const).flatMap((kind) =>
    reads[kind].flatMap((glob) => (glob.startsWith('!') ? [] : { kind, glob })),
  );
  return [...files, ...reads.values.map((entry): Source => ({ kind: 'value', entry }))];
}

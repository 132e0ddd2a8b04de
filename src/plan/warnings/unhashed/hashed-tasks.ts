// Each task's cache settings and edges, as they are once the wiring is written.
import { isGlob } from '../../../files/glob';
import {
  isArray,
  isObject,
  type Json,
  type JsonObject,
  member,
  stringsOf,
  valueAt,
} from '../../../jsonc/value';
import type { GraphProject, GraphTarget } from '../../../workspace/graph';
import { namedInputsOf, ownNamedInputs, USUAL_INPUTS } from '../../../workspace/inputs';
import { NOOP, SPREAD } from '../../../workspace/layer';
import { settingOf } from '../../../workspace/nx-json';
import { mayHave, SINCE, surelyHas } from '../../../workspace/nx-version';
import { isUsuallyInferred, mayBeInferred } from '../../../workspace/plugins';
import { declares, type Project, targetNames } from '../../../workspace/project';
import { selectProjects } from '../../../workspace/select';
import { resolveTarget } from '../../../workspace/target';
import { type HashInputs, readHashInputs } from '../../../workspace/task-hash';
import { valuesOf } from '../../../workspace/values';
import { isGenerated } from '../../requirements/requirement';
import type { RuleContext } from '../../rule-context';

export interface HashedTask {
  readonly project: Project;
  readonly name: string;
  /** Without what the wiring has yet to add. */
  readonly dependsOn: readonly Json[];
  readonly isNoop: boolean;
  readonly isCached: boolean;
  /** `undefined` where nothing states them. */
  readonly inputs: readonly Json[] | undefined;
  /** With `{projectRoot}` in place of the project's folder, so that projects compare equal. */
  readonly outputs: readonly string[];
  /** Set where Nx was not asked, and one of its plugins usually gives the target its inputs. */
  readonly isAssumed: boolean;
}

/** The targets that Nx's own plugins cache. */
const CACHED_BY_PLUGINS = /^(\w+:)?(build|typecheck|test|lint|e2e)$/;
/** What older releases give a target that states no `inputs`. */
const OLD_USUAL_INPUTS = ['{projectRoot}/**/*', '^default'];

/** A project's named inputs. Projects with equal ones share the id. */
interface Named {
  readonly id: number;
  readonly value: JsonObject;
}

export class HashedTasks {
  readonly projects: readonly Project[];
  private readonly context: RuleContext;
  private readonly nodes: ReadonlyMap<string, GraphProject>;
  private readonly assumed: readonly string[];
  private readonly tasks = new Map<Project, Map<string, HashedTask>>();
  private readonly hashes = new Map<string, HashInputs>();
  private readonly named = new Map<string, Named>();

  constructor(context: RuleContext) {
    const { workspace, pluginProjects, graph, requirements } = context;
    this.context = context;
    this.projects = [...workspace.projects, ...pluginProjects];
    this.nodes = new Map(graph?.projects.map((node) => [node.root, node]));
    this.assumed = requirements.all
      .map(({ name }) => name)
      .filter((name) => CACHED_BY_PLUGINS.test(name) && isUsuallyInferred(workspace.nxJson, name));
  }

  /** By target name. */
  in(project: Project): ReadonlyMap<string, HashedTask> {
    let tasks = this.tasks.get(project);
    if (tasks === undefined) {
      const all =
        this.nodes.get(project.root)?.targets.map((one) => this.fromNx(project, one)) ??
        [...new Set([...targetNames(project), ...this.assumed])].flatMap((name) =>
          isGlob(name) || isGenerated(this.context.requirements.get(name))
            ? []
            : this.fromFiles(project, name),
        );
      this.tasks.set(project, (tasks = new Map(all.map((task) => [task.name, task]))));
    }
    return tasks;
  }

  /** The targets that a binding binds, in all projects. */
  boundBy(binding: string): HashedTask[] {
    const { requirements } = this.context;
    const isPattern = requirements.get(binding)?.pattern !== undefined;
    return this.projects.flatMap((project) =>
      isPattern
        ? [...this.in(project).values()].filter(({ name }) => requirements.standsFor(binding, name))
        : (this.in(project).get(binding) ?? []),
    );
  }

  cached(): HashedTask[] {
    return this.projects.flatMap((one) =>
      [...this.in(one).values()].filter((task) => task.isCached),
    );
  }

  /** What Nx hashes for the task, where `dependency` stands for all its dependencies. */
  hashOf(task: HashedTask, dependency = task.project): HashInputs {
    return this.expand(task.inputs, this.namedIn(task.project), this.namedIn(dependency));
  }

  /** What a step says that it reads. `sharedGlobals` is for every task, and says nothing of one. */
  readsOf({ project, inputs }: HashedTask): HashInputs {
    const named = this.namedIn(project, { sharedGlobals: [] });
    return this.expand(inputs, named, named);
  }

  /** Its outputs, with the tokens filled in that the files can fill. */
  outputPaths({ project, name, outputs }: HashedTask): string[] {
    const target = resolveTarget(project, name, this.context.workspace.defaults);
    const { options } = valuesOf(target ? [...target.defaults, ...target.own] : []);
    const usual = name === 'build' ? ['{options.outputPath}'] : [];
    return (outputs.length > 0 ? outputs : usual).map((output) =>
      output
        .replace(/\{options\.([^{}]*)\}/g, (_, key: string) =>
          stringsOf([member(options, key) ?? 'dist']).join(),
        )
        .replaceAll('{projectRoot}', () => project.root)
        .replaceAll('{projectName}', () => project.name),
    );
  }

  /** Gives the same object for equal arguments. */
  private expand(inputs: HashedTask['inputs'], named: Named, upstream: Named): HashInputs {
    const list =
      inputs ?? (mayHave(this.context.nx, SINCE.defaultInput) ? USUAL_INPUTS : OLD_USUAL_INPUTS);
    const key = `${named.id} ${upstream.id} ${JSON.stringify(list)}`;
    let hash = this.hashes.get(key);
    if (hash === undefined) {
      hash = readHashInputs(list, named.value, upstream.value, (some) => this.rootsOf(some));
      this.hashes.set(key, hash);
    }
    return hash;
  }

  private namedIn(project: Project, overrides?: JsonObject): Named {
    const fromNx = this.nodes.get(project.root)?.namedInputs;
    const key = JSON.stringify([fromNx ?? ownNamedInputs(project), overrides]);
    let named = this.named.get(key);
    if (named === undefined) {
      const value = {
        ...namedInputsOf(this.context.workspace.nxJson, project),
        ...fromNx,
        ...overrides,
      };
      this.named.set(key, (named = { id: this.named.size, value }));
    }
    return named;
  }

  private rootsOf(patterns: string[]): string[] {
    const { budget, nxJson } = this.context.workspace;
    const byName = new Map(this.projects.map((project) => [project.name, project]));
    const meter = budget.meterFor(nxJson.document.path);
    return selectProjects(patterns, byName, meter).map(({ root }) => root);
  }

  private fromNx(project: Project, target: GraphTarget): HashedTask {
    const { name, dependsOn, cache, executor, inputs, outputs = [] } = target;
    const isNoop = executor === NOOP;
    const isCached = !isNoop && (cache === true || this.isCachedByName(name));
    return {
      project,
      name,
      dependsOn,
      isNoop,
      isCached,
      inputs,
      outputs: withTokens(outputs, project),
      isAssumed: false,
    };
  }

  private fromFiles(project: Project, name: string): HashedTask {
    const { defaults, nxJson } = this.context.workspace;
    const target = declares(project, name) ? resolveTarget(project, name, defaults) : undefined;
    const layers = target
      ? [...target.defaults, ...target.own]
      : defaults.choose(project, name, 'nx:run-commands').entries;
    const { cache, inputs, outputs, dependsOn } = valuesOf(layers);
    const isReal = target?.real === true;
    const mayInfer = !isReal && target?.executor !== NOOP && mayBeInferred(nxJson, name);
    const isAssumed = mayInfer && this.assumed.includes(name);
    const isKnown =
      isReal || isAssumed || (mayInfer && isArray(inputs) && !inputs.includes(SPREAD));
    const lower = isAssumed ? USUAL_INPUTS : [];
    return {
      project,
      name,
      dependsOn: isArray(dependsOn) ? dependsOn : [],
      isNoop: !isReal && !mayInfer,
      isCached: isKnown && (cache ?? (isAssumed || this.isCachedByName(name))) === true,
      inputs: isArray(inputs)
        ? inputs.flatMap((input) => (input === SPREAD ? lower : [input]))
        : isAssumed
          ? lower
          : undefined,
      outputs: withTokens(stringsOf(outputs), project),
      isAssumed,
    };
  }

  /** Older releases cache a target for its name alone, whichever default applies to it. */
  private isCachedByName(name: string): boolean {
    const { workspace, nx } = this.context;
    if (surelyHas(nx, SINCE.noCacheableOperations)) return false;
    const runners = settingOf(workspace.nxJson, 'tasksRunnerOptions');
    return (
      workspace.defaults.entries(name)[0]?.config['cache'] === true ||
      Object.values(isObject(runners) ? runners : {}).some((runner) =>
        stringsOf(valueAt(runner, ['options', 'cacheableOperations'])).includes(name),
      )
    );
  }
}

function withTokens(outputs: readonly string[], { root }: Project): string[] {
  if (root === '') return [...outputs];
  return outputs.map((output) =>
    `/${output}/`.replace(`/${root}/`, '/{projectRoot}/').slice(1, -1),
  );
}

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
import { cached } from '../../../workspace/cached';
import type { GraphProject, GraphTarget } from '../../../workspace/graph';
import { namedInputsOf, ownNamedInputs, USUAL_INPUTS } from '../../../workspace/inputs';
import { type Layer, NOOP, SPREAD } from '../../../workspace/layer';
import { settingOf } from '../../../workspace/nx-json';
import { SINCE, surelyHas } from '../../../workspace/nx-version';
import { isUsuallyInferred, mayBeInferred } from '../../../workspace/plugins';
import { declares, type Project, targetNames } from '../../../workspace/project';
import { selectProjects } from '../../../workspace/select';
import { resolveTarget } from '../../../workspace/target';
import { type HashInputs, readHashInputs } from '../../../workspace/task-hash';
import { valuesOf } from '../../../workspace/values';
import { isGenerated } from '../../requirements/requirement';
import type { RuleContext } from '../../rule-context';
import type { TargetSettings } from '../users-settings';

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

interface NamedInputs {
  readonly all: JsonObject;
  /** Without `sharedGlobals`, which every task has and so says nothing about one step. */
  readonly specific: JsonObject;
}

export class HashedTasks {
  readonly projects: readonly Project[];
  private readonly context: RuleContext;
  private readonly nodes: ReadonlyMap<string, GraphProject>;
  private readonly assumed: readonly string[];
  private readonly tasks = new Map<Project, Map<string, HashedTask>>();
  private readonly hashes = new Map<string, HashInputs>();
  private readonly named = new Map<Project | string, NamedInputs>();
  private readonly ids = new Map<Json, number>();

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
    const { requirements, graph } = this.context;
    if (graph || requirements.get(binding)?.pattern) {
      const all = this.projects.flatMap((project) => [...this.in(project).values()]);
      return all.filter(({ name }) => requirements.standsFor(binding, name));
    }
    return this.projects.flatMap((one) =>
      declares(one, binding) ? this.fromFiles(one, binding) : [],
    );
  }

  /**
   * Every hash that the files could give a task, with the key that states it. This is quick, as it
   * resolves no target. `undefined` where projects have named inputs of their own.
   */
  possibleHashes(
    settings: readonly TargetSettings[],
  ): { name: string; hash: HashInputs }[] | undefined {
    const [first] = this.projects;
    const named = first && this.namedIn(first).all;
    if (!named || this.projects.some((project) => ownNamedInputs(project).length > 0))
      return undefined;
    const stated = settings.flatMap(({ name, config }) => {
      const list = config['inputs'];
      return isArray(list) ? { name, list } : [];
    });
    const lists = new Map(stated.map((one) => [`${one.name} ${this.idOf(one.list)}`, one]));
    return [{ name: '', list: undefined }, ...lists.values()].map(({ name, list }) => ({
      name,
      hash: this.expand(list, named, named),
    }));
  }

  /** What Nx hashes for the task, where `dependency` stands for all its dependencies. */
  hashOf(task: HashedTask, dependency = task.project): HashInputs {
    return this.expand(task.inputs, this.namedIn(task.project).all, this.namedIn(dependency).all);
  }

  /** What a step says that it reads. */
  readsOf({ project, inputs }: HashedTask): HashInputs {
    const { specific } = this.namedIn(project);
    return this.expand(inputs, specific, specific);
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
  private expand(
    inputs: HashedTask['inputs'],
    named: JsonObject,
    upstream: JsonObject,
  ): HashInputs {
    const list =
      inputs ?? (surelyHas(this.context.nx, SINCE.defaultInput) ? USUAL_INPUTS : OLD_USUAL_INPUTS);
    const key = `${this.idOf(list)} ${this.idOf(named)} ${this.idOf(upstream)}`;
    return cached(this.hashes, key, () =>
      readHashInputs(list, named, upstream, (patterns) => this.rootsOf(patterns)),
    );
  }

  /** A short key that equal values share. */
  private idOf(value: JsonObject | readonly Json[]): number {
    return cached(this.ids, value, () =>
      cached(this.ids, JSON.stringify(value), () => this.ids.size),
    );
  }

  private namedIn(project: Project): NamedInputs {
    return cached(this.named, project, () => {
      const fromNx = this.nodes.get(project.root)?.namedInputs;
      return cached(this.named, JSON.stringify(fromNx ?? ownNamedInputs(project)), () => {
        const all = { ...namedInputsOf(this.context.workspace.nxJson, project), ...fromNx };
        return { all, specific: { ...all, sharedGlobals: [] } };
      });
    });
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
    const cache = settingIn(layers, 'cache');
    const stated = listIn(layers, 'inputs');
    const isReal = target?.real === true;
    const mayInfer = !isReal && target?.executor !== NOOP && mayBeInferred(nxJson, name);
    const isAssumed = mayInfer && this.assumed.includes(name);
    const inherits = stated?.includes(SPREAD) ?? true;
    const isKnown = isReal || isAssumed || (mayInfer && !inherits);
    const lower = isAssumed ? USUAL_INPUTS : undefined;
    const inputs = inherits
      ? (stated?.flatMap((input) => (input === SPREAD ? (lower ?? []) : [input])) ?? lower)
      : stated;
    return {
      project,
      name,
      dependsOn: listIn(layers, 'dependsOn') ?? [],
      isNoop: !isReal && !mayInfer,
      isCached: isKnown && (cache ?? (isAssumed || this.isCachedByName(name))) === true,
      inputs,
      outputs: withTokens(stringsOf(listIn(layers, 'outputs')), project),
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

function settingIn(layers: readonly Layer[], key: string): Json | undefined {
  return layers.findLast(({ config }) => config[key] !== undefined)?.config[key];
}

/** Merging all of a target's values takes long in thousands of projects, so only `"..."` does that. */
function listIn(layers: readonly Layer[], key: string): readonly Json[] | undefined {
  const top = settingIn(layers, key);
  const list = isArray(top) && top.includes(SPREAD) ? valuesOf(layers)[key] : top;
  return isArray(list) ? list : undefined;
}

function withTokens(outputs: readonly string[], { root }: Project): string[] {
  if (root === '') return [...outputs];
  return outputs.map((output) =>
    `/${output}/`.replace(`/${root}/`, '/{projectRoot}/').slice(1, -1),
  );
}

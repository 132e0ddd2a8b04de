import { isArray, isObject, type Json, member, valueAt } from '../jsonc/value';
import { type Edge, Edges } from '../workspace/edge';
import { dependsOnOf } from '../workspace/layer';
import { targetNames } from '../workspace/project';
import { resolveTarget } from '../workspace/target';
import { valuesOf } from '../workspace/values';
import type { Workspace } from '../workspace/workspace';
import { BUILD, INFERRED_BY_DEFAULT, KEEPS_RUNNING } from './kinds';

/** One project's target, or one that a plugin is set up to infer. */
export interface Instance {
  readonly edges: readonly Edge[];
  readonly keepsRunning: boolean;
  /** A no-op that only gathers others runs nothing, but still shows the order. */
  readonly real: boolean;
}

export interface Inventory {
  /** The targets that do or wait for something, by name. */
  readonly targets: ReadonlyMap<string, readonly Instance[]>;
  /** Every name that already means something: projects, targets, defaults, and what edges name. */
  readonly taken: ReadonlySet<string>;
}

export function takeInventory(workspace: Workspace): Inventory {
  const { projects, defaults, nx } = workspace;
  const edges = new Edges(new Map(projects.map((project) => [project.name, project])), nx);
  const targets = new Map<string, Instance[]>();
  const taken = new Set([...projects.map(({ name }) => name), ...defaults.keys()]);
  const add = (
    name: string,
    list: readonly Json[] = [],
    real = true,
    keepsRunning = false,
  ): void => {
    const instance = { edges: list.map((entry) => edges.read(entry)), real, keepsRunning };
    if (!targets.get(name)?.push(instance)) targets.set(name, [instance]);
    for (const { target } of instance.edges) taken.add(target);
  };

  for (const project of projects) {
    for (const name of targetNames(project)) {
      taken.add(name);
      const target = resolveTarget(project, name, defaults);
      if (target === undefined || (!target.real && !target.dependsOn?.length)) continue;
      const { continuous, command, options } = valuesOf([...target.defaults, ...target.own]);
      const script =
        target.isScript && valueAt(project.manifests[0].document.value, ['scripts', name]);
      const runs = JSON.stringify([target.executor, script, command, options]);
      const watches = continuous === true || member(options, 'watch') === true;
      add(name, target.dependsOn, target.real, watches || KEEPS_RUNNING.test(runs));
    }
  }
  for (const name of new Set(inferredNames(workspace))) {
    taken.add(name);
    // Nx's plugins have builds and type checks wait for those of the dependencies.
    const usual = BUILD.targets.test(name) || name === 'typecheck' ? [`^${name}`] : [];
    const list = dependsOnOf(defaults.entries(name)[0]?.config) ?? usual;
    const undeclared = projects.length - (targets.get(name)?.length ?? 0);
    for (let count = 0; count < Math.max(undeclared, 1); count++) add(name, list);
  }
  return { targets, taken };
}

function inferredNames({ nxJson }: Workspace): string[] {
  const plugins = member(nxJson.document.value, 'plugins') ?? member(nxJson.base?.value, 'plugins');
  return (isArray(plugins) ? plugins : []).flatMap((plugin, index) => {
    const named = namesInOptions(member(plugin, 'options'));
    const usual = member(INFERRED_BY_DEFAULT, nxJson.plugins[index] ?? '');
    return named.length > 0 || !isArray(usual) ? named : (usual as string[]);
  });
}

function namesInOptions(options: Json | undefined): string[] {
  return Object.entries(isObject(options) ? options : {}).flatMap(([key, value]) =>
    typeof value === 'string' && /targetName$/i.test(key) ? [value] : namesInOptions(value),
  );
}

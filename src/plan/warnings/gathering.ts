import { compileGlob } from '../../files/glob';
import { listNames } from '../../lifecycle/names';
import type { GraphTarget } from '../../workspace/graph';
import { NOOP } from '../../workspace/layer';
import { mayBeInferred, unsplitTargets } from '../../workspace/plugins';
import { targetNames } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import type { RuleContext } from '../rule-context';
import type { TargetSettings } from './users-settings';

/** A no-op that waits for the hook does not make the targets that it lists wait for it. */
export function warnOfGathering(
  context: RuleContext,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  const { lifecycle, requirements, gathering } = context;
  const unboundSpecs = specsOutsideOrder(context);
  return requirements.all.flatMap(({ name, role, at, needs, pattern }) => {
    if (role !== 'bound' || pattern || needs.length === 0) return [];
    const patterns = [...(unboundSpecs.get(name) ?? [])];
    if (patterns.length > 0) {
      const message = `A plugin splits \`${name}\` into a target for each spec file, and those do not wait for what is before \`${name}\`. Bind ${listNames(patterns)} to the same hook.`;
      return draft('gathering-target', placeInLifecycle(lifecycle, ...at), message, name);
    }
    const specs = `${name}--`;
    const loose = gathering.has(name)
      ? [specs].filter((prefix) => !requirements.has(`${prefix}a`))
      : gatheredInFiles(context, name, settings);
    if (loose.length === 0) return [];
    const toBind = new Set(loose.map((one) => (one.startsWith(specs) ? `${specs}*` : one)));
    const message = `\`${name}\` runs nothing itself, and the targets that it gathers do not wait for what is before it. Bind ${listNames([...toBind])} to its hook.`;
    return draft('gathering-target', placeInLifecycle(lifecycle, ...at), message, name);
  });
}

/** For a bound target such as `e2e`, the patterns of its split specs that lack one of its edges. */
function specsOutsideOrder(context: RuleContext): Map<string, Set<string>> {
  const { workspace, pluginProjects, graph, requirements, edges, isLeftAlone } = context;
  if (graph === undefined) return new Map();
  const byRoot = new Map([...workspace.projects, ...pluginProjects].map((one) => [one.root, one]));
  const unsplit = unsplitTargets(workspace.nxJson);
  const found = new Map<string, Set<string>>();
  for (const { root, targets } of graph.projects) {
    const project = byRoot.get(root);
    for (const { name, nonAtomizedTarget = unsplit.get(name) } of targets) {
      // Where the no-op is bound too, the warning is about that binding.
      if (!project || !nonAtomizedTarget || requirements.has(name)) continue;
      if (isLeftAlone(project, nonAtomizedTarget)) continue;
      const needs = requirements.get(nonAtomizedTarget)?.needs.filter((need) => {
        const local = edges.local(need);
        return local === undefined || requirements.isIn(project, local);
      });
      const isOutside = ({ name: spec, dependsOn }: GraphTarget): boolean =>
        spec.startsWith(`${name}--`) &&
        !spec.endsWith('--merge-reports') &&
        !requirements.has(spec) &&
        needs?.some((need) => !edges.covers(dependsOn, need)) === true;
      if (targets.some(isOutside)) {
        found.set(nonAtomizedTarget, new Set(found.get(nonAtomizedTarget)).add(`${name}--*`));
      }
    }
  }
  return found;
}

/** The unbound targets that a no-op of this name lists in its own project. */
function gatheredInFiles(
  {
    workspace: { defaults, projects, nxJson, budget },
    requirements,
    edges,
    isLeftAlone,
  }: RuleContext,
  name: string,
  settings: readonly TargetSettings[],
): string[] {
  const lists = settings.filter((one) => one.name === name && one.config['dependsOn']);
  // If the default is a no-op, any project may have one. Otherwise only those with a list can.
  const isShared = lists.some(({ project, config }) => !project && config['executor'] === NOOP);
  const candidates = isShared ? projects : lists.flatMap(({ project }) => project ?? []);
  return candidates.flatMap((project) => {
    const target = resolveTarget(project, name, defaults);
    const isNoop =
      target?.executor === NOOP || (target?.real === false && !mayBeInferred(nxJson, name));
    if (!isNoop || isLeftAlone(project, name)) return [];
    const meter = budget.meterFor(target.own.at(-1)?.file ?? defaults.file);
    return (target.dependsOn ?? [])
      .flatMap((entry) => edges.local(entry) ?? [])
      .flatMap((local) => targetNames(project).filter(compileGlob(local, { meter })))
      .filter((local) => !requirements.has(local));
  });
}

import { compileGlob } from '../../files/glob';
import { listNames } from '../../lifecycle/names';
import { NOOP } from '../../workspace/layer';
import { mayBeInferred } from '../../workspace/plugins';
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
  return requirements.all.flatMap(({ name, role, at, needs, pattern }) => {
    if (role !== 'bound' || pattern || needs.length === 0) return [];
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

/** The unbound targets that a no-op of this name lists in its own project. */
function gatheredInFiles(
  {
    workspace: { defaults, projects, nxJson, budget },
    requirements,
    edges,
    isExcluded,
  }: RuleContext,
  name: string,
  settings: readonly TargetSettings[],
): string[] {
  const lists = settings.filter((one) => one.name === name && one.config['dependsOn']);
  // Only a no-op default makes every project's target of this name worth a look.
  const isShared = lists.some(({ project, config }) => !project && config['executor'] === NOOP);
  const candidates = isShared ? projects : lists.flatMap(({ project }) => project ?? []);
  return candidates.flatMap((project) => {
    const target = resolveTarget(project, name, defaults);
    const isNoop =
      target?.executor === NOOP || (target?.real === false && !mayBeInferred(nxJson, name));
    if (!isNoop || isExcluded(project)) return [];
    const meter = budget.meterFor(target.own.at(-1)?.file ?? defaults.file);
    return (target.dependsOn ?? [])
      .flatMap((entry) => edges.local(entry) ?? [])
      .flatMap((local) => targetNames(project).filter(compileGlob(local, { meter })))
      .filter((local) => !requirements.has(local));
  });
}

// Nx's generators key defaults by executor. Our edges go on such a key, and not on each project, as far
// as every target that takes it needs them.
import { isGlob } from '../../files/glob';
import { isArray, type Json } from '../../jsonc/value';
import { cached } from '../../workspace/cached';
import { dependsOnOf, NOOP } from '../../workspace/layer';
import { RUN_COMMANDS, RUN_SCRIPT } from '../../workspace/merge';
import { SINCE, surelyHas } from '../../workspace/nx-version';
import { hasUnknownPlugin } from '../../workspace/plugins';
import { targetNames } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import type { RuleContext } from '../rule-context';

/** Any target may take the default of one of these, whatever it is for. */
const GENERAL_EXECUTORS = [RUN_COMMANDS, RUN_SCRIPT, NOOP];

/** Gives the edges that may go on an executor's key or a glob of the user's. */
export function sharedNeeds(context: RuleContext): (key: string) => readonly Json[] {
  const { requirements, gathering, hasPlugins, edges, own, nx } = context;
  let namesByKey: Map<string, Set<string>> | undefined;
  const known = new Map<string, readonly Json[]>();
  return (key) =>
    cached(known, key, () => {
      if (GENERAL_EXECUTORS.includes(key) || isPluginsExecutor(context, key)) return [];
      // Before Nx 23 a new list would hide the edges of whatever else a plugin infers with that executor.
      const hasList = own.defaults.entries(key).some(({ config }) => dependsOnOf(config));
      if (!hasList && hasUnknownPlugin(own.nxJson) && !surelyHas(nx, SINCE.layeredDefaults))
        return [];
      // A plugin may infer another name under a glob, and with filters it is not every project's.
      const isList = isArray(own.defaults.value[key]);
      if (isGlob(key) && (hasPlugins || isList || requirements.has(key))) return [];
      const [first = [], ...rest] = [...((namesByKey ??= findNames(context)).get(key) ?? [])].map(
        (name) => {
          const { role, pattern, needs = [] } = requirements.get(name) ?? {};
          return role === 'bound' && !gathering.has(name) && !(pattern && isGlob(key)) ? needs : [];
        },
      );
      const common = first.filter((need) => rest.every((needs) => edges.includes(needs, need)));
      if (!isGlob(key)) return common;
      // Under a glob each name can have a key of its own, which is as short for one name.
      const isSame = [first, ...rest].every((needs) => needs.length === common.length);
      return isSame && rest.length > 0 ? common : [];
    });
}

function findNames({ order, own, pluginProjects }: RuleContext): Map<string, Set<string>> {
  const found = new Map<string, Set<string>>();
  for (const project of order.samples) {
    const inFiles = { ...project, inferred: undefined };
    for (const name of targetNames(project)) {
      const { key = '' } = resolveTarget(inFiles, name, own.defaults) ?? {};
      cached(found, key, () => new Set()).add(name);
    }
  }
  // Nx's answer may rule out edges, but must allow no key that the plain check would not.
  for (const project of [...order.samples, ...pluginProjects]) {
    for (const name of project.inferred?.keys() ?? []) {
      found.get(order.targetOf(project, name)?.key ?? '')?.add(name);
    }
  }
  return found;
}

/** Whether targets that no file shows are likely to have this executor. */
export function isPluginsExecutor({ workspace: { nxJson } }: RuleContext, key: string): boolean {
  // Nx's plugins for JavaScript tools infer commands. Others, such as Gradle's, have an executor.
  return nxJson.plugins.some(
    (plugin) =>
      key === RUN_COMMANDS ||
      (key.startsWith(`${plugin}:`) && hasUnknownPlugin({ ...nxJson, plugins: [plugin] })),
  );
}

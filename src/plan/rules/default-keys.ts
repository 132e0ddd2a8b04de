// Chooses the keys of `targetDefaults` on which the edges go, and finds the targets that take each.
import { compileGlob, isGlob } from '../../files/glob';
import { sameValue } from '../../jsonc/value';
import { cached } from '../../workspace/cached';
import { dependsOnOf, NOOP, SPREAD, type Target } from '../../workspace/layer';
import { RUN_COMMANDS, RUN_SCRIPT } from '../../workspace/merge';
import { hasUnknownPlugin } from '../../workspace/plugins';
import { type Project, targetNames } from '../../workspace/project';
import { type DefaultKey, keysOfPattern } from '../globs';
import { isGenerated, type TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { stillNeeded } from './new-lists';
import type { Taker } from './fewest-edges';

/** Any target may take the default of one of these, whatever it is for. */
const GENERAL_EXECUTORS = [RUN_COMMANDS, RUN_SCRIPT, NOOP];

export interface WiredKey extends DefaultKey {
  readonly requirement: TargetRequirement;
  /** Whether it is a key of the user's that several names may take, such as an executor's. */
  readonly isShared?: boolean;
  /** The targets in the files that get their edges from it. */
  readonly takers: Taker[];
}

export function chooseKeys(context: RuleContext): WiredKey[] {
  const { requirements, own, order, lifecycle, isLeftAlone } = context;
  const keys = new Map<string, WiredKey>();
  for (const requirement of requirements.including(() =>
    own.defaults.keys().filter((key) => !isGlob(key)),
  )) {
    const { name, pattern, needs } = requirement;
    // A generated default is ours whole, unless the user has one of that name.
    if (needs.length === 0 || (isGenerated(requirement) && !own.defaults.entries(name)[0]))
      continue;
    const found =
      pattern?.glob === name
        ? patternKeys(context, requirement)
        : [{ key: name, source: own.defaults.globsFor(name)[0] }];
    for (const one of found) keys.set(one.key, { ...one, requirement, takers: [] });
  }
  if (lifecycle.wiring === 'chain') return [...keys.values()];

  const globs = [...keys.values()]
    .filter(({ key }) => isGlob(key))
    .sort((a, b) => b.key.length - a.key.length)
    .map((wired) => ({ wired, matches: compileGlob(wired.key) }));
  const isShareable = sharing(context);
  const keyFor = (requirement: TargetRequirement, { key }: Target): WiredKey | undefined => {
    const { name } = requirement;
    const isOther = key !== undefined && key !== name;
    // A name that has a key of ours keeps it, since that key hides the glob.
    if (isOther && !(isGlob(key) && context.earlier.lists.has(name)) && isShareable(key)) {
      return cached(keys, key, () => ({ key, requirement, isShared: true, takers: [] }));
    }
    if (isOther && !isGlob(key)) return undefined;
    return keys.get(name) ?? globs.find(({ matches }) => matches(name))?.wired;
  };
  const isWithoutList = ({ name, needs }: TargetRequirement): boolean =>
    stillNeeded(context, needs, context.earlier.lists.get(name)).length === 0 &&
    own.defaults.globsFor(name).length === 0 &&
    !own.defaults.entries(name).some(({ config }) => dependsOnOf(config));
  for (const project of order.samples) {
    for (const requirement of requirements.including(() => targetNames(project))) {
      const { name, needs } = requirement;
      const target = needs.length > 0 ? order.targetOf(project, name) : undefined;
      if (!target || isLeftAlone(project, name) || order.isPlaceholder(project, name)) continue;
      const wired = keyFor(requirement, target);
      if (takesDefault(target)) {
        wired?.takers.push({ project, requirement, list: target.guaranteed });
      } else if (
        wired?.key === name &&
        isWithoutList(requirement) &&
        order.unmet(project, requirement, target.guaranteed)[0]
      ) {
        // Where one target needs edges, the next of its name will too, so the default is started.
        wired.takers.push({ project, requirement, list: [], isExample: true });
      }
    }
  }
  return [...keys.values()];
}

/** A list of its own replaces the default's, and Nx drops a default that runs something else. */
function takesDefault({ key, defaults, own }: Target): boolean {
  const inherits = own.every(({ config }) => dependsOnOf(config)?.includes(SPREAD) ?? true);
  return inherits && (key === undefined || defaults.length > 0);
}

export function patternKeys(context: RuleContext, requirement: TargetRequirement): DefaultKey[] {
  const { own, requirements, earlier, workspace, pluginProjects } = context;
  const { name: wide } = requirement;
  const keys = keysOfPattern(own.defaults, requirements, requirement);
  // Earlier releases copied a narrower glob to the wide key. It stays until a target shows the harm.
  const source = earlier.globCopies.get(wide);
  if (source === undefined || keys.some(({ key }) => key === wide)) return keys;
  const isOnlyGlob = keys.every(
    (one) =>
      one.key === source ||
      (!own.defaults.entries(one.key)[0] && (one.source ?? source) === source),
  );
  const takesMore = (name: string): boolean =>
    !isGlob(name) &&
    requirements.standsFor(wide, name) &&
    !own.defaults.entries(name)[0] &&
    own.defaults.globsFor(name)[0] !== source;
  const isHarmful = [...workspace.projects, ...pluginProjects].some((project) =>
    [...targetNames(project), ...(project.inferred?.keys() ?? [])].some(takesMore),
  );
  return isOnlyGlob && !isHarmful ? [{ key: wide, source }] : keys;
}

/** Tells whether every target that takes a key of the user's needs the same edges. */
function sharing(context: RuleContext): (key: string) => boolean {
  const { order, requirements, gathering, hasPlugins, pluginProjects } = context;
  let byKey: Map<string, Set<string>> | undefined;
  const declared = new Set<string>();
  function findNames(): Map<string, Set<string>> {
    const found = new Map<string, Set<string>>();
    const note = (project: Project, name: string): string => {
      const { key = '' } = order.targetOf(project, name) ?? {};
      cached(found, key, () => new Set()).add(name);
      return key;
    };
    for (const project of [...order.samples, ...pluginProjects]) {
      // What Nx has said may rule a key out, but the plain check has to find it allowed too.
      for (const name of project.inferred?.keys() ?? []) note(project, name);
      const files = { ...project, inferred: undefined };
      for (const name of targetNames(project))
        declared.add(note(project.inferred ? files : project, name));
    }
    return found;
  }
  const answers = new Map<string, boolean>();
  return (key) =>
    cached(answers, key, () => {
      if (GENERAL_EXECUTORS.includes(key) || isPluginsExecutor(context, key)) return false;
      // A plugin may infer another name under a glob.
      if (isGlob(key) && (hasPlugins || requirements.has(key))) return false;
      const names = [...((byKey ??= findNames()).get(key) ?? [])];
      // For one name, a key of its own is as short, and takes no edges to a later target.
      if (!declared.has(key) || (isGlob(key) && names.length < 2)) return false;
      const { needs } = requirements.get(names[0] ?? '') ?? {};
      return names.every((name) => {
        const requirement = requirements.get(name);
        const isPlain = requirement?.role === 'bound' && !gathering.has(name);
        return (
          isPlain && !(requirement.pattern && isGlob(key)) && sameValue(requirement.needs, needs)
        );
      });
    });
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

// Chooses the keys of `targetDefaults` on which the edges go, and finds the targets that take each.
import { compileGlob, isGlob } from '../../files/glob';
import { cached } from '../../workspace/cached';
import { dependsOnOf, SPREAD, type Target } from '../../workspace/layer';
import { targetNames } from '../../workspace/project';
import { type DefaultKey, keysOfPattern } from '../globs';
import { isGenerated, type TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { stillNeeded } from './new-lists';
import { sharedNeeds } from './shared-keys';
import type { Taker } from './fewest-edges';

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

  const meter = own.budget.meterFor(own.defaults.file);
  const globs = [...keys.values()]
    .filter(({ key }) => isGlob(key))
    .sort((a, b) => b.key.length - a.key.length)
    .map((wired) => ({ wired, matches: compileGlob(wired.key, { meter }) }));
  const needsUnder = sharedNeeds(context);
  const keyFor = (requirement: TargetRequirement, { key }: Target): WiredKey | undefined => {
    const { name } = requirement;
    const isOther = key !== undefined && key !== name;
    // A name that has a key of ours keeps it, since that key hides the glob.
    const mayShare = isOther && !(isGlob(key) && context.earlier.lists.has(name));
    const needs = mayShare ? needsUnder(key) : [];
    if (isOther && needs.length > 0) {
      const shared = { ...requirement, needs };
      return cached(keys, key, () => ({ key, requirement: shared, isShared: true, takers: [] }));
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
        const asked = wired?.isShared ? { ...wired.requirement, name } : requirement;
        wired?.takers.push({ project, requirement: asked, list: target.guaranteed });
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
  // A wide key that is in the file stays until it does harm. Earlier releases always wrote that one.
  const source = earlier.globCopies.get(wide);
  if (!earlier.lists.has(wide) || keys.some(({ key }) => key === wide)) return keys;
  const isHidden = (glob: string | undefined): boolean =>
    glob !== source && (glob ?? '').length < wide.length;
  const isUsers = ({ key }: DefaultKey): boolean => own.defaults.entries(key).length > 0;
  const hidesGlob = keys.some((one) =>
    isUsers(one) ? isHidden(one.key) : one.source !== undefined && isHidden(one.source),
  );
  const isHarmed = (name: string): boolean =>
    !isGlob(name) &&
    requirements.standsFor(wide, name) &&
    !isUsers({ key: name }) &&
    isHidden(own.defaults.globsFor(name)[0]);
  const doesHarm =
    (hidesGlob && context.order.mayBeUnseen(wide)) ||
    [...workspace.projects, ...pluginProjects].some((project) =>
      [...targetNames(project), ...(project.inferred?.keys() ?? [])].some(isHarmed),
    );
  return doesHarm
    ? keys
    : [
        { key: wide, source },
        ...keys.filter((one) => isUsers(one) && one.key.length >= wide.length),
      ];
}

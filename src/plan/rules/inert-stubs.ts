import { isEmptyObject, isObject, member } from '../../jsonc/value';
import type { Defaults } from '../../workspace/defaults';
import { mayBeInferred } from '../../workspace/plugins';
import { type Project, runsOwnOrInferred, withTargets } from '../../workspace/project';
import { type StubSetting, withOverrides } from '../record/stub-overrides';
import type { RuleContext } from '../rule-context';
import type { EarlierProject } from '../unwire/earlier';
import { findHarms, type HarmsIn } from './stub-harms';

/**
 * Has each stub of a stage override the values of its default that would harm it. Only no-ops take a
 * hook's default, so the values there are meant for them.
 */
export function keepStubsInert(
  context: RuleContext,
  defaults: Defaults,
): (project: Project, earlier: EarlierProject) => Project {
  const harms = [...harmsByName(context, defaults)];
  return (project, earlier) =>
    harms.reduce((value, [name, harmsIn]) => {
      const needed = neededOverrides(value, earlier, name, harmsIn);
      // An override could change a real target that a plugin infers, so only Nx's answer adds one.
      const settings = isUnseen(context, name)
        ? needed.filter((setting) => earlier.get(name)?.stub?.includes(setting))
        : needed;
      // They go in the highest file that declares the target.
      const manifest = value.manifests.findLast(({ targets }) => Object.hasOwn(targets, name));
      const config = member(manifest?.targets, name);
      if (!manifest || !isObject(config) || settings.length === 0) return value;
      return withTargets(value, manifest, {
        ...manifest.targets,
        [name]: withOverrides(config, settings),
      });
    }, project);
}

/** The names under which a stub would be harmful, unless a plugin infers a real target there. */
export function unseenStubs(
  context: RuleContext,
  defaults: Defaults,
): { name: string; isNew: boolean }[] {
  const { order, isExcluded, earlierIn } = context;
  return [...harmsByName(context, defaults)].flatMap(([name, harmsIn]) => {
    const atRisk = (isUnseen(context, name) ? order.samples : []).filter(
      (one) => !isExcluded(one) && neededOverrides(one, earlierIn(one), name, harmsIn).length > 0,
    );
    return atRisk.length > 0
      ? { name, isNew: atRisk.some((one) => !earlierIn(one).has(name)) }
      : [];
  });
}

function isUnseen({ graph, workspace }: RuleContext, name: string): boolean {
  return graph === undefined && mayBeInferred(workspace.nxJson, name);
}

function harmsByName(context: RuleContext, defaults: Defaults): Map<string, HarmsIn> {
  return new Map(
    context.requirements.all.flatMap(({ name, role }) => {
      const harmsIn = role === 'stage' ? findHarms(context, defaults, name) : undefined;
      return harmsIn ? [[name, harmsIn] as const] : [];
    }),
  );
}

function neededOverrides(
  project: Project,
  earlier: EarlierProject,
  name: string,
  harmsIn: HarmsIn,
): StubSetting[] {
  // A no-op to which the user gave values before we did is the user's.
  const isBare = project.manifests.every(({ targets }) =>
    isEmptyObject(member(targets, name) ?? {}),
  );
  const isStub =
    !runsOwnOrInferred(project, name) && (isBare || earlier.get(name)?.stub !== undefined);
  const harms = isStub ? harmsIn(project) : [];
  return harms.length > 0 ? ['cache', ...harms] : [];
}

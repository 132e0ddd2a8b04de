import { type Json, member } from '../../jsonc/value';
import type { Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import { isGenerated, isHook } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';

/** To Nx, the target `test:ci` and the configuration `ci` of the target `test` are one task. */
export function refuseHiddenConfigurations(context: RuleContext): DraftFinding[] {
  return context.requirements.all.filter(isGenerated).flatMap((requirement) => {
    const { name, at } = requirement;
    const colon = name.lastIndexOf(':');
    if (colon < 0 || requirement.role === 'start') return [];
    const [target, configuration] = [name.slice(0, colon), name.slice(colon + 1)];
    const owner = findOwner(context, target, configuration);
    if (owner === undefined) return [];
    const [id, what] = isHook(requirement)
      ? (['hook-collision', 'hook'] as const)
      : (['stage-collision', "stage's target"] as const);
    const message = `The ${what} \`${name}\` hides the configuration \`${configuration}\` of \`${owner}:${target}\`: \`nx run ${owner}:${name}\` would run only the no-op. Give the ${what} another name.`;
    return draft(id, placeInLifecycle(context.lifecycle, ...at), message, name);
  });
}

function findOwner(
  { workspace: { defaults, projects }, requirements, graph, isExcluded }: RuleContext,
  target: string,
  configuration: string,
): string | undefined {
  const isIn = (config: Json | undefined): boolean =>
    member(member(config, 'configurations'), configuration) !== undefined;
  const isInDefaults = defaults
    .keys()
    .some((key) => defaults.entries(key).some(({ config }) => isIn(config)));
  const inGraph = new Set(
    graph?.projects.flatMap(({ root, targets }) =>
      targets.find(({ name }) => name === target)?.configurations?.includes(configuration)
        ? root
        : [],
    ),
  );
  // A stub that is still to come takes the default of its name.
  const ofStub = isGenerated(requirements.get(target)) ? defaults.entries(target) : [];
  const has = (project: Project): boolean => {
    if (inGraph.has(project.root)) return true;
    if (!isInDefaults && !project.manifests.some(({ targets }) => isIn(member(targets, target))))
      return false;
    const resolved = resolveTarget(project, target, defaults);
    const layers = resolved ? [...resolved.defaults, ...resolved.own] : ofStub;
    return layers.some(({ config }) => isIn(config));
  };
  return projects.find((project) => has(project) && !isExcluded(project))?.name;
}

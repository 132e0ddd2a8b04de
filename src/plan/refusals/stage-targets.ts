import { member } from '../../jsonc/value';
import { type Project, runsOwnOrInferred } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import { isMarked } from '../record/marker';
import { isBareStub } from '../record/stub-overrides';
import type { TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';

/** In the direct wiring a stage's `target` is ours alone, so its name has to be free. */
export function refuseTakenTargets(context: RuleContext): DraftFinding[] {
  const { lifecycle, requirements } = context;
  if (lifecycle.wiring !== 'direct') return [];
  return requirements.all.flatMap((requirement) => {
    const { name, role, stage, at } = requirement;
    const owner = role === 'stage' ? ownerOf(context, requirement) : undefined;
    if (owner === undefined) return [];
    const message = `The \`target\` of the stage \`${stage}\` is \`${name}\`, but ${owner}. Choose a name that is free.`;
    const place = placeInLifecycle(lifecycle, ...at);
    return draft('stage-collision', place, message, name);
  });
}

function ownerOf(
  { workspace: { defaults, projects }, pluginProjects }: RuleContext,
  { name }: TargetRequirement,
): string | undefined {
  const existing = member(defaults.value, name);
  if (existing !== undefined && !isMarked(existing)) {
    return `\`${defaults.file}\` has a default of yours with that name`;
  }
  // Once the default is ours, so are the stubs, and a list on one is an override like any other.
  const isTaken = (project: Project): boolean =>
    runsOwnOrInferred(project, name) ||
    (existing === undefined &&
      (resolveTarget(project, name, defaults)?.real === true ||
        project.manifests.some(({ targets }) => !isBareStub(member(targets, name) ?? {}))));
  const project = [...projects, ...pluginProjects].find(isTaken);
  return project && `the project \`${project.name}\` has a target with that name`;
}

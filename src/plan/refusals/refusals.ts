import { compileGlob, isGlob } from '../../files/glob';
import { isArray, member } from '../../jsonc/value';
import { dependsOnOf, type Place, runsSomething } from '../../workspace/layer';
import { mayHave, SINCE } from '../../workspace/nx-version';
import { declares, type Project, runsOwn, targetNames } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { draft, type DraftFinding, draftOnTarget, placeInLifecycle } from '../draft-finding';
import { isMarked } from '../record/marker';
import { isHook } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { layerToEdit } from '../target-layer';
import { refuseDamagedRecords } from '../unwire/damaged-records';
import { refuseHiddenConfigurations } from './hidden-configurations';
import { refuseIgnoredErrors } from '../warnings/ignored';
import { refuseTakenTargets } from './stage-targets';

/** Each thing in the workspace that no wiring could put right. */
export function findRefusals(context: RuleContext): DraftFinding[] {
  const { workspace, requirements, isExcluded } = context;
  const projects = workspace.projects.filter((project) => !isExcluded(project));
  const hooks = requirements.all.filter(isHook);
  return [
    ...refuseIgnoredErrors(context.lifecycle),
    ...refusePatternBindings(context),
    ...refuseDamagedRecords(context),
    ...refuseTakenTargets(context),
    ...refuseHiddenConfigurations(context),
    ...workspace.defaults.keys().flatMap((key) => refuseDefault(context, key) ?? []),
    ...hooks.flatMap(({ name }) => refuseRealHooks(context, projects, name)),
    ...projects.flatMap((project) => refusePatternTargets(context, project)),
  ];
}

function refusePatternBindings({ lifecycle, requirements, nx }: RuleContext): DraftFinding[] {
  if (mayHave(nx, SINCE.targetGlobs)) return [];
  const message =
    'A binding that ends in `*` needs Nx 19.5 or later. Bind each target by its name.';
  return requirements.all.flatMap(({ pattern, at }) =>
    pattern ? draft('invalid-lifecycle', placeInLifecycle(lifecycle, ...at), message) : [],
  );
}

function refuseDefault(
  { workspace: { defaults }, requirements, nx, lifecycle }: RuleContext,
  key: string,
): DraftFinding | undefined {
  const value = defaults.value[key];
  const place = { file: defaults.file, at: ['targetDefaults', key] };
  if (isArray(value) && !mayHave(nx, SINCE.filteredDefaults)) {
    const text =
      'is a list, which Nx reads only from 23.1. Make it an object, or set `nxVersion` in the lifecycle if your Nx is newer than package.json says.';
    return draftOnTarget('invalid-workspace', place, undefined, key, text);
  }
  if (isMarked(value) || lifecycle.wiring === 'direct') return undefined;
  const requirement = requirements.get(key);
  if (isHook(requirement)) {
    const text =
      'is your own, but has the name of a hook, whose default is generated. Give the hook another name, or remove the default.';
    return draftOnTarget('hook-collision', place, undefined, key, text);
  }
  const running = defaults.entries(key).find(({ config }) => runsSomething(config));
  if (requirement?.role !== 'stage' || running === undefined) return undefined;
  const text = `has an executor or command, and \`${key}\` is also a stage: its stubs would run that in every project. Give the stage another name, and bind \`${key}\` to it.`;
  return draftOnTarget('stage-collision', running, undefined, key, text);
}

function refuseRealHooks(
  { workspace: { defaults } }: RuleContext,
  projects: readonly Project[],
  name: string,
): DraftFinding[] {
  // A marked default that was given an executor is drift, which a write fixes.
  const isOurs = isMarked(member(defaults.value, name));
  const candidates = isOurs ? projects.filter((project) => runsOwn(project, name)) : projects;
  return candidates.flatMap((project) => {
    const target = resolveTarget(project, name, defaults);
    if (!target?.real) return [];
    const script: Place = { file: project.manifests[0].document.path, at: ['scripts', name] };
    const place = target.isScript ? script : layerToEdit(project, name, target);
    const text = `is a real ${target.isScript ? 'script' : 'target'} with the name of a hook. Nx would run it in the hook's place, which cuts the chain. Give the hook another name.`;
    return draftOnTarget('hook-collision', place, project, name, text);
  });
}

/** Nx merges such a key into the targets that it matches, with a result that depends on key order. */
function refusePatternTargets(
  { workspace, requirements }: RuleContext,
  project: Project,
): DraftFinding[] {
  return project.manifests.flatMap(({ document, at, targets }) => {
    const names = Object.keys(targets);
    // Patterns are rare here, and one test of all the names is much cheaper than one of each.
    return (isGlob(names.join()) ? names.filter(isGlob) : []).flatMap((pattern) => {
      if (dependsOnOf(targets[pattern]) === undefined && !runsSomething(targets[pattern]))
        return [];
      const matches = compileGlob(pattern, { meter: workspace.budget.meterFor(document.path) });
      const hit = requirements
        .including(() => targetNames(project))
        .find(
          ({ name, role }) =>
            !isGlob(name) && matches(name) && (role !== 'bound' || declares(project, name)),
        );
      if (hit === undefined) return [];
      const message = `The pattern \`${pattern}\` among the targets also matches \`${hit.name}\`, and Nx would let it replace that target's wiring. Narrow the pattern, or write the targets out.`;
      const place = { file: document.path, at: [...at, pattern] };
      return { ...draft('unwirable-target', place, message, hit.name), project: project.name };
    });
  });
}

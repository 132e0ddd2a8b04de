import { isArray, isObject, type Json, type JsonObject, member } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { firstUncovered } from '../../workspace/affected';
import type { Graph } from '../../workspace/graph';
import { namedInputsOf, ownNamedInputs, USUAL_INPUTS } from '../../workspace/inputs';
import type { Layer } from '../../workspace/layer';
import { settingOf } from '../../workspace/nx-json';
import { mayHave, SINCE } from '../../workspace/nx-version';
import { mayBeInferred } from '../../workspace/plugins';
import { type Project, targetNames } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { valuesOf } from '../../workspace/values';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import type { TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import type { TargetSettings } from './users-settings';

/** A bound target's inputs beside those of its stage's target, in one project. */
interface Pair {
  readonly name: string;
  readonly inputs: readonly Json[];
  readonly stageInputs: readonly Json[];
  readonly named: JsonObject;
}

/** From Nx 24, `nx affected -t test` selects by the inputs of `test`, not of what it waits for. */
export function warnOfAffected(
  context: RuleContext,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  const { nx, workspace, requirements } = context;
  const isLegacy = member(settingOf(workspace.nxJson, 'affected'), 'legacy');
  if (nx.release === undefined || !mayHave(nx, SINCE.affectedByInputs) || isLegacy) return [];
  return requirements.all.flatMap((stage) =>
    stage.role === 'stage' ? warnOfStage(context, stage, settings) : [],
  );
}

function warnOfStage(
  context: RuleContext,
  stage: TargetRequirement,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  const { lifecycle, requirements, graph } = context;
  const pairs = graph ? inGraph(context, stage, graph) : inFiles(context, stage, settings);
  const uncovered = comparer(context);
  const skipped = new Map<string, string>();
  for (const pair of pairs) {
    const prefix = requirements.get(pair.name)?.pattern?.prefix;
    const binding = prefix === undefined ? pair.name : `${prefix}*`;
    const input = skipped.has(binding) ? undefined : uncovered(pair);
    if (input !== undefined) skipped.set(binding, input);
  }
  if (skipped.size === 0) return [];

  const names = [...skipped.keys()];
  const toRun = names.some((name) => name.endsWith('*'))
    ? `$(npx --no-install nx-lifecycle targets ${stage.stage})`
    : names.join(' ');
  const message = `From Nx 24, \`nx affected -t ${stage.name}\` goes by the inputs of \`${stage.name}\` alone, so it skips ${listNames(names)} after a change to ${listNames([...new Set(skipped.values())], 3)}. Run \`nx affected -t ${stage.name} ${toRun}\`, or add to the \`inputs\` of \`${stage.name}\`.`;
  const place = placeInLifecycle(lifecycle, ...stage.at);
  return [draft('skipped-by-affected', place, message, stage.name)];
}

/** Most projects have the same inputs, so each pair is compared once. */
function comparer({ workspace }: RuleContext): (pair: Pair) => string | undefined {
  const meter = workspace.budget.meterFor(workspace.defaults.file);
  const known = new Map<string, string | undefined>();
  return ({ inputs, stageInputs, named }) => {
    const key = JSON.stringify([inputs, stageInputs, named]);
    if (!known.has(key)) known.set(key, firstUncovered(inputs, stageInputs, named, meter));
    return known.get(key);
  };
}

function isBoundTo(
  { requirements }: RuleContext,
  { stage }: TargetRequirement,
  name: string,
): boolean {
  const requirement = requirements.get(name);
  return requirement?.role === 'bound' && requirement.stage === stage;
}

function inGraph(context: RuleContext, stage: TargetRequirement, { projects }: Graph): Pair[] {
  const shared = namedInputsOf(context.workspace.nxJson);
  return projects.flatMap(({ targets, namedInputs }) => {
    const target = targets.find(({ name }) => name === stage.name);
    if (target === undefined) return [];
    const stageInputs = target.inputs ?? USUAL_INPUTS;
    const named = { ...shared, ...namedInputs };
    return targets
      .filter(({ name }) => isBoundTo(context, stage, name))
      .map(({ name, inputs = USUAL_INPUTS }) => ({ name, inputs, stageInputs, named }));
  });
}

function inFiles(
  context: RuleContext,
  stage: TargetRequirement,
  settings: readonly TargetSettings[],
): Pair[] {
  const { defaults, nxJson } = context.workspace;
  const ofDefault = inputsOf(defaults.entries(stage.name));
  const inferred = defaults
    .keys()
    .filter((name) => isBoundTo(context, stage, name) && mayBeInferred(nxJson, name))
    .filter((name) => isArray(valuesOf(defaults.entries(name))['inputs']))
    .map((name) => ({
      name,
      inputs: inputsOf(defaults.entries(name)),
      stageInputs: ofDefault,
      named: namedInputsOf(nxJson),
    }));
  const declared = suspects(context, stage, settings).flatMap((project) => {
    const inputsIn = (name: string): readonly Json[] | undefined => {
      const target = resolveTarget(project, name, defaults);
      return target && inputsOf([...target.defaults, ...target.own]);
    };
    const stageInputs = inputsIn(stage.name) ?? ofDefault;
    const named = namedInputsOf(nxJson, project);
    return targetNames(project)
      .filter((name) => isBoundTo(context, stage, name))
      .map((name) => ({ name, inputs: inputsIn(name) ?? [], stageInputs, named }));
  });
  return [...declared, ...inferred];
}

function inputsOf(layers: readonly Layer[]): readonly Json[] {
  const { inputs } = valuesOf(layers);
  return isArray(inputs) ? inputs : USUAL_INPUTS;
}

/** The projects that are worth resolving: all, only where some default's inputs could be missed. */
function suspects(
  context: RuleContext,
  stage: TargetRequirement,
  settings: readonly TargetSettings[],
): Project[] {
  const { workspace, isExcluded } = context;
  const { defaults, projects, nxJson } = workspace;
  const matters = ({ name, project, config }: TargetSettings): boolean =>
    isArray(config['inputs']) &&
    (name === stage.name || isBoundTo(context, stage, name) || (!project && /[:*]/.test(name)));
  const stated = settings.filter(matters);
  if (stated.length === 0) return [];

  const named = namedInputsOf(nxJson);
  const uncovered = comparer(context);
  const stageLists = [[], ...defaults.entries(stage.name).map((entry) => [entry])].map(inputsOf);
  const isMissed = (inputs: readonly Json[]): boolean =>
    stageLists.some((stageInputs) => uncovered({ name: '', inputs, stageInputs, named }));
  const shared = stated.filter(({ project, name }) => !project && name !== stage.name);
  const isShared = [USUAL_INPUTS, ...shared.map((layer) => inputsOf([layer]))].some(isMissed);
  const own = new Set(stated.map(({ project }) => project));
  return projects.filter(
    (project) =>
      (isShared || own.has(project) || ownNamedInputs(project).some(isObject)) &&
      !isExcluded(project),
  );
}

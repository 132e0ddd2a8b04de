import { isEmptyObject, isObject, type JsonObject, member, sameValue } from '../../jsonc/value';
import { SPREAD } from '../../workspace/layer';
import { RUN_SCRIPT } from '../../workspace/merge';
import type { Manifest, Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { type DraftFinding, draftOnTarget } from '../draft-finding';
import { fingerprint } from '../record/fingerprint';
import { storedRecord, withStoredRecord } from '../record/in-projects';
import {
  emptyRecord,
  entriesIn,
  formatRecord,
  USUAL_IN_PROJECTS,
  type WiringRecord,
} from '../record/record';
import { isHook, type TargetRequirement } from '../requirements/requirement';
import { applyRules, type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';
import { layerToEdit, onlyTarget, withLayer } from '../target-layer';
import type { EarlierTarget } from '../unwire/earlier';
import type { WiredDefaults } from './default-edges';
import { type TargetToWire, type WiredList, wireList } from './project-edges';
import { withoutChainEdges } from './recording';
import { keepShadowedValues, keepUncached } from './shadowed-globs';

export interface WiredTarget {
  /** Its new values with their record, by file. */
  readonly configs: ReadonlyMap<string, JsonObject>;
  readonly list?: WiredList;
  /** Why it has to change, if it turns out to differ from the file's. */
  readonly findings: readonly DraftFinding[];
}

/** What one of the user's targets needs on its project: our edges, and all that our keys cost it. */
export function wireTarget(
  context: RuleContext,
  wired: WiredDefaults,
  project: Project,
  requirement: TargetRequirement,
  earlier: EarlierTarget | undefined,
): WiredTarget | undefined {
  const { order, gathering } = context;
  const { name } = requirement;
  const before = order.targetOf(project, name);
  const after = before && resolveTarget(project, name, wired.defaults);
  if (before === undefined || after === undefined) return undefined;
  // A list here would hide the specs that a plugin lists under the target.
  if (gathering.has(name) && !after.real && !after.dependsOn) return undefined;

  const plain = { project, alone: onlyTarget(project, name), requirement, before, after, earlier };
  const isPlaceholder = order.isPlaceholder(project, name);
  const values = isPlaceholder ? unchanged(plain.alone) : keepValues(context, wired, plain);
  const alone = values.value;
  const target =
    alone === plain.alone
      ? plain
      : { ...plain, alone, after: resolveTarget(alone, name, wired.defaults) ?? after };
  const { list, findings } = isPlaceholder
    ? keepOutOfGraph(target)
    : wireList(context, wired, target);
  const result = list
    ? withLayer(alone, name, list.layer, { ...list.layer.config, dependsOn: list.dependsOn })
    : alone;

  const configs = new Map<string, JsonObject>();
  for (const [index, manifest] of result.manifests.entries()) {
    const config = withRecord(context, target, project.manifests[index], manifest, list);
    if (config) configs.set(manifest.document.path, config);
  }
  return { configs, list, findings: [...values.findings, ...findings] };
}

function keepValues(
  context: RuleContext,
  { defaults }: WiredDefaults,
  { alone, requirement, before, after, earlier }: TargetToWire,
): RuleResult<Project> {
  const { name } = requirement;
  const isOurs = (key = name): boolean =>
    member(context.own.defaults.value, key) !== member(defaults.value, key);
  // A hook is only ever a no-op, and a stub has no values to lose.
  if (isHook(requirement) || earlier?.stub?.length || !(isOurs() || isOurs(after.key)))
    return unchanged(alone);
  const declined = earlier?.declined ?? {};
  return applyRules(alone, [
    (project) => keepShadowedValues(project, name, before, defaults, declined),
    (project) =>
      'cache' in declined ? unchanged(project) : keepUncached(context, project, name, defaults),
  ]);
}

/** As a no-op, a placeholder would stop a `^` edge, and Nx's tools would take it for a real target. */
function keepOutOfGraph({ project, alone, requirement: { name }, after }: TargetToWire): {
  list?: WiredList;
  findings: DraftFinding[];
} {
  if ((after.dependsOn ?? []).every((entry) => entry === SPREAD)) return { findings: [] };
  const layer = layerToEdit(alone, name, after);
  const text =
    "runs nothing, so Nx leaves it out, but the wiring's edges would make a no-op of it. It needs an empty `dependsOn`, unless you delete it.";
  return {
    list: { layer, dependsOn: [], record: emptyRecord('list') },
    findings: [draftOnTarget('stale-edge', layer, project, name, text)],
  };
}

/** The target's values in one file with the record of what was added, or `undefined` if nothing was. */
function withRecord(
  context: RuleContext,
  { project, requirement: { name }, after, earlier }: TargetToWire,
  ownManifest: Manifest | undefined,
  { document, targets }: Manifest,
  list: WiredList | undefined,
): JsonObject | undefined {
  const [own, config] = [member(ownManifest?.targets, name), member(targets, name)];
  const declined = (earlier?.file === document.path ? earlier.declined : undefined) ?? {};
  if (!isObject(config) || (config === own && isEmptyObject(declined))) return undefined;
  // In the chain `metadata.lifecycle` may be the user's own.
  if (storedRecord(own) !== undefined) return config;

  const copied = Object.entries(config).filter(
    ([key, value]) => key !== 'dependsOn' && !sameValue(value, member(own, key)),
  );
  const ofList = list?.layer.file === document.path ? list.record : emptyRecord('nothing');
  const statesExecutor = after.own.some(({ config: one }) => one['executor'] ?? one['command']);
  const isNewScript = after.isScript && own === undefined && context.hasPlugins;
  const full: WiringRecord = {
    ...ofList,
    created: own === undefined ? 'key' : ofList.created,
    values: {
      ...declined,
      ...Object.fromEntries(copied.map(([key, value]) => [key, fingerprint(value)])),
    },
    replaced: Object.fromEntries(
      Object.entries(isObject(own) ? own : {}).filter(([key]) =>
        copied.some(([one]) => one === key),
      ),
    ),
    executor: isNewScript
      ? RUN_SCRIPT
      : statesExecutor
        ? undefined
        : project.inferred?.get(name)?.executor,
  };
  // Where the default of its name does not apply, a list with no record would pass for one that the chain had created.
  const record =
    after.key === name && after.defaults.length > 0 ? withoutChainEdges(context, full) : full;
  const isBlank =
    record.created === 'nothing' && !entriesIn(record)[0] && isEmptyObject(record.values);
  return isBlank ? config : withStoredRecord(config, formatRecord(record, USUAL_IN_PROJECTS));
}

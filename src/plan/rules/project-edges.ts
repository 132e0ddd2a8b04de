// Resolves a target as Nx will once the defaults are written, and puts in its list what it then lacks.
import { type Json, member } from '../../jsonc/value';
import { dependsOnOf, type Layer, SPREAD } from '../../workspace/layer';
import { SINCE } from '../../workspace/nx-version';
import { mayInferEdges } from '../../workspace/plugins';
import { type Project, runsOwn } from '../../workspace/project';
import { resolveTarget, type Target } from '../../workspace/target';
import { beforeEdges, type DraftFinding, draftOnTarget, listEdges } from '../draft-finding';
import { except, inOrderOf } from '../lists';
import { emptyRecord, type WiringRecord } from '../record/record';
import type { TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { layerToEdit, withLayer } from '../target-layer';
import type { EarlierTarget } from '../unwire/earlier';
import type { WiredDefaults } from './default-edges';
import { edgesForProject } from './fewest-edges';
import { inferredEdgesOf, inInferredPlaces } from './inferred-edges';
import { type CreatedList, isNewList, startsWithSpread, stillNeeded } from './new-lists';

/** One target that is being wired. */
export interface TargetToWire {
  /** The user's own project. */
  readonly project: Project;
  /** The same with this target alone, and with what has been added to it so far. */
  readonly alone: Project;
  readonly requirement: TargetRequirement;
  /** As Nx resolves it from the user's own files, and then with the wired defaults. */
  readonly before: Target;
  readonly after: Target;
  readonly earlier: EarlierTarget | undefined;
}

export interface WiredList {
  readonly layer: Layer;
  readonly dependsOn: readonly Json[];
  readonly record: WiringRecord;
  readonly created?: CreatedList;
}

/** The list that the target needs on its project, if any, and why if the file's is not enough. */
export function wireList(
  context: RuleContext,
  wired: WiredDefaults,
  target: TargetToWire,
): { list?: WiredList; findings: DraftFinding[] } {
  const { order, lists } = context;
  const { project, alone, requirement, after, earlier } = target;
  const { name, needs } = requirement;
  const kept = stillNeeded(context, needs, [earlier?.list]);
  const unmetByDefaults = order.unmet(project, requirement, after.guaranteed);
  const { lost, hidden } = lossesIn(context, target, after);
  const isNeeded = unmetByDefaults.length + lost.length + hidden.length > 0;
  if (!isNeeded && kept.length === 0) return { findings: [] };

  const base = withCopies(context, wired, target);
  const resolve = (dependsOn: readonly Json[]): readonly Json[] => {
    const listed = withLayer(alone, name, base.layer, { ...base.layer.config, dependsOn });
    return resolveTarget(listed, name, wired.defaults)?.guaranteed ?? [];
  };
  const finish = (dependsOn: readonly Json[]): WiredList => ({
    ...base,
    dependsOn: inInferredPlaces(context, project, requirement, dependsOn),
    record: { ...base.record, added: [...base.record.added, ...except(dependsOn, base.dependsOn)] },
    created: base.created && { ...base.created, isNew: isNewList(earlier?.list, dependsOn) },
  });

  // The edges that the list had stay if they are enough. Otherwise it gets those of a first write.
  const withKept = inOrderOf(lists.withEdges(base.dependsOn, kept), earlier?.list?.list);
  const unmet = earlier?.list
    ? order.unmet(project, requirement, resolve(withKept))
    : unmetByDefaults;
  const missing = except([...lost, ...hidden], earlier?.list?.list ?? []);
  const findings =
    unmet.length + missing.length > 0
      ? [missingEdge(target, base.layer, unmet, missing, hidden)]
      : [];
  const replacesCopies =
    base.dependsOn.includes(SPREAD) && earlier?.list?.list.includes(SPREAD) === false;
  if (earlier?.list && unmet.length === 0 && !replacesCopies)
    return { list: finish(withKept), findings };
  if (!isNeeded) return { findings };

  const added = edgesForProject(context, project, requirement, resolve(base.dependsOn));
  const list = finish(lists.withEdges(inOrderOf(base.dependsOn, earlier?.list?.list), added));
  if (order.unmet(project, requirement, resolve(list.dependsOn)).length > 0) {
    const text = `has its \`dependsOn\` before a \`"..."\` key, where Nx lets the defaults replace it. Move \`dependsOn\` below that key.`;
    findings.push(draftOnTarget('unwirable-target', base.layer, project, name, text));
  }
  return { list, findings };
}

/** The edges that the target had and `now` lacks: those of the user's defaults, and inferred ones. */
function lossesIn(
  context: RuleContext,
  { project, requirement: { name }, before }: TargetToWire,
  now: Target | undefined,
): { lost: Json[]; hidden: Json[] } {
  const { edges, gathering } = context;
  const list = now?.dependsOn;
  const hides = list !== undefined && !list.includes(SPREAD) && !gathering.has(name);
  return {
    lost: (list === before.dependsOn ? [] : (before.dependsOn ?? [])).filter(
      (entry) => entry !== SPREAD && !edges.includes(list ?? [], entry),
    ),
    hidden: hides
      ? inferredEdgesOf(context, project, name).filter((one) => !edges.covers(list, one))
      : [],
  };
}

/** The user's own list or a new one, with copies of all the edges that the target would lose. */
function withCopies(context: RuleContext, wired: WiredDefaults, target: TargetToWire): WiredList {
  const { project, alone, requirement, after } = target;
  const { name } = requirement;
  const listed = after.own.findLast(({ config }) => dependsOnOf(config));
  const start = listed
    ? { layer: listed, dependsOn: dependsOnOf(listed.config) ?? [], record: emptyRecord('nothing') }
    : newList(context, wired, target);
  const { layer, dependsOn, record } = start;
  const now = withLayer(alone, name, layer, { ...layer.config, dependsOn });
  const { lost, hidden } = lossesIn(
    context,
    { ...target, project },
    resolveTarget(now, name, wired.defaults),
  );
  return {
    ...start,
    dependsOn: [...dependsOn, ...lost, ...hidden],
    record: { ...record, inherited: lost, inferred: [...record.inferred, ...hidden] },
  };
}

function newList(context: RuleContext, wired: WiredDefaults, target: TargetToWire): WiredList {
  const { hasPlugins, nx, workspace, graph } = context;
  const { project, requirement, before, after, earlier } = target;
  const { name } = requirement;
  const layer = layerFor(target);
  // A script replaces an inferred target whole, edges included.
  const mayInherit = hasPlugins && !after.isScript && (before.dependsOn?.includes(SPREAD) ?? true);
  const mayHaveInferredEdges =
    mayInherit && !runsOwn(project, name) && mayInferEdges(workspace.nxJson, name);
  const isInferred = inferredEdgesOf(context, project, name).length > 0;
  const since = layer.at[0] === 'nx' ? SINCE.packageSpread : SINCE.layeredDefaults;
  const hasEdges = mayInherit || (after.dependsOn ?? []).length > 0;
  const spreads = startsWithSpread(nx, mayInherit ? since : SINCE.projectSpread, earlier?.list, {
    hasEdges,
    mayHaveInferredEdges,
    isInferred,
  });

  // Until Nx is asked, the default's copies of inferred edges are all that is known of them.
  const isUnknown =
    !graph && mayHaveInferredEdges && !spreads && !project.inferred?.has(name) && !earlier?.list;
  const inferred = (isUnknown ? after.defaults : []).flatMap(
    ({ config }) => wired.records.get(config)?.inferred ?? [],
  );
  const added = spreads ? [SPREAD] : [];
  const place = { file: layer.file, at: [...layer.at, 'dependsOn'] };
  return {
    layer,
    dependsOn: [...added, ...inferred],
    record: { ...emptyRecord('list'), added, inferred },
    created: { target: name, place, mayHide: mayHaveInferredEdges && !spreads, isNew: true },
  };
}

/** A list stays in package.json when the project gains a project.json, as long as Nx takes it there. */
function layerFor({ alone, requirement: { name }, after, earlier }: TargetToWire): Layer {
  const usual = layerToEdit(alone, name, after);
  const manifest = alone.manifests.find(({ document }) => document.path === earlier?.file);
  if (!manifest || !earlier?.list || earlier.file === usual.file) return usual;
  const declared = after.own.find(({ file }) => file === earlier.file);
  const isFree = member(manifest.targets, name) === undefined && (after.isScript || !after.own[0]);
  return (
    declared ?? (isFree ? { file: earlier.file, at: [...manifest.at, name], config: {} } : usual)
  );
}

function missingEdge(
  { project, requirement: { name }, after, earlier }: TargetToWire,
  layer: Layer,
  unmet: readonly Json[],
  missing: readonly Json[],
  hidden: readonly Json[],
): DraftFinding {
  const place = { file: layer.file, at: [...layer.at, 'dependsOn'] };
  const hasList = dependsOnOf(layer.config) !== undefined || earlier?.list !== undefined;
  const list = hasList
    ? 'its `dependsOn`'
    : `the \`dependsOn\` of the default \`${after.key ?? name}\``;
  const source = hidden.length > 0 ? 'that a plugin infers' : 'that its default gives it';
  const text =
    unmet.length > 0
      ? `${hasList ? 'sets its own `dependsOn`' : whyNoDefault(name, after)}, so it would start ${beforeEdges(unmet)}.`
      : `would not wait for ${listEdges(missing)}: ${list} replaces the one ${source}.`;
  return draftOnTarget('missing-edge', place, project, name, text);
}

function whyNoDefault(name: string, { key, defaults, isScript }: Target): string {
  if (key === undefined) return 'takes no default';
  if (key !== name)
    return `takes the default \`${key}\`, which switches off the one named \`${name}\``;
  if (defaults.length > 0) return `can't rely on the default named \`${name}\` for all its edges`;
  return `${isScript ? 'is a script' : 'runs something of its own'}, over which Nx drops the default named \`${name}\``;
}

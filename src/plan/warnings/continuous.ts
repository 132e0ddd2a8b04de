// Nx keeps a continuous task up only while a task that waits for it directly is running.
import type { Json } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { describeEdge } from '../../workspace/edge';
import type { Layer } from '../../workspace/layer';
import { mayBeInferred } from '../../workspace/plugins';
import type { Project } from '../../workspace/project';
import { selectProjects } from '../../workspace/select';
import { resolveTarget } from '../../workspace/target';
import { draft, type DraftFinding, draftOnTarget, placeInLifecycle } from '../draft-finding';
import type { RuleContext } from '../rule-context';
import type { TargetSettings } from './users-settings';

const BOUND =
  'is continuous, and Nx stops such a target as soon as the no-op behind it ends. Leave it unbound, and let it depend on a stage.';

export function warnOfContinuous(
  context: RuleContext,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  const { lifecycle, graph } = context;
  if (lifecycle.wiring === 'direct') return warnOfStageTargets(context);
  if (!graph && !settings.some(({ config }) => config['continuous'] === true)) return [];
  return [...warnOfBound(context), ...warnOfStageEdges(context)];
}

function warnOfBound(context: RuleContext): DraftFinding[] {
  const { lifecycle, requirements, workspace, isExcluded } = context;
  const projects = workspace.projects.filter((project) => !isExcluded(project));
  return requirements.all.flatMap(({ name, role, at: binding }) => {
    if (role !== 'bound') return [];
    const stated = [...continuousLayers(context, name, projects)].map(([{ file, at }, project]) =>
      draftOnTarget('continuous-target', { file, at: [...at, 'continuous'] }, project, name, BOUND),
    );
    if (stated.length > 0 || !isContinuousInGraph(context, name, projects)) return stated;
    const place = placeInLifecycle(lifecycle, ...binding);
    return draft('continuous-target', place, `\`${name}\` ${BOUND}`, name);
  });
}

function warnOfStageEdges(context: RuleContext): DraftFinding[] {
  const { lifecycle, edges } = context;
  return lifecycle.stages.flatMap(({ name, dependsOn }) =>
    dependsOn.flatMap((entry, index) => {
      const { target } = edges.read(entry);
      const projects = ownersOf(context, entry);
      const isContinuous =
        continuousLayers(context, target, projects).size > 0 ||
        isContinuousInGraph(context, target, projects);
      if (!isContinuous) return [];
      const message = `The stage \`${name}\` waits for the continuous \`${describeEdge(entry)}\` through a no-op, so Nx stops it before the stage's targets run. Move the edge to the \`dependsOn\` of each target that needs it, or set \`"wiring": "direct"\`.`;
      const place = placeInLifecycle(lifecycle, 'stages', name, 'dependsOn', index);
      return draft('continuous-target', place, message, target);
    }),
  );
}

/** A stage's target leaves out what the files show to be continuous. Only Nx knows of the rest. */
function warnOfStageTargets(context: RuleContext): DraftFinding[] {
  const { lifecycle, requirements, edges, graph } = context;
  return requirements.all.flatMap(({ name, role, at, needs }) => {
    const servers = (graph && role === 'stage' ? needs : [])
      .filter((need) =>
        isContinuousInGraph(context, edges.read(need).target, ownersOf(context, need)),
      )
      .map((need) => edges.read(need).target);
    if (servers.length === 0) return [];
    const message = `The no-op \`${name}\` waits for the continuous ${listNames([...new Set(servers)])}, which can keep a run from ending. Set \`"continuous": true\` in the default of that name, and the wiring leaves it out.`;
    return draft('continuous-target', placeInLifecycle(lifecycle, ...at), message, name);
  });
}

/** The projects whose target the entry may mean. */
function ownersOf(context: RuleContext, entry: Json): readonly Project[] {
  const { lifecycle, workspace, pluginProjects, edges } = context;
  const projects = [...workspace.projects, ...pluginProjects];
  const { of } = edges.read(entry);
  if (typeof of === 'string') return projects;
  const meter = workspace.budget.meterFor(lifecycle.source.document.path);
  return selectProjects(of, new Map(projects.map((project) => [project.name, project])), meter);
}

/** Each layer that makes a target of this name continuous, and its project if it has one. */
function continuousLayers(
  { workspace: { defaults, nxJson }, graph }: RuleContext,
  name: string,
  projects: readonly Project[],
): Map<Layer, Project | undefined> {
  const owners = new Map<Layer, Project | undefined>();
  // A target that a plugin infers takes its name's default.
  const isUnseen = !graph && mayBeInferred(nxJson, name);
  for (const layer of isUnseen ? defaults.entries(name) : []) owners.set(layer, undefined);
  for (const project of projects) {
    const target = resolveTarget(project, name, defaults);
    if (target === undefined) continue;
    const { defaults: under, own } = target;
    const layer = [...under, ...own].findLast(({ config }) => config['continuous'] !== undefined);
    if (layer) owners.set(layer, own.includes(layer) ? project : undefined);
  }
  return new Map([...owners].filter(([{ config }]) => config['continuous'] === true));
}

/** A plugin, or the schema of an executor, can make a target continuous where no file says so. */
function isContinuousInGraph(
  { graph, requirements }: RuleContext,
  name: string,
  projects: readonly Project[],
): boolean {
  if (graph === undefined) return false;
  const roots = new Set(projects.map(({ root }) => root));

  return graph.projects.some(
    ({ root, targets }) =>
      roots.has(root) &&
      targets.some((target) => target.continuous && requirements.standsFor(name, target.name)),
  );
}

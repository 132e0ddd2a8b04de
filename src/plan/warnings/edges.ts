import { compileGlob } from '../../files/glob';
import type { Json } from '../../jsonc/value';
import { bindingsOf, startOf } from '../../lifecycle/stage';
import { dependsOnOf, type Place } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { type DraftFinding, draftOnTarget, placeInLifecycle } from '../draft-finding';
import { isMarked } from '../record/marker';
import type { RuleContext } from '../rule-context';
import type { TargetSettings } from './users-settings';

/** An entry that the user wrote in the `dependsOn` of a target, a default or a stage. */
interface UsersEdge extends Place {
  readonly project?: Project;
  readonly owner: string;
  readonly entry: Json;
}

/** Warns of the user's edges where the wiring changes what they do. */
export function warnOfEdges(
  context: RuleContext,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  const { lifecycle } = context;
  const ofTargets = settings.flatMap(({ project, name, file, at, config }) =>
    (isMarked(config) ? [] : (dependsOnOf(config) ?? [])).map((entry, index): UsersEdge => ({
      project,
      owner: name,
      entry,
      file,
      at: [...at, 'dependsOn', index],
    })),
  );
  const ofStages = lifecycle.stages.flatMap(({ name, dependsOn }) =>
    dependsOn.map((entry, index): UsersEdge => ({
      ...placeInLifecycle(lifecycle, 'stages', name, 'dependsOn', index),
      owner: startOf(name),
      entry,
    })),
  );
  // The direct wiring makes a stage's own edges forward, and has no stub that an edge passed before.
  if (lifecycle.wiring === 'direct') return warnOfUnforwarded(context, ofTargets);
  return [
    ...warnOfUnforwarded(context, [...ofTargets, ...ofStages]),
    ...warnOfShortenedPaths(context, ofTargets),
  ];
}

function warnOfUnforwarded(
  { lifecycle, workspace, edges, requirements }: RuleContext,
  usersEdges: readonly UsersEdge[],
): DraftFinding[] {
  const forwarding = lifecycle.stages.flatMap(bindingsOf).filter(({ forward }) => forward);
  return usersEdges.flatMap((edge) => {
    const { target: pattern, forward } = edges.read(edge.entry);
    // Where the wiring needs that very edge to forward, a write puts a forwarding one ahead of it.
    const needs = requirements.get(edge.owner)?.needs ?? [];
    const isWired = (): boolean =>
      edges.covers(
        needs.filter((need) => edges.read(need).forward),
        edge.entry,
      );
    if (forward || forwarding.length === 0 || isWired()) return [];
    const options = { meter: workspace.budget.meterFor(edge.file) };
    const matches = compileGlob(pattern, options);
    return forwarding
      .filter(({ nxName }) => matches(nxName) || compileGlob(nxName, options)(pattern))
      .map(({ target }) => {
        const text = `has an edge to \`${target}\` that does not forward, so \`${target}\` gets no arguments when Nx reaches it this way first. Add \`"params": "forward"\`.`;
        return draftOnTarget('unforwarded-edge', edge, edge.project, edge.owner, text);
      });
  });
}

/** Nx passes `^x` through a project that lacks `x`, but stops at its stub. */
function warnOfShortenedPaths(
  context: RuleContext,
  usersEdges: readonly UsersEdge[],
): DraftFinding[] {
  const { edges, requirements } = context;
  const stops = new Map<string, boolean>();
  return usersEdges.flatMap((edge) => {
    const { target, of } = edges.read(edge.entry);
    if (of !== 'dependencies' || requirements.get(target)?.role !== 'stage') return [];
    if (!stops.has(target)) stops.set(target, hasStubThatStops(context, target));
    const text = `waits for \`^${target}\`, which Nx ends at the first stub rather than passing through it. Add \`^${target}\` to the \`dependsOn\` of the stage \`${target}\`.`;
    return stops.get(target)
      ? draftOnTarget('shortened-path', edge, edge.project, edge.owner, text)
      : [];
  });
}

/** Whether some project has a stub for the stage that does not go on to its dependencies. */
function hasStubThatStops({ requirements, edges, workspace }: RuleContext, stage: string): boolean {
  const goesOn = (list: readonly Json[] = []): boolean => edges.covers(list, `^${stage}`);
  if (goesOn(requirements.get(startOf(stage))?.needs)) return false;
  return workspace.projects.some((project) => {
    const target = resolveTarget(project, stage, workspace.defaults);
    return target !== undefined && !target.real && !goesOn(target.dependsOn);
  });
}

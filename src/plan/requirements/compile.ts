import { isObject, type Json, without } from '../../jsonc/value';
import type { Lifecycle } from '../../lifecycle/lifecycle';
import { bindingsOf, type Stage } from '../../lifecycle/stage';
import { type Edges, isOldSpelling } from '../../workspace/edge';
import { mayHave, type NxVersion, SINCE } from '../../workspace/nx-version';
import type { Workspace } from '../../workspace/workspace';
import { chainRequirements } from './chain';
import { isGenerated, type Requirements } from './requirement';

/** For each target name, the edges that the lifecycle's order needs it to have. */
export function compileRequirements(
  lifecycle: Lifecycle,
  workspace: Workspace,
  edges: Edges,
): Requirements {
  const all = chainRequirements(withSafeEntries(lifecycle.stages, edges, workspace.nx), edges);
  const ordered = [...all.filter(isGenerated), ...all.filter((one) => !isGenerated(one))];
  return new Map(ordered.map((requirement) => [requirement.name, requirement]));
}

/** The stages, with each entry of their `dependsOn` in a form that this Nx reads as it is meant. */
function withSafeEntries(stages: readonly Stage[], edges: Edges, nx: NxVersion): Stage[] {
  const names = new Set(
    stages.flatMap((stage) => [stage.name, ...bindingsOf(stage).map(({ target }) => target)]),
  );
  const respell = (entry: Json): Json =>
    typeof entry === 'string' && names.has(entry) ? edges.spell(entry) : modernSpelling(entry, nx);
  return stages.map((stage) => ({ ...stage, dependsOn: stage.dependsOn.map(respell) }));
}

function modernSpelling(entry: Json, nx: NxVersion): Json {
  if (!isObject(entry) || !isOldSpelling(entry) || !mayHave(nx, SINCE.noProjectsSelf)) return entry;
  const rest = without(entry, 'projects');
  return entry['projects'] === 'self' ? rest : { ...rest, dependencies: true };
}

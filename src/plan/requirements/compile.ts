import { badInput } from '../../errors/bad-input';
import { lineOf } from '../../jsonc/parse/document';
import { isObject, type Json, without } from '../../jsonc/value';
import type { Lifecycle } from '../../lifecycle/lifecycle';
import { bindingsOf, type Stage } from '../../lifecycle/stage';
import { type Edges, isOldSpelling } from '../../workspace/edge';
import { mayHave, type NxVersion, SINCE } from '../../workspace/nx-version';
import { isContinuousSomewhere } from '../../workspace/continuous';
import type { Workspace } from '../../workspace/workspace';
import { chainRequirements } from './chain';
import { directRequirements } from './direct';
import { withDotNames } from './dot-names';
import { Requirements } from './requirement';

/** Direct lists grow with the square of the bindings, and Nx walks each entry for each project. */
const MAX_DIRECT_EDGES = 10_000;

/** For each target name, the edges that the lifecycle's order needs it to have. */
export function compileRequirements(
  lifecycle: Lifecycle,
  workspace: Workspace,
  edges: Edges,
): Requirements {
  const stages = withSafeEntries(withDotNames(lifecycle.stages, workspace), edges, workspace.nx);
  if (lifecycle.wiring === 'chain') return new Requirements(chainRequirements(stages, edges));
  // The stages of a lifecycle with errors may form a cycle, which has no order to follow.
  if (lifecycle.problems.length > 0) return new Requirements([]);

  const all = directRequirements(stages, edges, isContinuousSomewhere(workspace));
  const count = all.reduce((sum, { needs }) => sum + needs.length, 0);
  if (count <= MAX_DIRECT_EDGES) return new Requirements(all);
  const { document, at } = lifecycle.source;
  const message = `The direct wiring would take ${count} edges, and its limit is ${MAX_DIRECT_EDGES}: each target waits for all that are bound before it. Bind several targets with one name that ends in \`*\`, or use the chain wiring.`;
  throw badInput('over-limit', document.path, lineOf(document, [...at, 'bindings']), message);
}

/** The stages, with each entry of their `dependsOn` in a form that this Nx reads as it is meant. */
function withSafeEntries(stages: readonly Stage[], edges: Edges, nx: NxVersion): Stage[] {
  const names = new Set(
    stages.flatMap((stage) => [
      stage.name,
      stage.target,
      ...bindingsOf(stage).map(({ target }) => target),
    ]),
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
